import { Refusal } from '../../spell/syntax/errors.js';
import { code, timestamp } from '../../spell/syntax/text.js';
import type { Context } from '../../spell/words/context.js';
import { hourOf } from '../../store/activity/batch.js';
import type { ServerActivity, Share } from '../../store/activity/server-activity.js';
import type { Watch } from '../../store/activity/watch.js';
import { DAY, formatDuration, MINUTE } from '../../time/duration.js';

/** What the field `messages` of a member covers. */
export const RECENT = 30 * DAY;

export const recentHour = (now: number): number => hourOf(now - RECENT);

/** Throws a `Refusal` while counting is off. */
export function countsOf({ cast }: Context): ServerActivity {
  if (cast.activity) return cast.activity;
  const spell = code(`${cast.setup.prefix}config activity counting on`);
  throw new Refusal(`I do not count messages in this server. ${spell} begins that.`);
}

/** The channels whose counts are kept from the caster. */
export function hiddenFrom({ cast, guild }: Context): string[] {
  return [...guild.channels.cache.keys()].filter((id) => !cast.server.caster.sees(id, true));
}

/** What one member has written, in the channels that the caster sees. */
export function shareOf(call: Context, memberId: string): Promise<Share> {
  return countsOf(call).shareOf(memberId, recentHour(call.now), hiddenFrom(call));
}

/** Says since when messages have been counted, and how much is missing after that time. */
export function describeWatch({ since, gaps }: Watch, from: number): string {
  const spans = gaps.filter(([, end]) => end >= from);
  const missed = spans.reduce((sum, [start, end]) => sum + end - Math.max(start, from, since), 0);
  const length = formatDuration(Math.max(1, Math.ceil(missed / MINUTE)) * MINUTE);
  const but = spans.length > 0 ? `, apart from up to ${length} that I did not watch` : '';
  return `I have counted messages since ${timestamp(since, 'f')}${but}.`;
}
