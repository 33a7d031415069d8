import type { Role } from 'discord.js';
import type { Remains } from '../../bot/model/outside.js';
import { eachOf } from '../../bot/model/server-view.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { counted, escapeText } from '../../spell/syntax/text.js';
import type { ActionCall } from '../../spell/words/call.js';
import type { Context } from '../../spell/words/context.js';
import { unlessUnknown } from '../client/member-lists.js';
import { isAbsent } from '../server/access.js';
import { serverOf } from '../server/server-view.js';
import { findMembers, holds } from '../words/tome-helpers.js';
import { objectionToBits, objectionToOverwrite } from './powers.js';
import { byRank } from './remains.js';
import {
  conclude,
  makeOnce,
  overwritesFor,
  owe,
  sendOverwrite,
  successorOf,
} from './successors.js';

const MEMBERS = { name: 'members', singular: 'member' };

/** The nearest of the roles that stood above it and are still there. */
function anchorOf(call: Context, { above = [] }: Remains): Role | undefined {
  return above.map((id) => call.guild.roles.cache.get(successorOf(call, id))).find(Boolean);
}

/** Why the role cannot be made again. It also says what will be missing. */
export function objectionToRole(remains: Remains, call: Context): string | undefined {
  const { caster, bot } = serverOf(call);
  const { guild } = call;
  const anchor = anchorOf(call, remains);
  const reaches = (actor: typeof caster) =>
    eachOf(actor).every(
      (it) => it.id === guild.ownerId || (anchor && (it.hasRole(anchor.id) || it.outranks(anchor))),
    );
  if (remains.above && !reaches(caster)) return 'it ranked at or above you';
  if (remains.above && !reaches(bot)) return 'it ranked at or above me';
  const name = escapeText(String(remains.settings.name));
  if (remains.lost) call.note(`The role ${name} comes back without ${remains.lost}.`);
  call.note('What is made again has a new id, so old mentions, wards and settings miss it.');
  const permissions = BigInt(String(remains.settings.permissions));
  return objectionToBits(call, permissions, permissions);
}

/** Its overwrites come before its holders, so that a role such as Muted holds from the start. */
export async function remakeRole(oldId: string, remains: Remains, call: ActionCall): Promise<void> {
  const { guild, auditReason: reason } = call;
  const { name, permissions, color, hoist, mentionable } = remains.settings;
  const namesakes = [...guild.roles.cache.filter((role) => role.name === name).keys()];
  const id = await makeOnce(call, oldId, namesakes, async () => {
    const made = await guild.roles.create({
      name: String(name ?? 'restored role'),
      permissions: BigInt(String(permissions)),
      colors: { primaryColor: Number(color) },
      hoist: Boolean(hoist),
      mentionable: Boolean(mentionable),
      reason,
    });
    return made.id;
  });
  const role = guild.roles.cache.get(id);
  if (!role) throw new Refusal('it was made again, and has been deleted since');
  await place(role, remains, call);
  await restoreOverwrites(role, remains, call);
  await restoreHolders(role, remains, call);
  await conclude(call, oldId, id, remains);
}

/** Puts the role straight below its anchor, moving those under it down as far as they must go. */
async function place(role: Role, remains: Remains, call: Context): Promise<void> {
  const anchor = anchorOf(call, remains);
  if (!anchor) return;
  const below = [...call.guild.roles.cache.values()]
    .filter((it) => it !== role && it.id !== call.guild.id && byRank(anchor, it) > 0)
    .sort((a, b) => byRank(b, a));
  const stood = Number(remains.settings.position);
  const fits = stood > (below[0]?.rawPosition ?? 0) && stood < anchor.rawPosition;
  let position = fits ? stood : anchor.rawPosition - 1;
  // With no room below, the anchor's own position serves: the younger of two ranks lower.
  if (position <= below.length) position = fits ? stood : anchor.rawPosition;
  const moves = [{ role, position }];
  for (const other of below) {
    if (other.rawPosition < position || position <= 1) break;
    moves.push({ role: other, position: --position });
  }
  const needed = moves.filter((move) => move.role.rawPosition !== move.position);
  if (needed.length > 0) await call.guild.roles.setPositions(needed);
}

async function restoreOverwrites(role: Role, remains: Remains, call: ActionCall): Promise<void> {
  for (const { key, id, channelId, overwrite } of overwritesFor(call, role.id, remains)) {
    const channel = call.guild.channels.cache.get(channelId);
    if (!channel) {
      if (!key.startsWith('owed:')) await owe(call, id, overwrite);
      continue;
    }
    const mayEdit = (['caster', 'bot'] as const).every((who) =>
      holds(call, who, 'ManageRoles', channel),
    );
    if (mayEdit && !objectionToOverwrite(call, overwrite, null, channel)) {
      await sendOverwrite(call, channelId, role.id, overwrite);
    } else {
      call.note(
        `Some overwrites of ${escapeText(role.name)} are out of reach, and did not come back.`,
      );
    }
    if (key.startsWith('owed:')) await call.storage.delete(key);
  }
}

async function restoreHolders(role: Role, remains: Remains, call: ActionCall): Promise<void> {
  const { caster, bot } = serverOf(call);
  const members = await findMembers(call, remains.holders ?? []);
  const lacking = members.filter((it) => !isAbsent(it) && !it.roles.cache.has(role.id));
  const juniors = lacking.filter((it) => caster.outranks(it) && bot.outranks(it));
  for (const member of juniors) {
    call.signal.throwIfAborted();
    await member.roles.add(role, call.auditReason).catch(unlessUnknown);
  }
  if (juniors.length === lacking.length) return;
  const seniors = counted(lacking.length - juniors.length, MEMBERS);
  call.note(
    `${escapeText(role.name)} is not given back to ${seniors} ranked at or above you or me.`,
  );
}
