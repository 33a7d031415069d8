import { type GuildBasedChannel, PermissionsBitField } from 'discord.js';
import { masksOf } from '../../bot/model/journal/outside.js';
import { namesOf } from '../../bot/permit/rights.js';
import type { Context, Json } from '../../spell/words/context.js';
import { serverOf } from '../server/server-view.js';

/** Why an undo may not hand out these permissions. `touched` are all that the request names. */
export function objectionToBits(
  call: Context,
  given: bigint,
  touched: bigint,
  channel?: GuildBasedChannel,
): string | undefined {
  const { caster, bot } = serverOf(call);
  const lackedBy = (actor: typeof caster, bits: bigint) => {
    const lacking = actor.lacks(new PermissionsBitField(bits).toArray());
    return channel ? actor.lacks(lacking, channel.id) : lacking;
  };
  const [yours, mine] = [lackedBy(caster, given), lackedBy(bot, touched)];
  if (yours.length > 0) return `that would give ${namesOf(yours)}, which you lack`;
  return mine.length > 0 ? `I lack ${namesOf(mine)}, so I cannot set that` : undefined;
}

/** The same for an overwrite that is to replace `current`. Lifting a denial gives, too. */
export function objectionToOverwrite(
  call: Context,
  wanted: Json,
  current: Json,
  channel?: GuildBasedChannel,
): string | undefined {
  const [to, from] = [masksOf(wanted), masksOf(current)];
  const given = (to.allow & ~from.allow) | (from.deny & ~to.deny);
  return objectionToBits(call, given, to.allow | to.deny, channel);
}
