import type { Guild } from '../server/model/guild.js';

/** A value in backticks arrives byte for byte, so it is matched only to be passed over. */
const CODE_OR_SIGN = /`[^`]*`|(?<![\p{L}\p{N}<\\/])[@#]/gu;
const GOES_ON = /^[\p{L}\p{N}_-]/u;

/** Each `@name` and `#channel` of a server, with the mention that it stands for. */
export function namesIn(guild: Guild): [name: string, mention: string][] {
  const roles = [...guild.roles.values()].filter((role) => role !== guild.everyone);
  const users = [...guild.world.users.values()];
  return [
    ...users.map(({ name, id }): [string, string] => [`@${name}`, `<@${id}>`]),
    ...roles.map((role): [string, string] => [`@${role.name}`, String(role)]),
    ...guild.channelsAndThreads.map((one): [string, string] => [`#${one.name}`, String(one)]),
  ];
}

interface TypedMention {
  index: number;
  name: string;
  mention: string;
}

/** The names in a line that Discord's client would turn into mentions. The longest that fits wins. */
export function mentionsIn(line: string, guild: Guild): TypedMention[] {
  const names = namesIn(guild).sort(([a], [b]) => b.length - a.length);
  const mentions: TypedMention[] = [];
  let done = 0;
  for (const { index } of line.matchAll(CODE_OR_SIGN)) {
    const rest = line.slice(index);
    const found = names.find(
      ([name]) =>
        rest.slice(0, name.length).toLowerCase() === name.toLowerCase() &&
        !GOES_ON.test(rest.slice(name.length)),
    );
    if (!found || index < done) continue;
    mentions.push({ index, name: found[0], mention: found[1] });
    done = index + found[0].length;
  }
  return mentions;
}

export function withMentions(line: string, guild: Guild): string {
  return mentionsIn(line, guild).reduceRight(
    (text, { index, name, mention }) =>
      text.slice(0, index) + mention + text.slice(index + name.length),
    line,
  );
}
