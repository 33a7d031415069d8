import { PermissionFlagsBits } from 'discord.js';
import { masksOf, overwriteId, type Remains } from '../../bot/model/journal/outside.js';
import { type Actor, eachOf } from '../../bot/model/server-view.js';
import { readsAuditLog } from '../../discord/audit/reader.js';
import { successorOf } from '../../discord/audit/successors.js';
import { CUT_SHORT } from '../../spell/run/select.js';
import { timestamp } from '../../spell/syntax/text.js';
import type { TypeCall } from '../../spell/words/call.js';
import type { Context } from '../../spell/words/context.js';
import type { RecordQuery } from '../../store/record/record.js';
import type { ChangeRow } from '../../store/schema.js';
import type { GetHouse } from '../house.js';

/** Up to here a query for each member is cheaper than one for the whole server. */
const FEW_MEMBERS = 20;

/** The part of a spell's filters that an index can answer. */
export function queryOf({ hints, now }: Pick<TypeCall, 'hints' | 'now'>): RecordQuery {
  const idsOf = (word: string) =>
    (hints[word] as { id: string }[] | undefined)?.map(({ id }) => id);
  const spans = hints.within as number[] | undefined;
  return {
    targetIds: idsOf('on'),
    actorIds: idsOf('by'),
    since: spans && now - Math.max(...spans),
  };
}

/** Waits for the entries that are on their way, and says what the record lacks. */
export async function noteGaps(house: GetHouse, call: Context, since = 0): Promise<void> {
  const { guild, cast, note } = call;
  const isWhole = await house().auditLogs.settle(guild);
  if (!readsAuditLog(guild)) {
    note('I lack View Audit Log, so what was done without me is missing.');
  } else if (!isWhole) {
    note(`${CUT_SHORT}: I could not read the audit log just now.`);
  }
  const { gap_from, gap_to } = await cast.record.progress(guild.id);
  if (gap_from === null || gap_to === null || gap_to < since) return;
  const span = `${timestamp(gap_from, 'f')} to ${timestamp(gap_to, 'f')}`;
  note(
    `What was done without me from ${span} is missing: Discord keeps its audit log for 45 days.`,
  );
}

/**
 * Leaves out the changes in channels that the caster cannot see, or could not before they went.
 * Warnings and notes are in no audit log, and are left out for all but moderators.
 */
export async function* visiblePages(
  call: Context,
  query: RecordQuery,
): AsyncGenerator<ChangeRow[]> {
  const { record, serverId } = call.cast;
  const isStaff = call.cast.server.caster.lacks(['ModerateMembers']).length === 0;
  const mayRead = ({ did }: ChangeRow) => isStaff || query.cases || !['warn', 'note'].includes(did);
  const verdicts = new Map<string | null, boolean>([[null, true]]);
  for await (const page of record.pages(serverId, query)) {
    for (const { channel_id: id } of page) {
      if (id !== null && !verdicts.has(id)) verdicts.set(id, await seesChannel(call, id));
    }
    yield page.filter((row) => verdicts.get(row.channel_id) && mayRead(row));
  }
}

async function lastOverwrites({ cast }: Context, channelId: string) {
  const deletion = await cast.record.newest(cast.serverId, `delete:${channelId}`);
  return (JSON.parse(deletion?.before ?? 'null') as Remains | null)?.overwrites;
}

/** Whether the channel has been deleted, and @everyone is not known to have seen it. */
export async function wasHidden(call: Context, id: string): Promise<boolean> {
  const { cast, guild } = call;
  if (guild.channels.cache.has(id)) return false;
  const successor = successorOf(cast.contextOf('changes'), id);
  if (guild.channels.cache.has(successor)) return cast.server.isHidden(successor);
  const overwrites = await lastOverwrites(call, id);
  if (!overwrites) return true;
  const { deny } = masksOf(overwrites[overwriteId(id, guild.id)]);
  return Boolean(deny & PermissionFlagsBits.ViewChannel);
}

export async function seesChannel(call: Context, id: string): Promise<boolean> {
  const { cast, guild } = call;
  const readers = eachOf(cast.server.caster);
  if (readers.every((it) => it.lacks(['Administrator']).length === 0)) return true;
  if (guild.channels.cache.has(id)) {
    return readers.every((it) => it.lacks(['ViewChannel'], id).length === 0);
  }
  const overwrites = await lastOverwrites(call, id);
  return overwrites ? readers.every((it) => couldSee(it, guild.id, id, overwrites)) : false;
}

/** Discord's order: @everyone's overwrite, then those of the member's roles, then their own. */
function couldSee(
  reader: Actor,
  serverId: string,
  channelId: string,
  overwrites: NonNullable<Remains['overwrites']>,
): boolean {
  const holders = Object.keys(overwrites).map((id) => id.slice(channelId.length + 1));
  const roles = holders.filter((id) => id !== serverId && reader.hasRole(id));
  let sees = reader.lacks(['ViewChannel']).length === 0;
  for (const ids of [[serverId], roles, [reader.id]]) {
    const masks = ids.map((id) => masksOf(overwrites[overwriteId(channelId, id)]));
    if (masks.some(({ deny }) => deny & PermissionFlagsBits.ViewChannel)) sees = false;
    if (masks.some(({ allow }) => allow & PermissionFlagsBits.ViewChannel)) sees = true;
  }
  return sees;
}

/** Whether what the change did still holds, as far as the record knows. */
export async function isActive(row: ChangeRow, { cast, now }: Context): Promise<boolean> {
  const { did, status, field, after, case_number, undoable } = row;
  if (status !== 'done' || row.reverses !== null) return false;
  if (did === 'warn' || did === 'note') return !row.struck;
  const isAnEnd = case_number !== null && did.startsWith('un');
  if (!undoable || isAnEnd || (field === 'timeout' && Number(after) <= now)) return false;
  if (did === 'create' && (await cast.record.newest(row.server_id, `delete:${row.target_id}`)))
    return false;
  const newest = await cast.record.newest(row.server_id, row.facet);
  return newest?.cast_number === row.cast_number && newest.position === row.position;
}

/** Gives a function that counts a member's cases: all of them, or those of one action. */
export function caseCounter(
  { cast }: Context,
  did?: string,
): (memberId: string) => Promise<number> {
  const count = (targetIds?: string[]) =>
    cast.record.counts(cast.serverId, { cases: 'counting', did, targetIds });
  let asked = 0;
  let all: Promise<Map<string, number>> | undefined;
  return async (id) => {
    if (++asked > FEW_MEMBERS) all ??= count();
    return (await (all ?? count([id]))).get(id) ?? 0;
  };
}
