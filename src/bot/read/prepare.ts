import { check } from '../../spell/read/check.js';
import { read } from '../../spell/read/reader.js';
import { type Named, type Token, type Use, usesOf } from '../../spell/read/spell.js';
import { bind, hasValues } from '../../spell/read/values/bind.js';
import { SpellError } from '../../spell/syntax/errors.js';
import type { Ritual } from '../../spell/syntax/ritual.js';
import { code } from '../../spell/syntax/text.js';
import type { Definition } from '../../spell/words/definition.js';
import type { CastFacts, WordHost } from '../model/cast-facts.js';
import type { Prepared } from '../model/request.js';
import type { ServerView } from '../model/server-view.js';
import { attachedType } from './attached-list.js';

export interface ReadOptions {
  /** The kind of `this`, where it is not that of the cast. */
  readonly subject?: string | undefined;
  /** The same for `here`. */
  readonly place?: string | undefined;
  /** In place of the server's rituals. */
  ritual?(name: string): Ritual | undefined;
  /** Mentions that have been resolved already. New ones are added. */
  readonly named?: Map<string, Named>;
}

export async function readAndCheck(
  facts: CastFacts,
  text: string,
  options: ReadOptions = {},
): Promise<Prepared> {
  const { vocabulary, server, setup } = facts;
  const { subject = server.subject?.kind, ritual = setup.ritual, named = new Map() } = options;
  const place = options.place ?? server.hereKind;
  const situation = { vocabulary, chat: true, ritual, subject, place, named };
  const list = server.attached?.spell === text ? server.attached : undefined;
  const attached = list && ((action: readonly Definition[]) => attachedType(facts, list, action));
  const { tokens, rituals, looseReason } = read(text, { ...situation, attached });
  if (looseReason && list) await refuseMemberName(server, looseReason);
  if (looseReason) await refuseChannelName(server, looseReason);
  if (tokens.some((token) => token.mention)) await resolveMentions(server, tokens, named);
  const spell = check(tokens, situation);
  return { spell, uses: usesOf(spell), rituals };
}

/** `lock art` must not lock this channel, with the name of another as the reason. */
async function refuseChannelName(server: ServerView, reason: Token): Promise<void> {
  const name = reason.parts?.[0]?.text ?? '';
  const [found] = await server.resolve([`#${name}`], new Set());
  if (typeof found !== 'object' || found.id === server.channelId) return;
  const message = `I cannot tell whether ${code(name)} is the channel or a reason.`;
  throw new SpellError('ambiguous', reason, message, 'Mention the channel, or quote the reason.');
}

/** `timeout bob`, with a log attached, must not take everyone in the log. */
async function refuseMemberName(server: ServerView, reason: Token): Promise<void> {
  const [name = ''] = reason.parts?.[0]?.text.split(/[\s,]/) ?? [];
  if (!(await namesSomething(server, [`@${name}`]))) return;
  const message = `I cannot tell whether ${code(name)} is the target, or a reason for the attached list.`;
  throw new SpellError('ambiguous', reason, message, 'Mention the target, or quote the reason.');
}

/** Whether any of these, such as `@bob` or `#art`, fits one thing in the server or several. */
export async function namesSomething(
  server: ServerView,
  names: readonly string[],
): Promise<boolean> {
  const found = await server.resolve(names, new Set());
  return found.some((it) => typeof it === 'object' || it.includes('` is ambiguous: '));
}

async function resolveMentions(
  server: ServerView,
  tokens: readonly Token[],
  named: Map<string, Named>,
) {
  const mentions = tokens.filter((token) => token.mention && !named.has(token.name));
  const kinds = tokens.flatMap((token) => token.definitions.flatMap((it) => it.kinds));
  const names = mentions.map((token) => token.name);
  const found = await server.resolve(names, new Set(kinds));
  for (const [index, token] of mentions.entries()) {
    const result = found[index] as Named | string;
    if (typeof result === 'string') throw new SpellError('value', token, result, '');
    named.set(token.name, result);
  }
}

/** Reads the settings of the words' tomes, and the words' values. */
export async function bindValues(host: WordHost, uses: readonly Use[]): Promise<void> {
  await loadSettings(host, uses);
  for (const use of uses) if (hasValues(use)) await bind(use, host);
}

export function loadSettings(host: WordHost, uses: readonly Use[]): Promise<unknown> | undefined {
  const tomes = uses.map((use) => use.definition.tome).concat(host.vocabulary.tomesWithFields);
  const reading = tomes.map((tome) => host.loadSettings(tome)).filter(Boolean);
  return reading.length > 0 ? Promise.all(reading) : undefined;
}
