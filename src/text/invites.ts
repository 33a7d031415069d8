import { addressOf, decoded, type Link } from './links.js';
import { undisguised } from './look-alikes.js';

const HOST = /(?:^|\.)discord(?:\.(gg)|(?:app)?\.com)$/;

const spacedOut = (word: string) => [...word].join(' ?');
const DOT = String.raw` ?(?:[.。·•]|[([{<] ?(?:dot|\.) ?[)\]}>]|\bdot\b) ?`;
const SLASH = String.raw` ?(?:[/\\⁄∕⧸]|[([{<] ?(?:slash|/) ?[)\]}>]|\bslash\b)`;
const NAME = `d ?[i1] ?s ?c ?[o0] ?r ?d(?:app)?${DOT}(?:${spacedOut('gg')}|(${spacedOut('com')}))`;
/** A host of Discord's up to the slash after it, in any way that a person could retype. */
const RETYPED = new RegExp(
  String.raw`(?:(?<![a-z\d])${NAME}\.?(?::\d{1,5})?|(?<![\p{L}\p{N}.])\.gg)${SLASH}( ?invite${SLASH})?`,
  'giu',
);
/** An address that opens the app itself. */
const IN_APP = /discord:\/\/-?\/invite\//gi;
const MAYBE_RETYPED = /[/\\⁄∕⧸／＼]|slash/i;

/** The code that a link opens, if it is an invite. */
export function codeOf(link: Link | undefined): string | undefined {
  const host = link && HOST.exec(link.host);
  if (!host) return undefined;
  const steps = decoded(link.path).split('/').filter(Boolean);
  const named = steps[0]?.toLowerCase() === 'invite';
  if (!named && !host[1]) return undefined;
  return /^_*([a-z\d](?:[\w-]*[a-z\d])?)/i.exec(
    (named && steps[1]) || (host[1] && steps[0]) || '',
  )?.[1];
}

/** After "discord.gg/ " comes a code, or the rest of a sentence about invites. */
const goesOnInWords = (rest: string) => /^ [a-z]+,? \p{L}/u.test(rest);

/** The codes of the invites in text that has no markup. */
export function codesIn(shown: string): string[] {
  if (!MAYBE_RETYPED.test(shown)) return [];
  const text = undisguised(shown)
    .replace(/[*~`]/g, '')
    .replace(/\s+/g, ' ')
    .replace(IN_APP, 'discord.gg/');
  const starts = [...text.matchAll(RETYPED)];
  return starts.flatMap(({ 0: start, 1: com, 2: invite = '', index }, at) => {
    const rest = text.slice(index + start.length, starts[at + 1]?.index);
    if (!start.includes(' ') && goesOnInWords(rest)) return [];
    const [path] = rest.trimStart().split(' ', 1);
    const site = com ? 'discord.com' : 'discord.gg';
    return codeOf(addressOf(`https://${site}/${invite && 'invite/'}${path}`)) ?? [];
  });
}
