import { Refusal } from '../../spell/syntax/errors.js';
import { code } from '../../spell/syntax/text.js';

/** What people mean by these letters. `Intl` takes EST for Panama, and BST for Bangladesh. */
const MEANT: Readonly<Record<string, string>> = {
  'America/New_York': 'EST EDT ET',
  'America/Chicago': 'CST CDT CT',
  'America/Denver': 'MST MDT MT',
  'America/Los_Angeles': 'PST PDT PT',
  'Pacific/Honolulu': 'HST',
  'Europe/London': 'BST',
  CET: 'CEST',
  EET: 'EEST',
};

/** The short names that `Intl` takes as they are meant. */
const SOUND = 'UTC UCT GMT ZULU CET MET EET WET JST CAT EAT GB NZ PRC ROC ROK CUBA EIRE IRAN'.split(
  ' ',
);

export function parseTimezone(text: string): string | undefined {
  // The default is checked at every start, and loading the zone data takes time and memory.
  if (text === 'UTC') return text;
  const letters = text.toUpperCase();
  const meant = Object.keys(MEANT).find((zone) => MEANT[zone]?.split(' ').includes(letters));
  if (!meant && /^[A-Z]{2,4}$/.test(letters) && !SOUND.includes(letters)) {
    throw new Refusal(
      `I cannot tell which place ${code(text)} means. Name one, such as Europe/Berlin, America/Halifax or Asia/Kolkata.`,
    );
  }
  try {
    return new Intl.DateTimeFormat('en', { timeZone: meant ?? text }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}
