import type { CompleterResult } from 'node:readline';
import type { Chat } from './chat.js';
import { COMMANDS } from './commands.js';
import { namesIn, withMentions } from './mentions.js';

/** The words that fit the end of `line`, and the part of it that they replace. */
export async function complete(chat: Chat, line: string): Promise<CompleterResult> {
  const { kit, person, channel, prefix } = chat;
  const fitting = (words: string[], start: string): CompleterResult => [
    [...new Set(words)].filter((word) => word.toLowerCase().startsWith(start.toLowerCase())),
    start,
  ];
  if (/^\/\S*$/.test(line)) {
    const registered = kit.server.world.commands.map(({ name }) => name);
    const names = [...Object.keys(COMMANDS), ...registered, 'quit'];
    return fitting(
      names.map((name) => `/${name}`),
      line,
    );
  }
  const names = namesIn(kit.guild.model).map(([name]) => name);
  const [mention] = /[@#][^\s@#,]*$/.exec(line) ?? [];
  if (mention) return fitting(names, mention);

  const [, sign, bare = ''] = /^\/(as|in) +(\S*)$/.exec(line) ?? [];
  if (sign) {
    const wanted = names.filter((name) => name.startsWith(sign === 'as' ? '@' : '#'));
    return fitting(
      wanted.map((name) => name.slice(1)),
      bare,
    );
  }
  const trigger = line.startsWith(prefix) ? prefix : /^\/\w+ /.exec(line)?.[0];
  if (!trigger) return [[], line];
  const spell = line.slice(trigger.length);
  const words = await kit.bot.complete(withMentions(spell, kit.guild.model), person.id, channel.id);
  return fitting(words, spell.split(/\s/).at(-1) ?? '');
}
