import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pino } from 'pino';
import { expect, it } from 'vitest';
import { inspectTomes } from '../../src/app/inspect.js';
import { tome } from '../../src/index.js';
import { ReservedNames } from '../../src/spell/words/names/released-names.js';
import { builtIn } from '../../src/spell/words/tome.js';
import { Vocabulary } from '../../src/spell/words/vocabulary.js';
import { open } from '../authors/open.js';
import { newFolder } from '../store/places.js';
import { saying, source, workshop } from './workshop.js';

const answering = (word: string, text: string) =>
  `t.action('${word}', { params: {}, permission: 'none', answer: () => '${text}' });`;
const file = (name: string, body: string) =>
  `import { tome } from 'arcana-bot'; export default tome('${name}', (t) => { ${body} });`;

it("lets an owner's tome keep any name that is newer than the release", async () => {
  const settings = { pluginsDir: newFolder(), packages: [] };
  const { vocabulary } = await inspectTomes({ settings, logger: pino({ level: 'silent' }) });
  const reserved = new ReservedNames([]);
  const newer = (names: string[], released: { has(name: string): boolean }) =>
    [...new Set(names)].filter((name) => !released.has(name));
  const words = newer(
    vocabulary.definitions.flatMap(({ word, aliases }) => [word, ...aliases]),
    reserved.words,
  );
  const kinds = newer(
    vocabulary.kinds.map(({ name }) => name),
    reserved.kinds,
  );
  const values = newer(
    vocabulary.tomes.flatMap((it) => it.values.map(([name]) => name)),
    reserved.values,
  );
  const tomes = newer(
    vocabulary.tomes.map(({ name }) => name),
    reserved.tomes,
  );
  expect(words).toContain('links');

  const greedy = tome('greedy', (t) => {
    for (const word of words) t.type(word, () => 1);
    for (const kind of kinds) t.kind(kind, { id: String });
    for (const value of values) t.value(value, { description: 'mine', parse: String });
  });
  const all = new Vocabulary([
    ...vocabulary.tomes,
    greedy,
    ...tomes.map((it) => tome(it, () => {})),
  ]);
  for (const word of words) expect(all.lookUp(word).map((it) => it.tome)).toEqual(['greedy']);
  for (const kind of greedy.kinds) expect(all.kind(kind.name)).toBe(kind);
  for (const value of values) expect(all.valueType(value)?.description).toBe('mine');
  for (const name of tomes) expect(all.tome(name)?.builtIn).toBe(false);
  const lost = [...reserved.words.keys()].filter((it) => !all.lookUp(it)[0] && !all.ritual(it));
  expect(lost).toEqual([]);

  const rituals = vocabulary.beside(new Map(words.map((word) => [word, {}])));
  expect(words.flatMap((word) => rituals.lookUp(word))).toEqual([]);
});

it("casts the owner's words, says so, and keeps the rest of the shipped tome", async () => {
  const plugins = newFolder();
  mkdirSync(plugins, { recursive: true });
  const kind = "t.kind('links', { id: String });";
  const words = ['files', 'name-in', 'unless'].map((word) => answering(word, `my ${word}`));
  writeFileSync(join(plugins, 'parts.ts'), file('parts', kind + words.join('')));
  writeFileSync(join(plugins, 'mine.ts'), file('lists', answering('shopping', 'eggs')));
  const { ask, member } = await open({ plugins });

  for (const word of ['files', 'name-in', 'unless'])
    expect(await ask(`!${word}`)).toBe(`my ${word}`);
  await member.say('see https://example.com/a');
  expect(await ask('!messages links domain:example.com count')).toMatch(/^1 /);
  const listed = await ask('!tomes');
  expect(listed).toContain('The tome parts keeps its word `files`');
  expect(listed).toContain('keeps its word `name-in`');
  expect(listed).toContain('keeps its word `unless`');
  expect(listed).toContain('keeps its kind `links`');
  expect(listed).toContain('the newer built-in tome is `arcana-parts`');
  expect(listed).not.toContain('Error');

  expect(await ask('!tome disable lists')).toBe('Disabled lists.');
  expect(await ask('!shopping')).toContain('disabled in this server');
  expect(await ask('!tome disable arcana-lists')).toContain('is always on');
});

