import { expect, test } from 'vitest';
import { open, transcript } from './places.js';

const all = { since: 0, limit: 100_000 };

test('ten thousand are added, found newest first, and removed', async () => {
  const { transcripts } = await open();
  const rows = Array.from({ length: 10_000 }, (_, id) => transcript(id));
  await transcripts.add(rows);
  await transcripts.add([transcript(9999, { text: 'again' })]);
  expect(await transcripts.recent('s', { since: 0, limit: 2 })).toEqual([rows[9999], rows[9998]]);
  await transcripts.remove(
    's',
    rows.slice(1).map((row) => row.message_id),
  );
  expect(await transcripts.recent('s', all)).toEqual([rows[0]]);
});

test('they are narrowed by server, channel, cast and time', async () => {
  const { transcripts } = await open();
  await transcripts.add([
    transcript(1, { deleted_at: 5 }),
    transcript(2, { channel_id: 'staff' }),
    transcript(3, { cast_number: 2 }),
    transcript(4, { server_id: 'other' }),
  ]);
  const ids = async (query) =>
    (await transcripts.recent('s', { ...all, ...query })).map((row) => row.message_id);
  expect(await ids({ channelIds: ['general'] })).toEqual(['3', '1']);
  expect(await ids({ channelIds: [] })).toEqual([]);
  expect(await ids({ castNumber: 2 })).toEqual(['3']);
  expect(await ids({ since: 6 })).toEqual(['3', '2']);
});

test('old ones expire, however many', async () => {
  const { transcripts } = await open();
  await transcripts.add(
    Array.from({ length: 1201 }, (_, id) => transcript(id, { deleted_at: id })),
  );
  await transcripts.expire(1200);
  expect(await transcripts.recent('s', all)).toMatchObject([{ message_id: '1200' }]);
});

test('text with a NUL comes back whole', async () => {
  const { transcripts } = await open();
  const row = transcript(1, { text: 'before\0after 🌳' });
  await transcripts.add([row]);
  expect(await transcripts.recent('s', all)).toEqual([row]);
});
