import type { GuildMember } from 'discord.js';
import { timestamp } from '../../spell/syntax/text.js';
import type { ItemCard } from '../../spell/words/card.js';
import type { Context } from '../../spell/words/context.js';
import { RECENT, shareOf } from './view.js';

/** What a member's card says of their messages. */
export async function activityOf(member: GuildMember, call: Context): Promise<ItemCard['facts']> {
  const { cast, now } = call;
  // A log shows a card at each join, and must keep up with a raid.
  if (!cast.activity || member.user.bot || call.event?.name === 'join') return {};
  const { since } = await cast.activity.watch(now);
  const { messages, lastAt } = await shareOf(call, member.id);
  const span = since > now - RECENT ? `since ${timestamp(since, 'f')}` : 'in 30 days';
  return {
    Messages: `${messages.toLocaleString('en')} ${span}`,
    'Last message': lastAt !== undefined && timestamp(lastAt),
  };
}
