import { readFile } from 'node:fs/promises';
import { ChannelType } from 'discord.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { normalise } from '../../spell/syntax/scanner.js';
import { code, listed } from '../../spell/syntax/text.js';
import type { Call } from '../../spell/words/call.js';
import type { ValueType } from '../../spell/words/values.js';
import { type Line, readBook } from './book-text.js';

/** In the order in which `setup` offers them. */
export const BOOKS = ['spam', 'scams', 'raids', 'rogue', 'logs', 'ladder', 'welcome'];

/** The books spare the roles of this list. */
export const STAFF = 'staff-roles';

export interface ShippedBook {
  readonly name: string;
  /** Its first comment. */
  readonly about: string;
  readonly lines: readonly Line[];
  readonly wards: readonly string[];
}

export const bookNames: ValueType<string[]> = {
  description: `one or more of ${listed(BOOKS, 'and')}`,
  keywords: BOOKS,
  keepsCommas: true,
  parse(text) {
    const names = [...new Set(text.split(',').map(normalise))];
    return names.every((name) => BOOKS.includes(name)) ? names : undefined;
  },
};

export async function shippedBook(name: string): Promise<ShippedBook> {
  const text = await readFile(new URL(`../../../books/${name}.book`, import.meta.url), 'utf8');
  const lines = readBook(text, []);
  const wards = lines.flatMap(({ spell }) => /^ward (\S+)/.exec(spell)?.[1] ?? []);
  return { name, about: /^\/\/ (.*)/.exec(text)?.[1] ?? name, lines, wards };
}

/** The books as one, with this server's channels in place of `#mod-log` and `#general`. */
export async function shippedLines(call: Call, names: readonly string[]): Promise<Line[]> {
  const { prefix, logChannelId } = call.cast.setup;
  const lines = (await Promise.all(names.map(shippedBook))).flatMap((book) => book.lines);
  if (!logChannelId && lines.some(({ spell }) => spell.includes('#mod-log'))) {
    throw new Refusal(`That needs a log channel. Pick one with ${code(`${prefix}setup`)}.`);
  }
  return lines.map(({ spell }, at) => ({
    number: at + 1,
    spell: spell
      .replaceAll('#mod-log', `<#${logChannelId}>`)
      .replaceAll('#general', `<#${welcomeChannelId(call)}>`),
  }));
}

/** Where Discord greets newcomers, or else #general, or else the first channel that all can read. */
function welcomeChannelId({ guild, cast: { server } }: Call): string {
  const open = guild.channels.cache
    .filter((it) => it.type === ChannelType.GuildText)
    .filter(({ id }) => server.isPublic(id) && server.mayPostIn(id))
    .sort((a, b) => a.rawPosition - b.rawPosition);
  const best = open.get(guild.systemChannelId ?? '') ?? open.find((it) => it.name === 'general');
  return (best ?? open.first())?.id ?? server.channelId;
}
