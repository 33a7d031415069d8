import { renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tome } from '../../src/index.js';
import { saying, workshop } from './workshop.js';

test('an unloaded tome stays so through saves and renames, until it is loaded', async () => {
  const { shelf, save, states, words, path } = await workshop({
    'plugins/file.ts': saying('lore', 'one'),
  });
  await shelf.unload('LORE');
  await save({ 'plugins/file.ts': saying('lore', 'two') });
  renameSync(path('plugins/file.ts'), path('plugins/other.ts'));
  await shelf.idle();
  expect([states(), words()]).toEqual([{ lore: 'unloaded' }, []]);
  await expect(shelf.reload('lore')).rejects.toThrow('load it instead');
  await shelf.load('other.ts');
  expect(words()).toEqual(['two']);
});

test('without watching, changes wait for a command', async () => {
  const { shelf, save, words } = await workshop({}, { watch: false });
  await save({ 'plugins/file.ts': saying('lore', 'one') });
  expect(words()).toEqual([]);
  await shelf.load('lore');
  await save({ 'plugins/file.ts': '\nbroken(;' });
  await expect(shelf.reload('file')).rejects.toThrow(/keeps its last good version.*file\.ts:2/);
  expect(words()).toEqual(['one']);
});

test('paths, unknown names and fixed tomes are refused', async () => {
  const { shelf, path } = await workshop(
    { 'plugins/a.ts': saying('a'), 'outside.ts': saying('outside') },
    { fixed: [tome('house', () => {})] },
  );
  for (const name of ['../outside.ts', path('outside.ts'), path('plugins/a.ts'), 'nothing']) {
    await expect(shelf.load(name)).rejects.toThrow('There are: a.');
  }
  await expect(shelf.unload('house')).rejects.toThrow('part of the bot');
});

test('a cast can reload a tome without waiting for itself', async () => {
  const { shelf, beginCast } = await workshop({ 'plugins/a.ts': saying('a') });
  const [before] = shelf.vocabulary.tomes;
  beginCast();
  await shelf.reload('a');
  expect(shelf.vocabulary.tomes[0]).not.toBe(before);
});

test('shelves in one process do not disturb each other', async () => {
  const open = async (name: string) => {
    const { shelf, words } = await workshop({ 'plugins/a.ts': saying('a', name) });
    await shelf.reload('a');
    return words();
  };
  expect(await Promise.all(['one', 'two', 'six'].map(open))).toEqual([['one'], ['two'], ['six']]);
});
