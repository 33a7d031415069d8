import { renameSync, rmSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { eventually, saying, source, workshop } from './workshop.js';

const wordFrom = (helper: string) =>
  source('a', 't.type(word, () => 1);', `import { word } from '${helper}';`);
const exporting = (word: string) => `export const word = '${word}';`;

describe('watching', () => {
  test('a file is added, saved, replaced, renamed and deleted', async () => {
    const { write, path, seesWords, registry } = await workshop({});
    write({ 'plugins/a.ts': saying('a', 'one') });
    await seesWords('one');
    const snapshot = registry.vocabulary;
    write({ 'plugins/a.ts': saying('a', 'two') });
    await seesWords('two');
    expect(snapshot.tomes[0]?.definitions[0]?.word).toBe('one');
    write({ 'plugins/a.ts.tmp': saying('a', 'three') });
    renameSync(path('plugins/a.ts.tmp'), path('plugins/a.ts'));
    await seesWords('three');
    renameSync(path('plugins/a.ts'), path('plugins/b.ts'));
    await eventually(() => registry.list()).toMatchObject([
      { file: path('plugins/b.ts'), state: 'loaded' },
    ]);
    rmSync(path('plugins/b.ts'));
    await seesWords();
  });

  test('the folder is deleted and made again', async () => {
    const { write, path, seesWords } = await workshop({ 'plugins/a.ts': saying('a', 'one') });
    rmSync(path('plugins'), { recursive: true });
    write({ 'plugins/a.ts': saying('a', 'two') });
    await seesWords('two');
    write({ 'plugins/a.ts': saying('a', 'three') });
    await seesWords('three');
  });

  test('a helper outside the folder is followed while missing, broken and mended', async () => {
    const { write, seesWords, entry, path } = await workshop({
      'plugins/a.ts': wordFrom('../lib/deep/word.js'),
    });
    expect(entry('a')).toMatchObject({ state: 'failed', fault: { line: 2 } });
    write({ 'lib/deep/word.ts': '\nexport const = ;' });
    await eventually(() => entry('a')?.fault).toMatchObject({
      file: path('lib/deep/word.ts'),
      line: 2,
    });
    write({ 'lib/deep/word.ts': exporting('one') });
    await seesWords('one');
    write({ 'lib/deep/word.ts': exporting('two') });
    await seesWords('two');
  });

  test('a linked folder is followed', async () => {
    const { write, path, seesWords, states } = await workshop({
      'elsewhere/a.ts': wordFrom('./word.js'),
      'elsewhere/word.ts': exporting('one'),
    });
    symlinkSync(path('elsewhere'), path('plugins'), 'junction');
    await seesWords('one');
    write({ 'elsewhere/word.ts': exporting('two') });
    await seesWords('two');
    expect(states()).toEqual({ a: 'loaded' });
  });
});

describe('which files are tomes', () => {
  test('a file replaces the shipped one of its name until it is deleted', async () => {
    const { save, remove, words } = await workshop({ 'shipped/a.ts': saying('a', 'shipped') });
    await save({ 'plugins/a.js': 'broken(' });
    expect(words()).toEqual(['shipped']);
    await save({ 'plugins/a.js': saying('a', 'mine') });
    expect(words()).toEqual(['mine']);
    await remove('plugins/a.js');
    expect(words()).toEqual(['shipped']);
  });

  test('the two folders may be one', async () => {
    const { path } = await workshop({ 'both/a.ts': saying('a', 'one') });
    const { states } = await workshop({}, { shippedDir: path('both'), pluginsDir: path('both') });
    expect(states()).toEqual({ a: 'loaded' });
  });

  test('helpers are passed over, and any other file with no tome is a fault', async () => {
    const ignored = [
      '_a.ts',
      '.a.ts',
      'a.test.ts',
      'a.d.ts',
      'a.ts~',
      '#a.ts#',
      'sub/b.ts',
      'a.md',
    ];
    const { states, entry } = await workshop({
      ...Object.fromEntries(ignored.map((name) => [`plugins/${name}`, 'broken('])),
      'plugins/a.ts': `import type { T } from './types.js';${wordFrom('./word.js')}`,
      'plugins/word.ts': exporting('one'),
      'plugins/types.ts': 'export type T = 1;',
      'plugins/stray.ts': exporting('two'),
    });
    expect(states()).toEqual({ a: 'loaded', stray: 'failed' });
    expect(entry('stray')?.fault?.message).toContain('exports no tome');
  });

  test('one named export or a CommonJS export will do, but two will not', async () => {
    const { states } = await workshop({
      'plugins/a.mts': saying('a').replace('export default', 'export const a ='),
      'plugins/b.cjs': "module.exports = require('arcana-bot').tome('b', () => {});",
      'plugins/c.ts': `import { tome } from 'arcana-bot';
        export const c = tome('c', () => {}), d = tome('d', () => {});`,
    });
    expect(states()).toEqual({ a: 'loaded', b: 'loaded', c: 'failed' });
  });

  test('files saved on Windows load as clean ones', async () => {
    const windows = (name: string) => source(name, 'note(`é\n`);').replaceAll('\n', '\r\n');
    const { notes, entry } = await workshop({
      'plugins/a.ts': `\uFEFF${windows('a')}`,
      'plugins/b.ts': Buffer.from(`\uFEFF${windows('b')}`, 'utf16le'),
      'plugins/c.ts': Buffer.from(windows('c'), 'utf16le').swap16(),
      'plugins/d.ts': Buffer.from(windows('d'), 'latin1'),
    });
    expect(notes).toEqual(['é\n', 'é\n', 'é\n']);
    expect(entry('d')?.fault).toMatchObject({ line: 4, message: expect.stringContaining('UTF-8') });
  });
});

describe('imports', () => {
  const packages = {
    'node_modules/modern/package.json': '{"type":"module","exports":{"import":"./main.js"}}',
    'node_modules/modern/main.js': "await 0; export default 'main'; export const part = 'part';",
    'node_modules/classic/index.js': "module.exports = () => 'classic';",
    'node_modules/touchy/index.js': "throw new Error('loaded');",
    'package.json': '{"type":"module"}',
    'tsconfig.json': '{"compilerOptions":{"paths":{"arcana-bot":["./nowhere.ts"]}}}',
  };

  test("packages of both kinds, Node's modules and the bot's own packages", async () => {
    const imports = `import main, { part } from 'modern'; import classic from 'classic';
      import path from 'node:path'; import { stringify } from 'csv-stringify/sync';`;
    const body = "note([main, part, classic(), path.extname('a.b'), stringify([[1, 2]])]);";
    const { notes } = await workshop({ ...packages, 'plugins/a.ts': source('a', body, imports) });
    expect(notes).toEqual([['main', 'part', 'classic', '.b', '1,2\n']]);
  });

  test('a lazy import waits until it is asked for', async () => {
    const { notes, events, states } = await workshop({
      ...packages,
      'plugins/a.ts': source(
        'a',
        `t.on('one', async () => note((await import('modern')).default));
         t.on('two', () => import('touchy'));`,
      ),
    });
    expect(states()).toEqual({ a: 'loaded' });
    events.emit('one');
    await eventually(() => notes).toEqual(['main']);
  });

  test('each file has its own import.meta', async () => {
    const { notes, path } = await workshop({
      'plugins/a.ts': source('a', 'note(import.meta.filename);', "import './lib/b.js';"),
      'plugins/lib/b.ts': "import { note } from 'probe'; note(import.meta.filename);",
    });
    expect(notes).toEqual([path('plugins/lib/b.ts'), path('plugins/a.ts')]);
  });
});
