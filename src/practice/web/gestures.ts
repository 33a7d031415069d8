import { ApplicationCommandOptionType, ApplicationCommandType } from 'discord-api-types/v10';
import { controlsOf, menusOf } from '../kit/controls.js';
import { appGesture, formGesture, menuGesture } from '../kit/gestures.js';
import { slashGesture } from '../kit/slash.js';
import { type Gesture, Interaction } from '../server/model/interaction.js';
import type { RequestTo } from './protocol.js';
import type { Visitor } from './visitor.js';

/** The rest of the line goes to the command's first option. */
export function useSlashCommand(visitor: Visitor, name: string, rest: string): Promise<void> {
  const { world } = visitor.kit.server;
  const commands = world.commands.filter(({ type }) => type === ApplicationCommandType.ChatInput);
  const command = commands.find((one) => one.name === name.toLowerCase());
  if (!command) {
    const names = commands.map((one) => `/${one.name}`).join(', ');
    throw new Error(`There is no /${name}. The bot has ${names}.`);
  }
  const option = command.options?.[0];
  const wantsNumber = option?.type === ApplicationCommandOptionType.Integer;
  if (wantsNumber && !/^\d*$/.test(rest)) throw new Error(`/${name} takes a number.`);
  const given = option && rest ? { [option.name]: wantsNumber ? Number(rest) : rest } : {};
  return interact(visitor, slashGesture(world, command.name, given));
}

export function useControl(visitor: Visitor, request: RequestTo<'use'>): Promise<void> {
  const { customId, values } = request;
  const message = visitor.message(request.message);
  const menu = menusOf(message).find(({ part }) => part.custom_id === customId);
  if (menu) return interact(visitor, menuGesture(menu, values ?? []));
  const button = controlsOf(message).find(
    ({ gesture: { data } }) => 'custom_id' in data && data.custom_id === customId,
  );
  if (!button) throw new Error('That can no longer be used.');
  return interact(visitor, button.gesture);
}

export function useApp(visitor: Visitor, { name, target }: RequestTo<'app'>): Promise<void> {
  const { channel } = visitor;
  const subject = channel.world.users.get(target) ?? visitor.message(target);
  return interact(visitor, appGesture(channel, subject, name));
}

export function submitForm(visitor: Visitor, { answers }: RequestTo<'submit'>): Promise<void> {
  const opener = visitor.interaction;
  if (!opener?.form) throw new Error('No form is open.');
  return interact(visitor, formGesture(opener, answers));
}

async function interact(visitor: Visitor, gesture: Gesture): Promise<void> {
  const { kit, person, channel } = visitor;
  if (!person.present || (channel.guild && person.timedOut)) {
    throw new Error(visitor.objectionToWriting);
  }
  const interaction = new Interaction(person.user, channel, gesture);
  visitor.interaction = interaction;
  interaction.send();
  await kit.settle();
  if (!interaction.acknowledged) throw new Error('The bot did not respond.');
}
