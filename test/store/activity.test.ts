import { expect, test } from 'vitest';
import { firstIdAt } from '../../src/store/activity/watch.js';
import { newPlace, open, tablesAt } from './places.js';

const HOUR = 3_600_000;
const START = Date.UTC(2026, 0);

test('sums, last messages and writers are whole across many pages', async () => {
  const activity = (await open()).activity.of('s');
  const sightings = Array.from({ length: 24_000 }, (_, at) => ({
    memberId: `m${(at * 7) % 6001}`,
    channelId: `c${at % 5}`,
    sentAt: START + Math.floor(at / 300) * HOUR,
    messages: 1 + (at % 3),
  }));
  for (const one of sightings) activity.count(firstIdAt(one.sentAt), one);
  await activity.save(START);
  const seen = sightings.filter(({ channelId }) => channelId !== 'c0');

  const [sums, wanted] = [{}, {}];
  const query = { fromHour: 0, toHour: 2 ** 30, hiddenIds: ['c0'], per: ['member_id'] };
  for await (const page of activity.pages(query)) {
    for (const { member_id, messages } of page) sums[member_id] = (sums[member_id] ?? 0) + messages;
  }
  for (const { memberId, messages } of seen) wanted[memberId] = (wanted[memberId] ?? 0) + messages;
  expect(sums).toEqual(wanted);

  const latest = Object.fromEntries(seen.map((it) => [it.memberId, it.sentAt]));
  expect(Object.fromEntries(await activity.lastMessages(['c0']))).toEqual(latest);
  for (const since of [START, START + 70 * HOUR]) {
    const ids = Object.keys(latest);
    const hasWritten = await activity.writersSince(since, ['c0']);
    expect(ids.filter(hasWritten)).toEqual(ids.filter((id) => latest[id] >= since));
  }
});

test('counts that could not be stored are kept, and those that a restore drops leave a gap', async () => {
  const place = await newPlace();
  const activity = (await open(place)).activity.of('s');
  const db = await tablesAt(place);
  const write = (sentAt) =>
    activity.count(firstIdAt(sentAt), { memberId: 'm', channelId: 'c', sentAt, messages: 1 });
  await activity.save(START);
  const earlier = await db.selectFrom('watches').selectAll().executeTakeFirst();

  write(START + HOUR);
  await db.schema.alterTable('last_messages').renameTo('away').execute();
  await expect(activity.save(START + HOUR)).rejects.toThrow('The store');
  await db.schema.alterTable('away').renameTo('last_messages').execute();
  expect((await activity.save(START + HOUR)).gaps).toEqual([]);
  expect(await activity.shareOf('m', 0, [])).toEqual({ messages: 1, lastAt: START + HOUR });

  await db.updateTable('watches').set(earlier).execute();
  write(START + 2 * HOUR);
  expect((await activity.save(START + 2 * HOUR)).gaps).toEqual([[START, START + HOUR]]);
});
