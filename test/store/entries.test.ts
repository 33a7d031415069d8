import fc from 'fast-check';
import { expect, test } from 'vitest';
import { StoreError } from '../../src/store/error.js';
import { eventually, newPlace, open } from './places.js';

test('entries are kept by server, section and key, and outlast the process', async () => {
  const place = await newPlace();
  const first = await open(place);
  await first.entries.set('a', 'config', 'prefix', '?');
  await first.entries.set('a', 'rules', 'prefix', { deny: [1, null] });
  await first.entries.set('b', 'config', 'prefix', '$');
  await first.entries.set('b', 'config', 'gone', 1);
  await first.entries.delete('b', 'config', 'gone');
  await first.close();

  const { entries } = await open(place);
  expect(entries.get('a', 'config', 'prefix')).toBe('?');
  expect(entries.get('a', 'rules', 'prefix')).toEqual({ deny: [1, null] });
  expect([...entries.section('b', 'config')]).toEqual([['prefix', '$']]);
  expect(entries.servers('rules')).toEqual(['a']);
});

test('a process holds only its own servers', async () => {
  const place = await newPlace();
  const { entries } = await open(place);
  await entries.set('a', 'config', 'x', 1);
  await entries.set('b', 'config', 'x', 2);
  expect((await open(place, (id) => id === 'b')).entries.servers('config')).toEqual(['b']);
});

test('a value is a frozen copy, the same as a restart would read', async () => {
  const { entries } = await open();
  const value = { list: [{ n: 1 }], when: new Date(0), nothing: undefined };
  const written = entries.set('s', 'x', 'k', value);
  value.list[0].n = 2;
  await written;
  const kept = entries.get('s', 'x', 'k');
  expect(kept).toStrictEqual({ list: [{ n: 1 }], when: '1970-01-01T00:00:00.000Z' });
  expect(() => Object.assign(kept.list[0], { n: 3 })).toThrow(TypeError);
});

test('an emptied section is the one shared empty map, and each change raises the version', async () => {
  const { entries } = await open();
  await entries.set('s', 'wards', 'k', 1);
  expect(entries.version('s')).toBe(1);
  await entries.delete('s', 'wards', 'k');
  expect(entries.version('s')).toBe(2);
  expect(entries.version('other')).toBe(0);
  expect(entries.servers('wards')).toEqual([]);
  expect(entries.section('s', 'wards')).toBe(entries.section('other', 'rules'));
});

test('writes and reloads that overlap end on the last write', async () => {
  const place = await newPlace();
  const { entries } = await open(place);
  await Promise.all(
    Array.from({ length: 30 }, (_, n) => [
      entries.load(() => true),
      entries.delete('s', 'x', 'k'),
      entries.refresh('s'),
      entries.set('s', 'x', 'k', n),
    ]).flat(),
  );
  expect(entries.get('s', 'x', 'k')).toBe(29);
  expect((await open(place)).entries.get('s', 'x', 'k')).toBe(29);
});

test('closing waits for the writes before it, and a later one leaves memory alone', async () => {
  const store = await open();
  void store.entries.set('s', 'x', 'k', 'early');
  await store.close();
  await expect(store.entries.set('s', 'x', 'k', 'late')).rejects.toThrow(
    new StoreError('The store is closed.'),
  );
  expect(store.entries.get('s', 'x', 'k')).toBe('early');
});

test('what cannot be stored is refused with the reason', async () => {
  const { entries } = await open();
  await expect(entries.set('s', 'x', 'k', undefined)).rejects.toThrow('Only JSON');
  await expect(entries.set('s', 'x', 'k'.repeat(501), 1)).rejects.toThrow('at most 500');
});

test('any key comes back as it was, NUL and half an emoji included', async () => {
  const place = await newPlace();
  const unit = fc.constantFrom('\0', '\uffff', '0', 'd', '\ud83d', '\ude00', "'", '\\', 'é');
  const longest = String.fromCharCode(...Array.from({ length: 500 }, (_, n) => 0x4e00 + n * 37));
  const keys = new Set([longest, ...fc.sample(fc.string({ unit }), { seed: 1, numRuns: 100 })]);
  const { entries } = await open(place);
  for (const key of keys) await entries.set('s', 'x', key, key);
  const reread = (await open(place)).entries.section('s', 'x');
  expect(reread).toEqual(new Map([...keys].map((key) => [key, key])));
});

test("one process's writes reach the memory of another", async () => {
  const place = await newPlace();
  const [old, fresh] = [await open(place), await open(place)];
  await old.entries.set('s', 'x', 'k', 1);
  await eventually(() => fresh.entries.get('s', 'x', 'k')).toBe(1);
  await fresh.entries.delete('s', 'x', 'k');
  await eventually(() => old.entries.get('s', 'x', 'k')).toBeUndefined();
});
