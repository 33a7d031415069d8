import { type GuildMember, Role } from 'discord.js';

export interface Ping {
  /** Put it before the text. */
  readonly mention: string;
  readonly allowedMentions: { parse: 'everyone'[]; users?: string[]; roles?: string[] };
}

export const NO_PING: Ping = { mention: '', allowedMentions: { parse: [] } };

export function pingOf(audience: Role | GuildMember): Ping {
  const mention = `${audience} `;
  if (!(audience instanceof Role))
    return { mention, allowedMentions: { parse: [], users: [audience.id] } };
  const isEveryone = audience.id === audience.guild.id;
  return {
    mention,
    allowedMentions: isEveryone ? { parse: ['everyone'] } : { parse: [], roles: [audience.id] },
  };
}
