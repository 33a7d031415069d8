import { type GuildTextBasedChannel, Status } from 'discord.js';
import { isModerator } from '../../bot/model/moderators.js';
import { Refusal } from '../../spell/syntax/errors.js';
import type { Context } from '../../spell/words/context.js';
import { type Gap, timeOfId, type Watch } from '../../store/activity/watch.js';
import { describeWatch, hiddenFrom } from '../activity/view.js';
import { history } from './history.js';
import { writerOf } from './writer.js';

/**
 * Who has written since that time. The bot's counts tell, and for any time that it did not watch,
 * the history of these channels does. If that is over `most` messages the spell is refused, as a
 * part of it would make active members look silent.
 */
export async function writersSince(
  call: Context,
  since: number,
  channels: readonly GuildTextBasedChannel[],
  most: number,
): Promise<{ has(memberId: string): boolean }> {
  const { cast, now, guild } = call;
  if (guild.shard.status !== Status.Ready) {
    throw new Refusal('I am cut off from Discord just now, so I cannot tell who has written.');
  }
  const { activity } = cast;
  const watch = await activity?.save(now);
  const gaps = watch ? unwatched(watch, since, now, channels) : [[since, now] as const];
  const ids = new Set([call.caster.id]);
  // With no gap this reads nothing, and still tells of the channels that are closed to the bot.
  for (const [from, to] of gaps.length > 0 ? gaps : [[now + 1, now] as const]) {
    const bounds = { after: [from], before: [to + 1], most, whole: true };
    for await (const page of history(call, channels, bounds)) {
      for (const message of page) ids.add(writerOf(message).id);
    }
  }
  const read = 'the channels and open threads that you can read';
  if (!activity || !watch) {
    call.note(`Activity counts messages in ${read}.`);
    return ids;
  }
  call.note(describeWatch(watch, since) + (gaps.length > 0 ? ` For the rest I read ${read}.` : ''));
  // A moderator must not prune a member who writes only where that moderator cannot look.
  const hidden = isModerator(cast.server.caster, cast.server.channelId) ? [] : hiddenFrom(call);
  const isCounted = await activity.writersSince(since, hidden);
  return { has: (id) => ids.has(id) || isCounted(id) };
}

function unwatched(
  { since, gaps, lastId }: Watch,
  from: number,
  now: number,
  channels: readonly GuildTextBasedChannel[],
): Gap[] {
  const isBehind = channels.some((it) => BigInt(it.lastMessageId ?? 0) > lastId && it.viewable);
  const all: Gap[] = [[0, since - 1], ...gaps];
  if (isBehind) all.push([timeOfId(lastId), now]);
  return all.filter(([, end]) => end >= from).map(([start, end]) => [Math.max(start, from), end]);
}
