import { Refusal } from '../spell/syntax/errors.js';
import { DAY, HOUR, MINUTE, SECOND } from '../time/duration.js';
import { quoted, textOf } from './cells.js';

export type DayOrder = 'day first' | 'month first';

export const DISCORD_EPOCH = Date.UTC(2015, 0);
const LATEST = Date.UTC(2200, 0);
/** Spreadsheets count days from here. */
const SHEET_EPOCH = Date.UTC(1899, 11, 30);
const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );

const CLOCK = /(?:^|[\st,])(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?m\.?)?/;
const ZONE = /^(?:z|utc|gmt)?\s*(?:([+-])(\d\d?):?(\d\d)?)?(?:\s*\(.*\))?$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,\s]+/;
const YEAR_FIRST = /^(\d{4})[-/.年](\d\d?)[-/.月](\d\d?)日?$|^(\d{4})(\d\d)(\d\d)$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?$/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th)?[-\s./]*([a-z]{3,})[-\s.,/]*(\d{4}|\d\d)$/;
const NAME_THEN_DAY = /^([a-z]{3,})[-\s.]*(\d\d?)(?:st|nd|rd|th)?[-\s,]+(\d{4})$/;

/** Undefined if the value is empty. A time that names no zone is in UTC, as bots write it. */
export function timeOf(value: unknown, field: string, order?: DayOrder): number | undefined {
  const text = textOf(value, field);
  if (text === undefined) return undefined;
  const spelt = tidied(text);
  const time = fromNumber(spelt) ?? fromCalendar(spelt, order ?? orderShownBy(text));
  if (time === 'ambiguous') {
    throw new Refusal(
      `the ${field} ${quoted(text)} could begin with the day or the month. Write dates as 2025-03-14.`,
    );
  }
  if (time !== undefined && time >= DISCORD_EPOCH && time < LATEST) return Math.round(time);
  throw new Refusal(
    `the ${field} ${quoted(text)} is no time since 2015 that I can read. Write it as 2025-03-14 18:30.`,
  );
}

/** What a date such as 14/03/2025 tells of the others in its file. */
export function orderShownBy(text: string): DayOrder | undefined {
  const [, first, , second] = YEAR_LAST.exec(split(tidied(text)).day) ?? [];
  if (Number(first) > 12) return 'day first';
  return Number(second) > 12 ? 'month first' : undefined;
}

function tidied(text: string): string {
  return text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\p{Pd}\u2212]/gu, '-')
    .trim();
}

/** Seconds or milliseconds since 1970, or a spreadsheet's days. */
function fromNumber(text: string): number | undefined {
  const [, digits = '', fraction = '0'] =
    /^(?:<t:)?(\d+)(?:[.,](\d+))?(?:(?::[a-z])?>)?$/.exec(text) ?? [];
  const number = Number(`${digits}.${fraction}`);
  if (digits.length === 5) return SHEET_EPOCH + Math.round((number * DAY) / SECOND) * SECOND;
  if (digits.length === 10) return number * SECOND;
  return digits.length === 13 ? number : undefined;
}

function split(text: string) {
  const clock = CLOCK.exec(text);
  const day = text
    .slice(0, clock?.index)
    .replace(WEEKDAY, '')
    .replace(/(,|\sat)?\s*$/, '');
  return { day, clock, zone: clock ? text.slice(clock.index + clock[0].length).trim() : '' };
}

function fromCalendar(text: string, order: DayOrder | undefined): number | 'ambiguous' | undefined {
  const { day, clock, zone } = split(text);
  const midnight = dayOf(day, order);
  const offset = ZONE.exec(zone);
  if (typeof midnight !== 'number' || !clock) return midnight;
  const [, hours, minutes, seconds = '0', half] = clock;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  const second = Number(seconds.replace(',', '.'));
  if (!offset || Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || second >= 61)
    return undefined;
  const [, sign, zoneHours = 0, zoneMinutes = 0] = offset;
  const ahead = (Number(zoneHours) * HOUR + Number(zoneMinutes) * MINUTE) * (sign === '-' ? -1 : 1);
  return midnight + hour * HOUR + Number(minutes) * MINUTE + second * SECOND - ahead;
}

function dayOf(text: string, order: DayOrder | undefined): number | 'ambiguous' | undefined {
  const [year, month, day] = YEAR_FIRST.exec(text)?.slice(1).filter(Boolean) ?? [];
  if (year) return midnightOf(year, month, day);
  const named = DAY_THEN_NAME.exec(text);
  if (named) return midnightOf(named[3], monthNamed(named[2]), named[1]);
  const american = NAME_THEN_DAY.exec(text);
  if (american) return midnightOf(american[3], monthNamed(american[1]), american[2]);

  const [, first, mark, second, last] = YEAR_LAST.exec(text) ?? [];
  if (!last) return undefined;
  // Nobody who writes the month first puts dots after it.
  const known =
    order ?? (mark === '.' || Number(first) === Number(second) ? 'day first' : undefined);
  if (!known) return 'ambiguous';
  return known === 'day first' ? midnightOf(last, second, first) : midnightOf(last, first, second);
}

function monthNamed(name = ''): string {
  return String(MONTHS.findIndex((month) => month.startsWith(name)) + 1);
}

function midnightOf(year = '', month = '', day = ''): number | undefined {
  const time = Date.UTC(Number(year.padStart(4, '20')), Number(month) - 1, Number(day));
  const date = new Date(time);
  const exists = date.getUTCMonth() + 1 === Number(month) && date.getUTCDate() === Number(day);
  return exists ? time : undefined;
}
