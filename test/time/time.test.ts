import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseDate } from '../../src/time/dates.js';
import { DAY, formatDuration, HOUR, MINUTE, parseDuration } from '../../src/time/duration.js';
import { sortBy } from '../../src/time/pacing.js';

it.each([
  ['90s', 90_000],
  ['10M', 10 * MINUTE],
  ['1h30m', 1.5 * HOUR],
  ['1.5h', 1.5 * HOUR],
  ['2 hours', 2 * HOUR],
  ['２ｄ', 2 * DAY],
  ['1w', 7 * DAY],
  ['3mo', 90 * DAY],
  ['1y', 365 * DAY],
  ...['', '10', 'h', '1h30', '5ms', '1e3s', '1h spam'].map((text) => [text, undefined]),
])('reads the duration "%s"', (text, ms) => {
  expect(parseDuration(text)).toBe(ms);
});

it('reads back every duration that it writes', () => {
  const property = fc.property(
    fc.nat(),
    (s) => parseDuration(formatDuration(s * 1000)) === s * 1000,
  );
  fc.assert(property, { seed: 1 });
});

it.each([
  ['2026-03-04', '2026-03-03T23:00Z'],
  ['2026-07-04 9:30', '2026-07-04T07:30Z'],
  ['4 march 2026', '2026-03-03T23:00Z'],
  ['March 4, 2026', '2026-03-03T23:00Z'],
  ['<t:1772582400:R>', '2026-03-04T00:00Z'],
  ['2026-02-30', undefined],
  ['soon', undefined],
])('reads the date %s in Berlin', async (text, utc) => {
  expect(await parseDate(text, 'Europe/Berlin')).toBe(utc && Date.parse(utc));
});

it('sorts in slices as a stable sort does', async () => {
  const items = Array.from({ length: 1000 }, (_, id) => ({ id, key: (id * 37) % 11 || null }));
  const sorted = items.toSorted((a, b) => (a.key ?? 0) - (b.key ?? 0));
  expect(await sortBy(items, ({ key }) => key)).toEqual(sorted);
});
