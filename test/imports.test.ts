import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const root = fileURLToPath(new URL('..', import.meta.url));

/** The order of the table in the architecture page is the rule. */
const folders = [
  ...readFileSync(join(root, 'docs/architecture.md'), 'utf8').matchAll(/^\| `([\w/-]+)` \|/gm),
].map(([, name]) => name);
const layers = folders.filter((name) => !name.includes('/'));

function importsIn(folder: string) {
  return readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .flatMap((name) => {
      const file = join(folder, name);
      const text = readFileSync(join(root, file), 'utf8');
      const statements = /^(?:import|export|\})[^'\n]*from '([^']+)';$|\bimport\('([^']+)'\)/gm;
      return [...text.matchAll(statements)].map(([, fixed, lazy]) => ({ file, of: fixed ?? lazy }));
    });
}

const layerOf = (file: string) => layers.indexOf(relative('src', file).split(sep)[0]);

const roomOf = (file: string) =>
  folders.indexOf(relative('src', file).split(sep).slice(0, 2).join('/'));

const foldersIn = (folder: string) =>
  readdirSync(join(root, 'src', folder)).filter((name) => !name.endsWith('.ts'));

test('the architecture page names every folder of the source', () => {
  const divided = new Set(folders.filter((name) => name.includes('/')).map(dirname));
  const rooms = [...divided].flatMap((name) => foldersIn(name).map((room) => `${name}/${room}`));
  expect(folders.toSorted()).toEqual([...foldersIn('.'), ...rooms].toSorted());
});

test('a room imports only from those above it', () => {
  const upward = importsIn('src').filter(
    ({ file, of }) =>
      of.startsWith('.') && roomOf(file) >= 0 && roomOf(join(dirname(file), of)) > roomOf(file),
  );
  expect(upward).toEqual([]);
});

test('a folder imports only from those above it', () => {
  const upward = importsIn('src').filter(
    ({ file, of }) =>
      of.startsWith('.') && layerOf(file) >= 0 && layerOf(join(dirname(file), of)) > layerOf(file),
  );
  expect(upward).toEqual([]);
});

test('only the adapter and what is below it know discord.js', () => {
  const users = importsIn('src').filter(({ of }) => of === 'discord.js');
  expect(users.length).toBeGreaterThan(0);
  expect(users.filter(({ file }) => layerOf(file) < layers.indexOf('discord'))).toEqual([]);
});

test('the shipped tomes use only the public exports', () => {
  const outside = importsIn('plugins').filter(
    ({ file, of }) => of.startsWith('.') && !join(dirname(file), of).startsWith('plugins'),
  );
  expect(outside).toEqual([]);
});

test('reading text needs no I/O, and loads no library at the start', () => {
  const packages = importsIn('src/text').filter(({ of }) => !of.startsWith('.'));
  expect(new Set(packages.map(({ of }) => of))).toEqual(
    new Set(['discord-api-types/v10', 'node:module', 'node:url']),
  );
});
