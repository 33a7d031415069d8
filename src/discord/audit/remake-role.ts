import type { Role } from 'discord.js';
import type { Remains } from '../../bot/model/journal/outside.js';
import { eachOf } from '../../bot/model/server-view.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { counted, escapeText } from '../../spell/syntax/text.js';
import type { ActionCall } from '../../spell/words/call.js';
import type { Context } from '../../spell/words/context.js';
import { unlessUnknown } from '../client/members/member-lists.js';
import { isAbsent } from '../server/access.js';
import { serverOf } from '../server/server-view.js';
import { findMembers, holds } from '../words/tome-helpers.js';
import { objectionToBits, objectionToOverwrite } from './powers.js';
import { byRank } from './remains.js';
import { sentValue } from './settings.js';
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
  if (remains.settings.managed) return 'it comes and goes with its bot';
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
  const id = await makeOnce(call, oldId, {
    namesakes: () => [...guild.roles.cache.filter((role) => role.name === name).keys()],
    remove: (twin) => guild.roles.delete(twin, reason),
    async make() {
      const made = await guild.roles.create({
        name: String(name ?? 'restored role'),
        permissions: BigInt(String(permissions)),
        colors: { primaryColor: Number(sentValue('color', color ?? '#000000')) },
        hoist: Boolean(hoist),
        mentionable: Boolean(mentionable),
        reason,
      });
      return made.id;
    },
  });
  const role = guild.roles.cache.get(id);
  if (!role) throw new Refusal('it was made again, and has been deleted since');
  await place(role, remains, call);
  await restoreOverwrites(role, remains, call);
  await restoreHolders(role, remains, call);
  await conclude(call, oldId, id, remains);
}

/** Puts the role straight below its anchor. Others move only to make room, and keep their order. */
async function place(role: Role, remains: Remains, call: Context): Promise<void> {
  const { roles, members, id: everyone } = call.guild;
  const anchor = anchorOf(call, remains);
  const top = members.me?.roles.highest;
  if (!anchor || !top) return;
  const others = [...roles.cache.values()]
    .filter((it) => it !== role && it.id !== everyone && byRank(top, it) > 0)
    .sort(byRank);
  const at = others.filter((it) => byRank(anchor, it) > 0).length;
  const stood = Math.min(Number(remains.settings.position), anchor.rawPosition);
  const own = { role, position: Math.max(stood, 1) };
  const places = others.map((it) => ({ role: it, position: it.rawPosition })).toSpliced(at, 0, own);
  makeRoom(places, top.rawPosition - 1);
  const moves = places.some(({ position }) => position < 1) ? [own] : places;
  const needed = moves.filter((it) => it.position > 0 && it.position !== it.role.rawPosition);
  if (needed.length > 0) await roles.setPositions(needed);
}

/** Raises positions until each role outranks the one before it, and then lowers those past `highest`. */
function makeRoom(places: readonly { role: Role; position: number }[], highest: number): void {
  // Two can share a position if the lower one is the younger.
  const gap = (lower: Role, upper: Role) => Number(BigInt(lower.id) < BigInt(upper.id));
  places.forEach((it, at) => {
    const lower = places[at - 1];
    if (lower) it.position = Math.max(it.position, lower.position + gap(lower.role, it.role));
  });
  places.toReversed().forEach((it, at, falling) => {
    const upper = falling[at - 1];
    it.position = Math.min(
      it.position,
      upper ? upper.position - gap(it.role, upper.role) : highest,
    );
  });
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
