import { usePage } from '../context.js';

const DAY = 86_400;
const UNITS: [Intl.RelativeTimeFormatUnit, seconds: number][] = [
  ['year', 365 * DAY],
  ['month', 30 * DAY],
  ['day', DAY],
  ['hour', 3600],
  ['minute', 60],
];
const STYLES: Record<string, Intl.DateTimeFormatOptions> = {
  t: { timeStyle: 'short' },
  T: { timeStyle: 'medium' },
  d: { dateStyle: 'short' },
  D: { dateStyle: 'long' },
  f: { dateStyle: 'long', timeStyle: 'short' },
  F: { dateStyle: 'full', timeStyle: 'short' },
  s: { dateStyle: 'short', timeStyle: 'short' },
  S: { dateStyle: 'short', timeStyle: 'medium' },
  clock: { weekday: 'short', day: 'numeric', month: 'short', hour: 'numeric', minute: '2-digit' },
};
// Making a formatter costs far more than using one.
const FORMATS = new Map(
  Object.entries(STYLES).map(([style, how]) => [style, new Intl.DateTimeFormat(undefined, how)]),
);
const RELATIVE = new Intl.RelativeTimeFormat();

/** `style` is the letter of Discord's `<t:…:R>`. */
export function timeText(time: number, style: string, now: number): string {
  if (style !== 'R') return FORMATS.get(style)?.format(time) ?? '';
  const seconds = (time - now) / 1000;
  const [unit, size] = UNITS.find(([, size]) => Math.abs(seconds) >= 0.95 * size) ?? ['second', 1];
  return RELATIVE.format(Math.round(seconds / size), unit);
}

export function Timestamp({ time, style }: { time: number; style: string }) {
  const { now } = usePage();
  return (
    <time class="stamp" title={timeText(time, 'F', now)}>
      {timeText(time, style, now)}
    </time>
  );
}

/** When something was written: the date is left out for today. */
export function When({ at }: { at: string }) {
  const { now } = usePage();
  const time = Date.parse(at);
  const isToday = new Date(time).toDateString() === new Date(now).toDateString();
  return (
    <time class="when" dateTime={at}>
      {timeText(time, isToday ? 't' : 's', now)}
    </time>
  );
}
