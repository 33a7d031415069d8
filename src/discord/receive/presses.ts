import {
  type AnySelectMenuInteraction,
  type ButtonInteraction,
  MessageFlags,
  type ModalSubmitInteraction,
} from 'discord.js';
import type { Trigger } from '../../bot/model/answer.js';
import { CASTS, homeOf, spellOf } from '../../bot/reply/controls/triggers.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { modalOf } from '../send/payload.js';
import type { DiscordLink } from '../send/server-link.js';
import { messageOptions } from '../send/slash-outlet.js';
import { castFor, linkFor, whisper } from './interaction-cast.js';
import type { Reception } from './reception.js';

/** A use of a button or a menu, or a form that has been filled in. */
export type Press = ButtonInteraction | AnySelectMenuInteraction | ModalSubmitInteraction;

export const RESTARTING = 'I am restarting. Try again in a moment.';

/** Answers a question, or turns a page. */
export async function usePassing(
  { services }: Reception,
  press: Press,
  reference: string,
): Promise<void> {
  if (press.isModalSubmit()) return;
  const chosen = press.isStringSelectMenu() ? press.values[0] : undefined;
  const response = services.controls.use(reference, press.user.id, chosen);
  if (typeof response === 'string') await whisper(press, response);
  else await press.update(messageOptions(response));
}

/** Casts a control's spell as the member who used it, after its form if it has one. */
export async function useTrigger(reception: Reception, press: Press, id: string): Promise<void> {
  if (reception.casts.closed) return whisper(press, RESTARTING);
  const { triggers } = reception.services.controls;
  const server = linkFor(reception, press);
  const [reference, option] = sourceOf(press, id);
  const trigger = triggers.find(homeOf(server), reference, option);
  if (!trigger) return whisper(press, 'That has expired. Cast the spell again.');
  if (trigger.form && !press.isModalSubmit())
    return press.showModal(modalOf(`${CASTS}:${reference}/${option}`, trigger.form)).then(() => {});
  let spell: string;
  try {
    spell = spellOf(trigger, valuesIn(press, trigger));
  } catch (error) {
    if (error instanceof Refusal) return whisper(press, error.message);
    throw error;
  }
  await castFor(reception, press, server, spell, staysPrivate(press, server));
  await triggers.renew(homeOf(server), reference);
}

/** The control and its option. A form's id names those that opened it. */
function sourceOf(press: Press, id: string): [reference: string, option: number] {
  if (!press.isModalSubmit()) return [id, press.isStringSelectMenu() ? Number(press.values[0]) : 0];
  const [reference = '', option] = id.split('/');
  return [reference, Number(option)];
}

function valuesIn(press: Press, { form }: Trigger): Record<string, string | string[]> {
  if (press.isModalSubmit()) {
    const texts = Object.entries(form?.fields ?? {}).map(([name, field]) => {
      const fallback = typeof field === 'string' ? undefined : field.default;
      return [name, press.fields.getTextInputValue(name).trim() || (fallback ?? '')];
    });
    return Object.fromEntries(texts);
  }
  if (press.isRoleSelectMenu()) return { choice: press.values.map((id) => `<@&${id}>`) };
  if (press.isChannelSelectMenu()) return { choice: press.values.map((id) => `<#${id}>`) };
  return press.isUserSelectMenu() ? { choice: press.values.map((id) => `<@${id}>`) } : {};
}

/** A button must not let members fill a channel in which they may not write. */
function staysPrivate({ message }: Press, { serverId, caster, channelId }: DiscordLink): boolean {
  if (message?.flags.has(MessageFlags.Ephemeral)) return true;
  return serverId !== undefined && caster.lacks(['SendMessages'], channelId).length > 0;
}
