import type { GuildMember, Message } from 'discord.js';
import { unwrap } from '../../spell/syntax/scanner.js';
import type { Awaitable } from '../../spell/words/context.js';
import type { Surroundings } from '../client/surroundings.js';
import { MemberActor } from './access.js';

/** What the bot posts for `say` has none of these marks. */
function isAnswer({ flags, reference, interactionMetadata }: Message): boolean {
  return (
    flags.any(['SuppressEmbeds', 'SuppressNotifications']) ||
    Boolean(reference ?? interactionMetadata)
  );
}

/** Whether this is an answer of the bot, or a spell of someone who may manage messages. */
export function isConversation(
  { client, clock, memberLists }: Surroundings,
  message: Message,
  prefix: string,
  isSpell: (text: string) => boolean,
): Awaitable<boolean> {
  const { author, content, guild, channelId } = message;
  if (!guild || message.partial) return false;
  if (author.id === client.user?.id) return isAnswer(message);
  const call =
    content.startsWith('<@') && new RegExp(`^<@!?${client.user?.id}>[,:]?`).exec(content);
  const trigger = call ? call[0] : prefix;
  if (author.bot || content.slice(0, trigger.length).toLowerCase() !== trigger.toLowerCase())
    return false;
  const rest = content.slice(trigger.length).trim();
  if (!isSpell(unwrap(call && rest.startsWith(prefix) ? rest.slice(prefix.length) : rest)))
    return false;
  const isStaff = (member?: GuildMember) =>
    member !== undefined &&
    new MemberActor(member, clock.now(), channelId).lacks(['ManageMessages'], channelId).length ===
      0;
  if (message.member) return isStaff(message.member);
  return memberLists.find(guild, [author.id]).then(([member]) => isStaff(member));
}
