import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { root } from './compiler.js';
import { open } from './open.js';

const shipped = (file: string) => readFileSync(join(root, 'plugins', file), 'utf8');

const greeter = (answer: string, before = '') => `import { tome } from 'arcana-bot'; ${before}
export default tome('greeter', (t) => {
  t.action('greet', { params: {}, permission: 'none', answer: async (_, call) => ${answer} });
});`;

it('follows a file and its helper, in a folder with no node_modules', async () => {
  const { ask, save, watched, pluginsDir, logs } = await open();
  const imports = "import { word } from './lib/word.js'; import { bold } from 'discord.js';";
  await save({
    'lib/word.ts': "export const word: string = 'hello';",
    'greeter.ts': greeter('bold(word)', imports),
  });
  expect(await ask('!greet')).toBe('**hello**');

  await save({ 'lib/word.ts': '\nexport const word = ;' });
  expect(await ask('!greet')).toBe('**hello**');
  const listing = await ask('!tomes');
  expect(listing).toMatch(/greeter.*\n.*did not load: `word\.ts:2:/);
  expect(listing).not.toContain(pluginsDir);
  expect(logs.find(({ level }) => level === 50).msg).toContain('word.ts:2:');

  await save({ 'lib/word.ts': "export const word = 'welcome';" });
  expect(await ask('!greet')).toBe('**welcome**');
  expect(await ask('!tomes')).not.toContain('did not load');

  await watched(() => rmSync(join(pluginsDir, 'greeter.ts')));
  expect(await ask('!members greet')).toContain("I don't know the word `greet`");
});

it('ends a running cast on the version that it began with', async () => {
  const { mod, save, faults } = await open();
  const version = (name: string) => `import { tome } from 'arcana-bot';
    export default tome('slow', (t) => {
      t.type('crawl', async ({ guild }) => [await guild.bans.fetch()]);
      t.action('arrive', () => '${name}');
    });`;
  await save({ 'slow.ts': version('old') });
  const hold = faults.hold('GET /guilds/:guild/bans');
  const running = await mod.say('!crawl arrive', { wait: false });
  await hold.reached;
  await save({ 'slow.ts': version('new') });
  hold.release();
  expect((await running.until(/old|new/)).text).toBe('old');
  expect((await mod.say('!crawl arrive')).text).toBe('new');
});

it('lets a copy replace a shipped tome, with the shipped helpers or its own', async () => {
  const { ask, save, watched, pluginsDir } = await open();
  const [, helper] = /from '\.\/(lib\/[\w-]+)\.js'/.exec(shipped('bans.ts'));
  await save({ 'bans.ts': shipped('bans.ts').replace(/type\('bans'/, "type('exiles'") });
  expect(await ask('!exiles count')).toContain('0 bans');

  await save({ [`${helper}.ts`]: `${shipped(`${helper}.ts`)}\nthrow new Error('my own');` });
  expect(await ask('!tomes')).toContain('my own');

  await watched(() => rmSync(join(pluginsDir, 'bans.ts')));
  expect(await ask('!bans count')).toContain('0 bans');
});

it('refuses a whole tome for one word that is taken, naming both tomes', async () => {
  const { ask, save } = await open();
  await save({
    'orchard.ts': `import { tome } from 'arcana-bot';
      export default tome('orchard', (t) => {
        t.type('apples', () => []);
        t.type('arboria', () => [], 'Every tree');
      });`,
  });
  expect(await ask('!tomes')).toMatch(/orchard\.ts:4:.*tome orchard.*"arboria".*tome tree-lore/);
  expect(await ask('!members apples')).toContain("I don't know the word `apples`");
  await ask('!tome unload tree-lore');
  expect(await ask('!tomes')).toContain('**orchard** · 2 words');
});

it("lets only the bot's owner unload, load and reload, and only by name", async () => {
  const { ask, guild } = await open();
  const admin = guild.member('admin', {
    roles: [guild.role('Admin', { permissions: ['Administrator'] })],
  });
  for (const verb of ['load', 'unload', 'reload']) {
    expect(await ask(`!tome ${verb} tree-lore`, admin)).toContain("Only the bot's owner");
  }
  expect(await ask('!tome unload grimoire')).toContain('always loaded');
  expect(await ask('!tome load ../plugins/tree-lore.ts')).toContain('No tome or tome file');
  expect(await ask('!tome unload tree-lore')).toBe('Unloaded tree-lore.');
  expect(await ask('!tomes')).toContain('**tree-lore** · unloaded');
  expect(await ask('!arboria count')).not.toContain('5 trees');
  expect(await ask('!tome load tree-lore')).toBe('Loaded tree-lore.');
  expect(await ask('!tome reload tree-lore')).toBe('Reloaded tree-lore.');
  expect(await ask('!arboria count')).toContain('5 trees');
});
