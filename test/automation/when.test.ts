import { expect, it } from 'vitest';
import { nextRun, parseMoment, parseRhythm } from '../../src/automation/schedules/when.js';

// A time that the clocks skip runs as they jump, and one that they repeat runs the first time.
it.each([
  ['America/New_York', 'day 09:00', '03-13T14:00', '03-14T13:00', '03-15T13:00'],
  ['America/New_York', 'day 02:30', '03-13T07:30', '03-14T07:00', '03-15T06:30'],
  ['America/New_York', 'day 01:30', '11-06T05:30', '11-07T05:30', '11-08T06:30'],
  ['America/New_York', '0 * * * *', '11-07T05:00', '11-07T06:00', '11-07T07:00'],
  ['Europe/Berlin', 'day 02:30', '03-27T01:30', '03-28T01:00', '03-29T00:30'],
  ['Europe/Berlin', 'day 02:30', '10-30T00:30', '10-31T00:30', '11-01T01:30'],
  ['Europe/Berlin', 'friday 17:00', '10-22T15:00', '10-29T15:00', '11-05T16:00'],
  ['Europe/Berlin', '1d', '10-30T07:00', '10-31T07:00', '11-01T07:00'],
  ['Australia/Lord_Howe', 'day 01:45', '04-02T14:45', '04-03T14:45', '04-04T15:15'],
  ['America/Santiago', 'day 00:00', '09-04T04:00', '09-05T04:00', '09-06T03:00'],
  ['UTC', 'mon,thu at 5:30pm', '03-01T17:30', '03-04T17:30', '03-08T17:30'],
  ['UTC', 'weekdays 12am', '03-04T00:00', '03-05T00:00', '03-08T00:00'],
])('in %s, every %s runs at %s, %s and %s UTC', async (zone, when, ...runs) => {
  const [first, second, third] = runs.map((run) => Date.parse(`2027-${run}Z`));
  expect(await nextRun(parseRhythm(when), first, first, zone)).toBe(second);
  expect(await nextRun(parseRhythm(when), second, second, zone)).toBe(third);
});

it.each([
  ['America/New_York', '2027-11-07T03:00Z'],
  ['Europe/Berlin', '2027-10-30T22:00Z'],
  ['Australia/Lord_Howe', '2027-04-03T13:00Z'],
])('never gives a time that has passed while the clocks go back in %s', async (zone, start) => {
  for (const cron of ['*/20 * * * *', '45 1 * * *', '30 2 * * *'])
    for (let minutes = 0; minutes < 300; minutes += 10) {
      const now = Date.parse(start) + minutes * 60_000;
      expect(await nextRun({ cron }, now, now, zone)).toBeGreaterThan(now);
    }
});

it.each([
  ['17:00', '03-27T16:00'],
  ['09:00', '03-28T07:00'],
  ['tomorrow 17:00', '03-28T15:00'],
  ['Friday 5pm', '04-02T15:00'],
  ['2027-07-01 12:00', '07-01T10:00'],
])('at noon on the eve of summer time in Berlin, %s is %s UTC', async (text, expected) => {
  const moment = await parseMoment(text, Date.parse('2027-03-27T11:00Z'), 'Europe/Berlin');
  expect(moment).toBe(Date.parse(`2027-${expected}Z`));
});
