import { readFile, stat, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, resolve } from 'node:path';
import { FILE_SIZE_LIMIT } from '../server/model/interaction.js';
import type { Chat } from './chat.js';

/** A path as a shell takes it, or as a terminal writes one that is dropped on it. */
const PATH_AND_TEXT = /^(?:"(.+?)"|'(.+?)'|((?:\\ |\S)+))\s*(.*)$/s;

/** Sends a message with a file from this computer. */
export async function attach(chat: Chat, line: string): Promise<void> {
  const [, double, single, bare = '', text = ''] = PATH_AND_TEXT.exec(line) ?? [];
  const typed = double ?? single ?? bare.replaceAll('\\ ', ' ');
  const path = resolve(typed.replace(/^~(?=[\\/])/, homedir));
  const found = await stat(path).catch(() => undefined);
  if (!found?.isFile()) throw new Error(`There is no file ${path}. Quote a path that has spaces.`);
  if (found.size > FILE_SIZE_LIMIT)
    throw new Error(`A file has at most ${FILE_SIZE_LIMIT / 2 ** 20} MB.`);
  await chat.say(text, { files: { [basename(path)]: await readFile(path) } });
}

/** Writes a file of the bot's to the working folder, and never over one that is there. */
export async function save({ feed, screen }: Chat, name: string): Promise<void> {
  const file = feed.file(name);
  const path = resolve(basename(file.name));
  await writeFile(path, file.data, { flag: 'wx' }).catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'EEXIST' ? new Error(`${path} exists already. Move it first.`) : error;
  });
  screen.note(`Saved ${path}.`);
}
