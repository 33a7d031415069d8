import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { project, root, tsc } from './compiler.js';

it('builds declarations against which the shipped tomes and the type checks compile', () => {
  // With no paths, `arcana-bot` is found through the exports of package.json.
  const folder = project({ paths: {}, skipLibCheck: false }, ['plugins', 'examples']);
  for (const name of ['package.json', 'plugins', 'examples']) {
    cpSync(join(root, name), join(folder, name), { recursive: true });
  }
  const dist = join(folder, 'dist');
  const build = ['--outDir', dist, '--emitDeclarationOnly', '--noCheck'];
  expect(tsc('-p', join(root, 'tsconfig.build.json'), ...build)).toBe('');

  const complaints = tsc('-p', folder, '--noEmit').split('\n');
  expect(complaints.filter((line) => /^\S/.test(line) && !line.includes('node_modules'))).toEqual(
    [],
  );

  const code = (file: string) =>
    readFileSync(join(dist, file), 'utf8').replace(/\/\*.*?\*\/|'.*?'|".*?"/gs, '');
  const files = readdirSync(dist, { recursive: true }).filter((file) => file.endsWith('.d.ts'));
  expect(files.filter((file) => /\bany\b(?!\??[:(])/.test(code(file)))).toEqual([]);
  expect(code('bot/run/cast.d.ts')).not.toContain('readonly cast: Cast');
}, 180_000);

it('exports these values and no others', async () => {
  expect(
    Object.keys(await import('arcana-bot'))
      .sort()
      .join(' '),
  ).toBe(
    'Definition Demon Domains Phrases Refusal SpellError TomeError Words allMembers counted escapeText fieldOfThis findMembers ' +
      'fold history holds inSlices inWard offerControls parseAs pingIn readMessage searchHistory selection sortBy timestamp tome warningsOnRecord writerOf writersSince',
  );
});
