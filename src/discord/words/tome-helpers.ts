import type { GuildBasedChannel, GuildMember, PermissionsString } from 'discord.js';
import { parseValue } from '../../spell/read/values/bind.js';
import { Refusal } from '../../spell/syntax/errors.js';
import type { ActionCall, AnyCall, Call, Options } from '../../spell/words/call.js';
import type { Context } from '../../spell/words/context.js';
import type { Values, ValueType } from '../../spell/words/values.js';
import type { Ping } from '../server/pings.js';
import { NO_PING } from '../server/pings.js';
import { serverOf } from '../server/server-view.js';

/** Every member, oldest first. The list is fetched once, and kept up from then on. */
export function allMembers(call: Context): Promise<readonly GuildMember[]> {
  const server = serverOf(call);
  if (!server.hasIntent('GuildMembers')) {
    throw new Refusal('The member list needs the Server Members intent, which I do not have.');
  }
  return server.surroundings.memberLists.all(server.guild);
}

/** Members by id, in few requests. One who is not in the server has an id and no roles. */
export function findMembers(call: Context, ids: readonly string[]): Promise<GuildMember[]> {
  const { surroundings, guild } = serverOf(call);
  return surroundings.memberLists.find(guild, ids);
}

/**
 * Whether the caster, or the bot, holds a permission, with timeouts and threads accounted for.
 * In a ritual, its editor must hold it too.
 */
export function holds(
  call: Context,
  who: 'caster' | 'bot',
  permission: PermissionsString,
  channel?: { readonly id: string },
): boolean {
  const actor = serverOf(call)[(call as Partial<ActionCall>).isOwed ? 'bot' : who];
  return actor.lacks([permission], channel?.id).length === 0;
}

/** The ping that `notify:` asked for. Throws a `Refusal` if the caster could not ping them there. */
export function pingIn(
  call: Context & { readonly options: Options },
  channel: GuildBasedChannel,
): Ping {
  const { notify } = call.options;
  const ping = notify ? serverOf(call).ping(notify, channel.id) : NO_PING;
  if (ping) return ping;
  throw new Refusal(`To ping that role in ${channel}, you and I need Mention Everyone.`);
}

/** Reads text as a named value type, for a value type of your own that builds on it. */
export function parseAs<Name extends keyof Values>(
  name: Name,
  text: string,
  call: Call,
): Promise<Values[Name]> {
  const type = call.cast.vocabulary.valueType(name) as ValueType;
  return parseValue({ text, quoted: true }, type, call as AnyCall) as Promise<Values[Name]>;
}
