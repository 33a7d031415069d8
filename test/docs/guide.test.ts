import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { FIELDS } from '../../src/spell/declare/field-checks.js';
import { project, root, tsc } from '../authors/compiler.js';
import { open } from '../authors/open.js';
import { textOf, writeGuide } from './pages.js';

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
  expect(node('--test-reporter=tap', 'plugins/badges.test.mjs')).toContain('# pass 1');
});

it('has tomes that do what it says', async () => {
  const { ask, guild, member } = await open({ plugins: join(guideProject(), 'plugins') });
  const [ada, newcomer] = [guild.member('ada'), guild.member('bob7', { joined: '1h' })];
  expect(await ask('!members numbered')).toMatch(/1 member.*bob7/s);

  await ask('!config kudos points 5');
  expect(await ask(`!${ada} ${member} praise doubly`, member)).toMatch(/Praised 1.*that is you/s);
  await ask(`!${newcomer} praise`, member);
  expect(await ask(`!${ada} praise`, newcomer)).toContain('here a day');
  expect(await ask('!podium')).toMatch(new RegExp(`${ada} has 10 points.*${newcomer} has 5`, 's'));
  await ada.leave();
  expect((await member.say('!scores export as:csv')).files[0].text).not.toContain(ada.id);
});

it('names every field that an author can write, and every export', async () => {
  const internal = ['standsFor', 'undoes'];
  const names = [...Object.values(FIELDS).flat(), ...Object.keys(await import('arcana-bot'))];
  const code = textOf('docs/tomes.md')
    .split('## Reference')[1]
    .replace(/```.*?```/gs, '');
  const named = code.match(/`.+?`/g).join(' ').split(/\W+/);
  expect(names.filter((name) => ![...named, ...internal].includes(name))).toEqual([]);
});
