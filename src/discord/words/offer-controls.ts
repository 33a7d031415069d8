import type { MessageCreateOptions } from 'discord.js';
import { offerNamed } from '../../bot/model/offer.js';
import type { Subject } from '../../bot/model/server-view.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { normalise } from '../../spell/syntax/scanner.js';
import { code, shorten } from '../../spell/syntax/text.js';
import type { Context } from '../../spell/words/context.js';
import { componentsOf } from '../send/payload.js';

/** The id of an offer's control is `PREFIX:NAME:KIND:ID`, so it needs no storage. A menu's has no name. */
export const OFFERED = 'arcana-offer';
/** What `this` may be in an offer. */
export const SUBJECTS = ['messages', 'members', 'threads'];
const MOST_BUTTONS = 5;
const MOST_OPTIONS = 25;

export function idOfControl(name: string, subject: Subject | undefined): string {
  const kept = subject && SUBJECTS.includes(subject.kind) ? [subject.kind, subject.id] : [];
  return [OFFERED, name, ...kept].join(':');
}

/** `reference` is the id without its prefix. */
export function readControl(reference: string): { name: string; subject: Subject | undefined } {
  const [name = '', kind, id] = reference.split(':');
  return { name, subject: kind && id ? { kind, id } : undefined };
}

/**
 * Rows for a post, with a button for each of these offers, or a menu of over five. Each is labelled
 * as it is given here, and keeps the spell's `this`. Throws a `Refusal` for one that is not offered.
 */
export function offerControls(
  call: Context,
  labels: readonly string[],
): NonNullable<MessageCreateOptions['components']> {
  const { cast } = call;
  const options = new Map(labels.map((label) => [normalise(label).replace(/\s+/g, '-'), label]));
  if (options.size > MOST_OPTIONS)
    throw new Refusal(`A menu holds at most ${MOST_OPTIONS} offers.`);
  for (const name of options.keys()) {
    // A stored spell may name an offer that is yet to be made, and goes on when one is withdrawn.
    const isKnown = cast.isInner ? cast.setup.ritual(name) : offerNamed(cast.setup, name);
    if (isKnown || cast.unattended) continue;
    const shown = shorten(name, 40);
    const remedy = cast.setup.ritual(name) ? `offer ${shown}` : `ritual ${shown} = SPELL`;
    throw new Refusal(`${code(shown)} is not an offered ritual. Cast ${code(remedy)} first.`);
  }
  const { subject } = cast.server;
  const each = [...options].map(([value, label]) => ({ value, label }));
  if (each.length > MOST_BUTTONS) {
    const menu = { id: idOfControl('', subject), placeholder: 'Choose…', options: each };
    return componentsOf({ menus: [menu] });
  }
  const buttons = each.map(({ value, label }) => ({ label, id: idOfControl(value, subject) }));
  return componentsOf({ buttons });
}
