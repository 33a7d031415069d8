import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { loadEnv } from '../../src/app/settings/env-file.js';
import { SetupError } from '../../src/app/settings/settings.js';

function folderWith(content?: string | Buffer): string {
  const folder = mkdtempSync(join(tmpdir(), 'arcana-env-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  if (content) writeFileSync(join(folder, '.env'), content);
  return folder;
}

const clean = 'A=1\n# note\nB="§ ü"\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test('the real environment wins, even when empty, and receives the rest', () => {
  const env = { A: '' };
  expect(loadEnv(folderWith(clean), env)).toBe(env);
  expect(env).toEqual({ A: '', B: '§ ü' });
});

test('no file, or a folder in its place, adds nothing', () => {
  const folder = folderWith();
  expect(loadEnv(folder, {})).toEqual({});
  mkdirSync(join(folder, '.env'));
  expect(loadEnv(folder, {})).toEqual({});
});

test.each([
  ['a byte-order mark', `\uFEFF${clean}`],
  ['CRLF', clean.replaceAll('\n', '\r\n')],
  ['UTF-16 LE', utf16(`\uFEFF${clean}`)],
  ['UTF-16 BE', utf16(`\uFEFF${clean}`).swap16()],
  ['unmarked UTF-16 LE', utf16(clean)],
  ['unmarked UTF-16 BE', utf16(clean).swap16()],
])('a file with %s reads as the clean one', (_, content) => {
  expect(loadEnv(folderWith(content), {})).toEqual({ A: '1', B: '§ ü' });
});

test.each([
  ['a code page', Buffer.from(clean, 'latin1')],
  ['UTF-16 appended to UTF-8', Buffer.concat([Buffer.from('A=1\n\n'), utf16('B=2\n')])],
])('%s is refused with the line', (_, content) => {
  expect(() => loadEnv(folderWith(content), {})).toThrow(/as UTF-8: line 3/);
});

test.each(['P=#', 'P = #', 'P=#!', 'P=# the prefix', 'export P=secret#more'])(
  '%s is refused rather than cut short',
  (line) => {
    const load = () => loadEnv(folderWith(`A=1\n${line}\n`), {});
    expect(load).toThrow(SetupError);
    expect(load).toThrow(/value of P in quotes on line 2/);
    expect(load).not.toThrow('secret');
  },
);

test.each([
  ['P="#"', '#'],
  ["P='a#b' # note", 'a#b'],
  ['P=! # note', '!'],
  ['P= # note', ''],
])('%s is read', (line, value) => expect(loadEnv(folderWith(line), {})).toEqual({ P: value }));
