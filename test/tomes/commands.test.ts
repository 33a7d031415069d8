import { renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tome } from '../../src/index.js';
import { saying, workshop } from './workshop.js';

test('an unloaded tome stays so through saves and renames, until it is loaded', async () => {
  const { registry, save, states, words, path } = await workshop({
    'plugins/file.ts': saying('lore', 'one'),
  });
  await registry.unload('LORE');
  await save({ 'plugins/file.ts': saying('lore', 'two') });
  renameSync(path('plugins/file.ts'), path('plugins/other.ts'));
  await registry.idle();
  expect([states(), words()]).toEqual([{ lore: 'unloaded' }, []]);
  await expect(registry.reload('lore')).rejects.toThrow('load it instead');
  await registry.load('other.ts');
  expect(words()).toEqual(['two']);
});

test('without watching, changes wait for a command', async () => {
  const { registry, save, words } = await workshop({}, { watch: false });
  await save({ 'plugins/file.ts': saying('lore', 'one') });
  expect(words()).toEqual([]);
  await registry.load('lore');
  await save({ 'plugins/file.ts': '\nbroken(;' });
  await expect(registry.reload('file')).rejects.toThrow(/keeps its last good version.*file\.ts:2/);
  expect(words()).toEqual(['one']);
});

test('paths, unknown names and fixed tomes are refused', async () => {
  const { registry, path } = await workshop(
    { 'plugins/a.ts': saying('a'), 'outside.ts': saying('outside') },
    { fixed: [tome('house', () => {})] },
  );
  for (const name of ['../outside.ts', path('outside.ts'), path('plugins/a.ts'), 'nothing']) {
    await expect(registry.load(name)).rejects.toThrow('There are: a.');
  }
  await expect(registry.unload('house')).rejects.toThrow('part of the bot');
});

test('a cast can reload a tome without waiting for itself', async () => {
  const { registry, beginCast } = await workshop({ 'plugins/a.ts': saying('a') });
  const [before] = registry.vocabulary.tomes;
  beginCast();
  await registry.reload('a');
  expect(registry.vocabulary.tomes[0]).not.toBe(before);
});

test('shelves in one process do not disturb each other', async () => {
  const open = async (name: string) => {
    const { registry, words } = await workshop({ 'plugins/a.ts': saying('a', name) });
    await registry.reload('a');
    return words();
  };
  expect(await Promise.all(['one', 'two', 'six'].map(open))).toEqual([['one'], ['two'], ['six']]);
});
