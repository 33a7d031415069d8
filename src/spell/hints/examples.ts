import { check } from '../read/check.js';
import { read } from '../read/reader.js';
import { type Named, usesOf } from '../read/spell.js';
import type { Dialect } from '../read/token-writer.js';
import { bind, type Host } from '../read/values/bind.js';
import { SpellError } from '../syntax/errors.js';
import { expand, type Ritual } from '../syntax/ritual.js';
import { normalise, unwrap } from '../syntax/scanner.js';
import { code } from '../syntax/text.js';
import type { Kind } from '../words/kind.js';
import { BUILT_IN_VALUES } from '../words/values.js';
import type { Vocabulary } from '../words/vocabulary.js';
import { kindOfMention } from './unfinished-clause.js';

const SITUATIONS = [
  { subject: 'messages', place: 'channels' },
  { subject: 'members', place: 'channels' },
  { subject: 'messages', place: 'threads' },
];

/**
 * Why a spell could be cast in no server, as far as can be told without one. `@x` is taken for a
 * member, `@X` for a role, and `#x` for a channel.
 */
export async function faultInExample(
  text: string,
  vocabulary: Vocabulary,
  ritual?: Dialect['ritual'],
  subject?: string,
): Promise<string | undefined> {
  // A server may have fields of its own, so any name will do.
  const context = {
    now: Date.now(),
    timezone: 'UTC',
    note() {},
    fields: { check: (_: Kind, name: string) => name },
  };
  const host = { vocabulary, contextOf: () => context } as unknown as Host;
  let first: string | undefined;
  for (const usual of SITUATIONS) {
    const situation = { ...usual, subject: subject ?? usual.subject };
    try {
      const dialect = { vocabulary, chat: true, ritual };
      const { tokens } = read(text, dialect);
      const named = new Map<string, Named>();
      for (const { name } of tokens.filter((token) => token.mention)) {
        named.set(name, { kind: /^@\p{Lu}/u.test(name) ? 'roles' : kindOfMention(name), id: name });
      }
      for (const use of usesOf(check(tokens, { ...dialect, ...situation, named }))) {
        const { value } = use.definition.spec;
        const needsNoServer =
          Array.isArray(value) || (typeof value === 'string' && value in BUILT_IN_VALUES);
        if (needsNoServer && use.parts && !use.fromLists) await bind(use, host);
        const inner = use.argParts?.spell?.[0]?.text;
        for (const { text: name } of use.argParts?.on ?? [{ text: '' }]) {
          const kind = name ? vocabulary.events.get(normalise(name))?.kind : subject;
          if (inner && name && !kind) return `There is no event ${code(name)}.`;
          const fault = inner && (await faultInExample(unwrap(inner), vocabulary, ritual, kind));
          if (fault) return fault;
        }
      }
      return undefined;
    } catch (error) {
      if (!(error instanceof SpellError)) throw error;
      first ??= `${error.message} ${error.suggestion}`.trim();
    }
  }
  return first;
}

/** A ritual may be a piece of a spell, so it is sound if it checks alone or after some type. */
export async function faultInRitual(
  ritual: Ritual,
  vocabulary: Vocabulary,
  saved?: Dialect['ritual'],
): Promise<string | undefined> {
  if (ritual.params.length > 0)
    return unknownWordIn(ritual, { vocabulary, chat: true, ritual: saved });
  const fault = await faultInExample(ritual.spell, vocabulary, saved);
  if (!fault) return undefined;
  for (const { word, category } of vocabulary.definitions) {
    if (category !== 'type') continue;
    if (!(await faultInExample(`${word} ${ritual.spell}`, vocabulary, saved))) return undefined;
  }
  return fault;
}

/** The rest of what can be wrong depends on the arguments. */
function unknownWordIn(ritual: Ritual, dialect: Dialect): string | undefined {
  const args = ritual.params.map(() => [{ text: '@x', quoted: false }]);
  try {
    read(expand(ritual, args), dialect);
  } catch (error) {
    if (!(error instanceof SpellError)) throw error;
    if (error.code === 'unknown-word') return `${error.message} ${error.suggestion}`;
  }
  return undefined;
}
