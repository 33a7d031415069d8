import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from '../authors/compiler.js';

const FENCE = /^ *```.*\n([\s\S]*?)^ *```/gm;

export const PAGES = [
  ...readdirSync(root).filter((name) => name === 'README.md'),
  ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'));

export const textOf = (page: string) => readFileSync(join(root, page), 'utf8');
export const blocksOf = (text: string) => [...text.matchAll(FENCE)].map(([, block]) => block);
export const proseOf = (text: string) => text.replace(FENCE, '');

/** Writes each code block of the guide that begins with a file's name, and returns the names. */
export function writeGuide(folder: string): string[] {
  return blocksOf(textOf('docs/tomes.md'))
    .map((block) => {
      const name = /^\/\/ (\S+)\n/.exec(block)?.[1];
      if (!name) return undefined;
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), block);
      return name;
    })
    .filter(Boolean);
}
