import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newFolder } from '../store/places.js';
import { arcana } from './built.js';

test('--help lists the commands and --version is that of the package, whatever .env holds', async () => {
  const cwd = newFolder();
  writeFileSync(join(cwd, '.env'), 'ARCANA_PREFIX=#');
  const help = await arcana(['backup', '--help'], { cwd });
  expect(help).toMatchObject({ status: 0, stderr: '' });
  expect(help.stdout).toMatch(/run.*practice.*doctor.*new NAME.*check.*backup FILE.*restore FILE/s);
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(await arcana(['--version'], { cwd })).toMatchObject({ status: 0, stdout: `${version}\n` });
});

test.each([
  [['practise'], 'There is no command practise. Did you mean practice?'],
  [['constructor'], 'There is no command constructor.'],
  [['run', '--token=secret'], 'There is no option --token.'],
  [['restore', 'b', '--replace=no'], '--replace takes no value.'],
  [['new', 'a', '--replace'], 'Only backup and restore take --replace.'],
  [['backup'], 'Type it as: arcana backup FILE'],
  [['new', 'my', 'tome'], 'Type it as: arcana new NAME'],
])('%j is refused', async (args, sentence) => {
  const stderr = `${sentence}\nSee arcana --help.\n`;
  expect(await arcana(args)).toMatchObject({ status: 2, stdout: '', stderr });
});

test('with no command and no token it practises, and says so', async () => {
  const input = '!grimoire gorgal\n!members humans count\n';
  const { status, stdout } = await arcana([], { input });
  expect(stdout).toMatch(/^DISCORD_TOKEN is not set.*gorgal \(action\).*humans count\n.*\d/s);
  expect(status).toBe(0);
});