it('keeps the meaning of a stored ritual, and of a ward that uses it, in that server alone', async () => {
  const kit = await open();
  const { ask, guild, owner, member } = kit;
  const other = kit.addGuild('Other');
  for (const [name, spell] of [
    ['links', 'has:link'],
    ['name-in', 'members humans count'],
  ]) {
    const ritual = { name, params: [], spell, editorId: owner.id };
    await kit.bot.store.entries.set(guild.id, 'rituals', name, ritual);
  }
  await ask('!ward tidy on:message this links delete');
  await kit.restart();

  expect((await member.say('https://example.com')).to.deleted).toBe(true);
  expect(await ask('!name-in')).toBe(await ask('!members humans count'));
  expect(await ask('!explain messages links')).toContain('has');
  expect(await ask('!tomes')).toContain('This server keeps its ritual `links`');
  expect(await ask('!tomes')).toContain('This server keeps its ritual `name-in`');
  expect(await ask('!ritual links = has:invite')).toContain('Replaced');

  expect(await ask('!tomes', other.owner, other.general)).not.toContain('keeps');
  expect(await ask('!ritual links = has:link', other.owner, other.general)).toContain(
    'a word already',
  );
  expect(await ask('!ritual unless = has:link')).toContain('a word already');
  await ask('!rituals name:links delete');
  expect(await ask('!messages links count')).toContain('link');
});

it('gives up only the kinds that the owner has, and never a released meaning', () => {
  const shipped = builtIn(
    tome('members', (t) => {
      for (const kind of ['members', 'messages']) t.kind(kind, { id: String });
      t.filter('boosting', { kind: ['members', 'messages'], test: () => true });
    }),
  );
  const mine = (kind: string) =>
    tome('mine', (t) => t.filter('boosting', { kind, test: () => true }));
  const meanings = new Vocabulary([shipped, mine('messages')]).lookUp('boosting');
  expect(meanings.map(({ tome, kinds }) => `${tome} ${kinds}`)).toEqual([
    'members members',
    'mine messages',
  ]);
  expect(() => new Vocabulary([shipped, mine('members')])).toThrow('has it already');
});

it("keeps a built-in action and ritual off the owner's word", () => {
  const shipped = builtIn(
    tome('notices', (t) => {
      t.refinement('banner', { value: 'text' });
      t.action('post', { refinements: ['banner'], params: {}, answer: () => '' });
      t.ritual('hello', 'post banner:Hello');
    }),
  );
  const mine = tome('mine', (t) => t.refinement('banner', { value: 'number' }));
  const vocabulary = new Vocabulary([shipped, mine]);
  expect(vocabulary.lookUp('post')[0].spec.refinements).toEqual([]);
  expect(vocabulary.ritual('hello')).toBeUndefined();
});

it('loads a namesake beside a newer shipped file, and a copy in its place', async () => {
  const shop = await workshop({
    'shipped/shipped.json': '["cards.ts"]',
    'shipped/cards.ts': saying('cards', 'card', 'badge', 'frame'),
    'plugins/cards.ts': saying('cards', 'card', 'deal'),
  });
  expect(shop.words()).toEqual(['badge', 'card', 'deal', 'frame']);
  expect(shop.states()).toEqual({ 'arcana-cards': 'loaded', cards: 'loaded' });

  await shop.save({ 'plugins/cards.ts': saying('my-cards', 'card', 'badge') });
  expect(shop.words()).toEqual(['badge', 'card']);
  expect(shop.states()).toEqual({ cards: 'replaced', 'my-cards': 'loaded' });

  await shop.remove('plugins/cards.ts');
  expect(shop.words()).toEqual(['badge', 'card', 'frame']);
  expect(shop.states()).toEqual({ cards: 'loaded' });
});

it("tells an owner's files from the shipped ones in a clone, where they share a folder", async () => {
  const shop = await workshop({
    'shipped/shipped.json': '["cards.ts"]',
    'shipped/cards.ts': saying('cards', 'card', 'badge'),
    'shipped/poker.ts': source('poker', "t.type('card', () => 'ace');"),
  });
  const folder = shop.path('shipped');
  const clone = await workshop({}, { shippedDir: folder, pluginsDir: folder });
  expect(clone.states()).toEqual({ cards: 'loaded', poker: 'loaded' });
  expect(clone.registry.vocabulary.lookUp('card').map((it) => it.tome)).toEqual(['poker']);
});
