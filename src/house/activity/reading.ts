import type { GuildBasedChannel } from 'discord.js';
import { isModerator } from '../../bot/model/moderators.js';
import {
  countsOf,
  describeWatch,
  hiddenFrom,
  RECENT,
  recentHour,
  shareOf,
} from '../../discord/activity/view.js';
import { allMembers, findMembers } from '../../discord/words/tome-helpers.js';
import { usesOf } from '../../spell/read/spell.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { fold } from '../../spell/syntax/text.js';
import type { Call, TypeCall } from '../../spell/words/call.js';
import type { Context } from '../../spell/words/context.js';
import { hourOf } from '../../store/activity/batch.js';
import { type Count, DIMENSIONS, type Dimension } from '../../store/activity/queries.js';
import type { ServerActivity, Share } from '../../store/activity/server-activity.js';
import { HOUR } from '../../time/duration.js';
import { inSlices } from '../../time/pacing.js';
import { summedPer } from './grain.js';

/** Up to here a query for each member is cheaper than one for the whole server. */
const FEW_MEMBERS = 20;
/** Asking the gateway about more members than this costs more than its whole list does. */
const MANY_MEMBERS = 1000;

/** Each covers about 10,000 counts. */
const PAGES_FOR_MEMBERS = 40;

/** A count with what its fields show. */
export interface NamedCount extends Count {
  /** The channel whose readers may be shown it. A sum over all channels tells of none but `here`. */
  readonly shownIn: string;
  readonly member: string;
  readonly channel: string;
  readonly day: Date;
  readonly hourOfDay: number;
}

/** Whether the channel is that place, or in that category. Threads count as their channel. */
export function liesIn({ guild }: Context, channelId: string, place: GuildBasedChannel): boolean {
  const parentId = guild.channels.cache.get(channelId)?.parentId;
  return channelId === place.id || parentId === place.id;
}

/** The counts that the spell's filters may keep, newest first. */
export async function* readCounts(call: TypeCall): AsyncGenerator<NamedCount[]> {
  const { hints, now, guild, cast } = call;
  const activity = countsOf(call);
  const from = hints.within ? now - Math.max(...(hints.within as number[])) : 0;
  call.note(describeWatch(await activity.save(now), from));

  const places = hints.in as GuildBasedChannel[] | undefined;
  const isWanted = (id: string) => places?.some((place) => liesIn(call, id, place));
  const summed = summedPer(cast.spell);
  const per = new Set(summed ?? DIMENSIONS);
  if (places) per.add('channel_id');
  const all = activity.pages({
    fromHour: hourOf(from),
    toHour: hints.older
      ? hourOf(now - Math.min(...(hints.older as number[]))) - 1
      : hourOf(now) + 1,
    memberIds: (hints.by as { id: string }[] | undefined)?.map(({ id }) => id),
    channelIds: places && [...guild.channels.cache.keys()].filter(isWanted),
    hiddenIds: hiddenFrom(call),
    per: [...per],
  });
  const pages = isModerator(cast.server.caster, cast.server.channelId) ? all : rationed(all);
  const name = await namer(call, per);
  if (summed) yield await name(await addUp(pages, [...per], call.signal));
  else for await (const page of pages) yield await name(page);
}

/** A year of a large server takes seconds, which not every member should be able to spend. */
async function* rationed(pages: AsyncIterable<Count[]>): AsyncGenerator<Count[]> {
  let read = 0;
  for await (const page of pages) {
    if (++read > PAGES_FOR_MEMBERS) {
      throw new Refusal('Only a moderator can look through so much. Narrow it with `within:`.');
    }
    yield page;
  }
}

async function addUp(
  pages: AsyncIterable<Count[]>,
  per: readonly Dimension[],
  signal: AbortSignal,
): Promise<Count[]> {
  const sums = new Map<string, Count>();
  for await (const page of pages) {
    signal.throwIfAborted();
    for (const count of page) {
      const key = per.map((dimension) => count[dimension]).join(' ');
      const sum = sums.get(key);
      if (sum) sum.messages += count.messages;
      else sums.set(key, count);
    }
  }
  return [...sums.values()];
}

async function namer(call: Context, per: ReadonlySet<Dimension>) {
  const { guild, cast, timezone: zone } = call;
  const { DateTime } = await import('luxon');
  const hours = new Map<number, Pick<NamedCount, 'day' | 'hourOfDay'>>();
  const timeOf = (hour: number) => {
    let time = hours.get(hour);
    if (!time) {
      const start = DateTime.fromMillis(hour * HOUR, { zone });
      time = { day: start.startOf('day').toJSDate(), hourOfDay: start.hour };
      hours.set(hour, time);
    }
    return time;
  };
  return async (counts: readonly Count[]): Promise<NamedCount[]> => {
    if (per.has('member_id')) await learnMembers(call, counts);
    const named: NamedCount[] = [];
    await inSlices(counts, (some) => {
      for (const { hour, member_id, channel_id, messages } of some) {
        const { day, hourOfDay } = timeOf(hour);
        const shownIn = per.has('channel_id') ? channel_id : cast.server.channelId;
        // A username, as two members may share any other name.
        const member = guild.client.users.cache.get(member_id)?.username ?? member_id;
        const channel = `#${guild.channels.cache.get(channel_id)?.name ?? channel_id}`;
        const count = { hour, member_id, channel_id, messages };
        named.push({ shownIn, member, channel, day, hourOfDay, ...count });
      }
    });
    return named;
  };
}

async function learnMembers(call: Context, counts: readonly Count[]): Promise<void> {
  const { cache } = call.guild.members;
  const unknown = [...new Set(counts.map((it) => it.member_id))].filter((id) => !cache.has(id));
  if (unknown.length <= MANY_MEMBERS) await findMembers(call, unknown);
  else if (call.cast.server.hasIntent('GuildMembers')) await allMembers(call);
}

/** Gives a function that reads one part of a member's share, in the channels that the caster sees. */
export async function shareReader(call: Call<string>, part: keyof Share) {
  const { cast, now, value: field } = call;
  const activity = countsOf(call);
  // Cards and exports read every field unasked, and are no answer about activity.
  const isAsked = usesOf(cast.spell ?? []).some(({ parts }) =>
    parts?.some((it) => fold(it.text).includes(field)),
  );
  if (isAsked) call.note(describeWatch(await activity.watch(now), now - RECENT));
  let asked = 0;
  let all: Map<string, number> | undefined;
  async function read(id: string): Promise<number | undefined> {
    if (++asked <= FEW_MEMBERS) return (await shareOf(call, id))[part];
    await activity.save(now);
    const hidden = hiddenFrom(call);
    all = await (part === 'lastAt'
      ? activity.lastMessages(hidden)
      : totals(activity, call, hidden));
    return all.get(id);
  }
  return (id: string) => (all ? all.get(id) : read(id));
}

async function totals(activity: ServerActivity, { now, signal }: Context, hiddenIds: string[]) {
  const per = ['member_id'] as const;
  const pages = activity.pages({
    fromHour: recentHour(now),
    toHour: hourOf(now) + 1,
    hiddenIds,
    per,
  });
  return new Map((await addUp(pages, per, signal)).map((it) => [it.member_id, it.messages]));
}
