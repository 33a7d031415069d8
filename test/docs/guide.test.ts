import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { FIELDS } from '../../src/spell/declare/field-checks.js';
import { project, root, tsc } from '../authors/compiler.js';
import { open } from '../authors/open.js';
import { proseOf, textOf, writeGuide } from './pages.js';

function guideProject(): string {
  const folder = project({}, ['plugins']);
  writeGuide(folder);
  return folder;
}

it('compiles', () => {
  expect(tsc('-p', guideProject(), '--noEmit')).toBe('');
});

it('runs its programs as they are written', () => {
  const cwd = guideProject();
  const env = {
    TSX_TSCONFIG_PATH: join(root, 'tsconfig.json'),
    XDG_CACHE_HOME: process.env.XDG_CACHE_HOME,
  };
  const node = (...args: string[]) =>
    execFileSync(process.execPath, ['--import', 'tsx', ...args], { cwd, env, encoding: 'utf8' });
  expect(node('orchard.mjs')).toBe('cider of 2 apples\n');
  for (const test of ['plugins/game-night.test.mjs', 'stickers.test.mjs'])
    expect(node('--test-reporter=tap', test)).toContain('# pass 1');
});

it('has a game night that does what it says', async () => {
  const { ask, mod, member } = await open({ plugins: join(guideProject(), 'plugins') });
  expect(await ask('!d20', member)).toMatch(/^🎲 \d+$/);
  expect(await ask(`!${mod} sign-up`, member)).toContain('they must do it themselves');

  const sheet = await member.say('!game-night');
  const report = await sheet.press('I am in');
  expect((await sheet.press('Who is coming?')).text).toMatch(/1 member.*member/s);
  await report.press('Undo');
  expect(await ask('!members playing count')).toBe('0 members');

  const pick = async (by) =>
    (await (await sheet.press('Pick a game', by)).submit({ Game: 'Go, 9 by 9' })).text;
  expect(await pick(member)).toContain('Manage Messages');
  await pick(mod);
  expect(await ask('!game-night')).toBe('Game night\nGo, 9 by 9');
});

it('has tomes in the reference that do what it says', async () => {
  const { ask, guild, owner, member } = await open({ plugins: join(guideProject(), 'plugins') });
  const [ada, newcomer] = [guild.member('ada'), guild.member('bob', { joined: '1h' })];
  guild.role('Regular');
  await ask('!config kudos points 5');
  await ask('!ward famous on:praise this where:kudos>=10 grant:Regular');
  expect(await ask(`!${ada} ${member} praise doubly`, member)).toMatch(/Praised 1.*that is you/s);
  await ask(`!${newcomer} praise`, member);
  expect([ada.roles, newcomer.roles]).toEqual([['Regular'], []]);
  expect(await ask(`!${ada} praise`, newcomer)).toContain('here a day');
  expect(await ask('!podium')).toMatch(new RegExp(`${ada} has 10 points.*${newcomer} has 5`, 's'));
  await ada.leave();
  expect((await member.say('!scores export as:csv')).files[0].text).not.toContain(ada.id);

  const panel = await owner.say('!panel');
  await panel.pick('Time out', [member, newcomer]);
  await panel.select('1m');
  expect([member.timedOut, newcomer.timedOut, guild.general.slowmode]).toEqual([true, true, 60]);
});

it('names every field that an author can write, and every export, types too', () => {
  const internal = 'undoes condition tellsOf comparesMembers targets topic'.split(' ');
  const lists = textOf('src/index.ts').match(/(?<=^export (type )?\{)[^}]+/gm);
  const exported = lists.flatMap((list) =>
    list.split(',').map((it) => it.trim().split(' ').at(-1)),
  );
  const code = proseOf(textOf('docs/tome-reference.md')).match(/`.+?`/g);
  const named = new Set([...code.join(' ').split(/\W+/), ...internal]);
  const names = [...Object.values(FIELDS).flat(), ...exported];
  expect(exported).toEqual(expect.arrayContaining(['tome', 'ItemCard']));
  expect(names.filter((name) => !named.has(name))).toEqual([]);
});
