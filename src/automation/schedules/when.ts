import { Refusal } from '../../spell/syntax/errors.js';
import { code, fold, shorten } from '../../spell/syntax/text.js';
import { parseDate } from '../../time/dates.js';
import { DAY, MINUTE, parseDuration } from '../../time/duration.js';

/** How a schedule repeats. A calendar is read in the server's time zone at each run. */
export type Rhythm = { readonly interval: number } | { readonly cron: string };

const WEEKDAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];
const DAY_SETS = new Map([
  ['', '*'],
  ['day', '*'],
  ['weekday', '1-5'],
  ['weekend', '0,6'],
]);
const LONGEST_INTERVAL = 3650 * DAY;

/** `09:00`, `day 9am`, `friday 17:00` or `mon,thu at 5:30pm`, as a cron line. */
function cronOf(text: string): string | undefined {
  const [, days = '', hours, minutes, half] =
    /^([a-z, ]*?) ?(?:at )?(\d{1,2})(?::(\d\d))? ?([ap]m)?$/.exec(text) ?? [];
  if (!hours || !(minutes ?? half)) return undefined;
  if (Number(hours) > (half ? 12 : 23) || Number(minutes ?? 0) > 59) return undefined;
  const hour = half ? (Number(hours) % 12) + (half === 'pm' ? 12 : 0) : Number(hours);
  const weekdays = days.split(/, ?| and /).map((typed) => {
    const name = typed.replace(/(?<=day|end)s$/, '');
    const index = name.length < 3 ? -1 : WEEKDAYS.findIndex((day) => day.startsWith(name));
    return DAY_SETS.get(name) ?? (index < 0 ? undefined : index);
  });
  return weekdays.includes(undefined)
    ? undefined
    : `${Number(minutes ?? 0)} ${hour} * * ${weekdays}`;
}

const spelled = (text: string) => fold(text).replace(/\s+/g, ' ').trim();

export function parseRhythm(text: string): Rhythm {
  const words = spelled(text);
  const interval = parseDuration(/^(minute|hour|day|week)$/.test(words) ? `1 ${words}` : words);
  if (interval !== undefined) {
    if (interval >= MINUTE && interval <= LONGEST_INTERVAL) return { interval };
    throw new Refusal('A schedule repeats at most once a minute, and at least every 10 years.');
  }
  const cron = cronOf(words) ?? (words.split(' ').length === 5 ? words : undefined);
  if (cron) return { cron };
  throw new Refusal(
    `${code(shorten(text, 60))} is not a duration such as 6h, a time such as "day 09:00" or "friday 17:00", or a cron line of five fields.`,
  );
}

/** The first run after `now`. However many were missed since `last`, none is made up for. */
export async function nextRun(
  rhythm: Rhythm,
  last: number,
  now: number,
  timezone: string,
): Promise<number> {
  if ('interval' in rhythm) {
    const missed = Math.floor(Math.max(0, now - last) / rhythm.interval);
    return last + (missed + 1) * rhythm.interval;
  }
  const { Cron } = await import('croner');
  let next: Date | null;
  try {
    next = new Cron(rhythm.cron, { timezone }).nextRun(new Date(now));
  } catch (error) {
    throw new Refusal(
      `That is no cron line (${(error as Error).message.replace(/^CronPattern: /, '')}).`,
    );
  }
  if (!next) throw new Refusal('That cron line never fires.');
  return next.getTime();
}

/** A date, or the next `17:00`, `friday 17:00` or `tomorrow 09:00`. It must be in the future. */
export async function parseMoment(text: string, now: number, timezone: string): Promise<number> {
  const [, relative, rest = ''] = /^(?:(today|tomorrow) )?(.*)$/s.exec(spelled(text)) ?? [];
  const cron = cronOf(rest);
  let moment: number | undefined;
  if (cron) {
    const { DateTime } = await import('luxon');
    const days = relative === 'tomorrow' ? 1 : 0;
    const midnight = DateTime.fromMillis(now, { zone: timezone }).plus({ days }).startOf('day');
    const from = relative ? midnight.toMillis() - 1 : now;
    moment = await nextRun({ cron }, from, from, timezone);
  } else moment = await parseDate(text, timezone);
  if (moment === undefined) {
    throw new Refusal(
      `${code(shorten(text, 60))} is not a time such as 17:00, "friday 17:00" or "2027-03-04 17:00". Dates have the year first.`,
    );
  }
  if (moment <= now)
    throw new Refusal(`That time is in the past (the time zone here is ${timezone}).`);
  return moment;
}
