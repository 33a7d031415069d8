import type { Deed } from './case-row.js';

/** What other bots and people call each deed. A softban ends with the member free to return. */
const NAMES: Readonly<Record<Deed, string>> = {
  warn: 'warn warning warned strike',
  note: 'note noted',
  timeout: 'timeout timedout mute muted tempmute smute',
  untimeout: 'untimeout unmute unmuted sunmute',
  silence: 'silence silenced cmute',
  unsilence: 'unsilence cunmute',
  kick: 'kick kicked softban',
  ban: 'ban banned tempban hackban forceban massban filterban',
  unban: 'unban unbanned',
};

/** Known deeds that have no match among ours. They become notes. */
const OTHERS = 'unwarn unwarned vmute vunmute vkick voiceban voiceunban filterhit';

const DEEDS = new Map<string, Deed>([
  ...Object.entries(NAMES).flatMap(([deed, names]) =>
    names.split(' ').map((name) => [name, deed as Deed] as const),
  ),
  ...OTHERS.split(' ').map((name) => [name, 'note'] as const),
]);

export const OUR_DEEDS = Object.keys(NAMES);

export function deedOf(name: string): Deed | undefined {
  return DEEDS.get(plain(name));
}

/** The other bot's name for it, where ours would lose the meaning. */
export function notesOnDeed(name: string): string[] {
  const isNote = NAMES.note.split(' ').includes(plain(name));
  const isLost = plain(name) === 'softban' || (!isNote && (deedOf(name) ?? 'note') === 'note');
  return isLost ? [`Recorded as ${name.toLowerCase()}`] : [];
}

/** Without case, accents, spaces or punctuation. */
export function plain(name: string): string {
  return name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}
