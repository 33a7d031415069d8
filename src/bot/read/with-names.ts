import type { Named } from '../../spell/read/spell.js';
import { SpellError } from '../../spell/syntax/errors.js';
import { findItems, type WordHost } from '../model/cast-facts.js';
import { bindValues, readAndCheck } from './prepare.js';

const MENTION = /<(@[!&]?|#)(\d{15,20})>/g;
/** A name that survives being shown, copied and sent again, and that pings no crowd. */
const PLAIN_NAME =
  /^(?!everyone|here)[\p{L}\p{N}_.][\p{L}\p{M}\p{N}_.-]*( [\p{L}\p{M}\p{N}_.-]+)*$/u;

/**
 * The spell with names for its mentions, which Discord does not render inside backticks. A name is
 * used only if the spell then means the very same; else the id is, and failing that the mention.
 */
export async function withNames(host: WordHost, spell: string): Promise<string> {
  const mentions = [...spell.matchAll(MENTION)];
  if (mentions.length === 0) return spell;
  const named = new Map<string, Named>();
  const meaning = await meaningOf(host, spell, named);
  let shown = spell;
  // From the end, so that the earlier ones stay where they are.
  for (const { 0: mention, 1: mark = '', 2: id = '', index } of mentions.reverse()) {
    const [before, after] = [shown.slice(0, index), shown.slice(index + mention.length)];
    const sign = mark.charAt(0);
    const names = (await namesOf(host, mention)).map((name) => {
      if (!name.includes(' ')) return sign + name;
      return /(^|\s)\S+:\S*$/.test(before) ? `"${sign}${name}"` : `${sign}"${name}"`;
    });
    for (const spelling of [...names, id]) {
      const text = before + (before.endsWith('>') ? ' ' : '') + spelling + after;
      if ((await meaningOf(host, text, named)) !== (meaning ?? '')) continue;
      shown = text;
      break;
    }
  }
  return shown;
}

async function namesOf(host: WordHost, mention: string): Promise<string[]> {
  const [found] = await host.server.resolve([mention], new Set());
  if (typeof found !== 'object') return [];
  const kind = host.vocabulary.kind(found.kind);
  const [item] = await findItems(host, kind, [found.id]);
  if (!kind || !item) return [];
  const names = new Set([kind.label(item).replace(/^#/, ''), ...kind.names(item)]);
  return [...names].filter((name) => name !== found.id && PLAIN_NAME.test(name));
}

/** The spell's targets, words and values, in a form that can be compared. */
async function meaningOf(host: WordHost, text: string, named: Map<string, Named>) {
  try {
    const { spell, uses } = await readAndCheck(host, text, { named });
    await bindValues(host, uses);
    const targets = spell.flatMap(({ objects }) => objects.map(({ source }) => source));
    const words = uses.map(({ definition, values, args }) => [
      definition.word,
      [...values, ...Object.values(args ?? {})].map((it) => String(Object(it).id ?? it)),
    ]);
    return JSON.stringify([targets.filter(Array.isArray), words]);
  } catch (error) {
    if (error instanceof SpellError) return undefined;
    throw error;
  }
}
