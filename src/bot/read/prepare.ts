import { bind, hasValues } from '../../spell/read/bind.js';
import { check } from '../../spell/read/check.js';
import { read } from '../../spell/read/reader.js';
import { type Named, type Spell, type Token, type Use, usesOf } from '../../spell/read/spell.js';
import { SpellError } from '../../spell/syntax/errors.js';
import type { Ritual } from '../../spell/syntax/ritual.js';
import { code } from '../../spell/syntax/text.js';
import type { Cast } from '../run/cast.js';

/** A spell that has been read and checked. */
export interface Prepared {
  readonly spell: Spell;
  readonly uses: readonly Use[];
  readonly rituals: readonly Ritual[];
}

export interface Circumstances {
  /** The kind of `this`, where it is not the scene's. */
  readonly subject?: string | undefined;
  /** In place of the server's rituals. */
  ritual?(name: string): Ritual | undefined;
  /** Mentions that have been resolved already. New ones are added. */
  readonly named?: Map<string, Named>;
}

export async function readAndCheck(
  cast: Cast,
  text: string,
  circumstances: Circumstances = {},
): Promise<Prepared> {
  const { vocabulary, scene } = cast;
  const { subject = scene.subject?.kind, ritual = cast.ritual, named = new Map() } = circumstances;
  const situation = { vocabulary, chat: true, ritual, subject, place: scene.place, named };
  const { tokens, rituals, looseReason } = read(text, situation);
  if (looseReason) await refuseChannelName(cast, looseReason);
  if (tokens.some((token) => token.mention)) await resolveMentions(cast, tokens, named);
  const spell = check(tokens, situation);
  return { spell, uses: usesOf(spell), rituals };
}

/** `lock art` must not lock this channel, with the name of another as the reason. */
async function refuseChannelName({ scene }: Cast, reason: Token): Promise<void> {
  const name = reason.parts?.[0]?.text ?? '';
  const [found] = await scene.resolve([`#${name}`], new Set());
  if (typeof found !== 'object' || found.id === scene.channelId) return;
  const message = `I cannot tell whether ${code(name)} is the channel or a reason.`;
  throw new SpellError('ambiguous', reason, message, 'Mention the channel, or quote the reason.');
}

async function resolveMentions(cast: Cast, tokens: readonly Token[], named: Map<string, Named>) {
  const mentions = tokens.filter((token) => token.mention && !named.has(token.name));
  const kinds = tokens.flatMap((token) => token.definitions.flatMap((it) => it.kinds));
  const names = mentions.map((token) => token.name);
  const found = await cast.scene.resolve(names, new Set(kinds));
  for (const [index, token] of mentions.entries()) {
    const result = found[index] as Named | string;
    if (typeof result === 'string') throw new SpellError('value', token, result, '');
    named.set(token.name, result);
  }
}

/** Reads the settings of the words' tomes, and the words' values. */
export async function bindValues(cast: Cast, uses: readonly Use[]): Promise<void> {
  await readySettings(cast, uses);
  for (const use of uses) if (hasValues(use)) await bind(use, cast);
}

export function readySettings(cast: Cast, uses: readonly Use[]): Promise<unknown> | undefined {
  const reading = uses.map((use) => cast.ready(use.definition.tome)).filter(Boolean);
  return reading.length > 0 ? Promise.all(reading) : undefined;
}

/** The values whose meaning moves with the cast. */
export const MOVING = /^(this|here|me)$/i;

/** Whether a word's value is one of these pointers. */
export function pointsAt(use: Use, pointers: RegExp): boolean {
  return use.parts?.some((part) => pointers.test(part.text)) ?? false;
}
