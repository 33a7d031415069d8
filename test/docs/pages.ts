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

/**
 * Writes each code block that begins with a file's name, as a reader of the guide and the reference
 * would. "More of" a file goes before its last line.
 */
export function writeGuide(folder: string): void {
  for (const block of blocksOf(textOf('docs/tomes.md') + textOf('docs/tome-reference.md'))) {
    const [, more, name] = /^\/\/ (More of )?(\S+)\n/.exec(block) ?? [];
    if (!name) continue;
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    const text = more && readFileSync(path, 'utf8').replace(/.*\n$/, (last) => block + last);
    writeFileSync(path, text || block);
  }
}
