import type { Guild, GuildMember, PartialGuildMember, Role } from 'discord.js';
import { announce } from '../../bot/act/describe.js';
import { MODERATORS_PERMISSIONS } from '../../bot/model/moderators.js';
import type { Services } from '../../bot/run/services.js';
import type { OutsideAct } from '../../store/record/outside.js';
import { DAY } from '../../time/duration.js';
import { hearsOfMembers, unlessUnknown } from '../client/members/member-lists.js';
import type { Surroundings } from '../client/surroundings.js';
import { holdingChange } from './entries.js';
import { type AuditLogs, readsAuditLog } from './reader.js';

/** By user: the sticky roles that they had when they left. */
const LEAVERS = 'sticky-roles';
const KEPT_FOR = 365 * DAY;

interface Leaver {
  readonly roles: readonly string[];
  readonly at: number;
}

type Leaving = GuildMember | PartialGuildMember;

/** Gives the roles in `!config roles sticky` back to a member who leaves and joins again. */
export class StickyRoles {
  /** For each server the end of the last piece of work, as a join must follow its leave. */
  readonly #lines = new Map<string, Promise<void>>();

  constructor(
    private readonly services: Services,
    private readonly surroundings: Surroundings,
    private readonly auditLogs: AuditLogs,
    private readonly track: (work: Promise<unknown>) => void,
  ) {}

  listen(): void {
    const { client } = this.surroundings;
    client.on('guildMemberRemove', (it) => this.#inTurn(it.guild, () => this.#remember(it)));
    client.on('guildMemberAdd', (it) => this.#inTurn(it.guild, () => this.#giveBack(it)));
    const arrive = (guild: Guild) => {
      if (client.isReady()) this.#inTurn(guild, () => this.#catchUp(guild));
    };
    client.on('guildAvailable', arrive);
    client.once('clientReady', () => client.guilds.cache.forEach(arrive));
  }

  #inTurn(guild: Guild, work: () => Promise<void>): void {
    if (this.#stickyIn(guild).length === 0) return;
    const turn = (this.#lines.get(guild.id) ?? Promise.resolve()).then(work);
    this.#lines.set(
      guild.id,
      turn.catch(() => {}),
    );
    this.track(turn);
  }

  #stickyIn({ id, roles }: Guild): Role[] {
    const { settings } = this.services;
    const ids = settings.isDisabled(id, 'roles') ? [] : settings.stored(id, 'roles', 'sticky');
    return ids?.flatMap((text) => roles.cache.get(text.replace(/\D/g, '')) ?? []) ?? [];
  }

  /** Of a member who was not in the cache, the record is asked when they are back. */
  async #remember(member: Leaving): Promise<void> {
    if (member.partial) return;
    const { store, clock } = this.services;
    const roles: string[] = [];
    let isWorthKeeping = false;
    for (const role of this.#stickyIn(member.guild)) {
      const last = await this.#lastChange(member, role);
      // A role with an end is put back by its timer, for the time that is left.
      const isTimed = last?.status === 'done' && last.ends_at !== null;
      if (member.roles.cache.has(role.id) && !isTimed) roles.push(role.id);
      isWorthKeeping ||= roles.length > 0 || (last?.after === 'true' && !isTimed);
    }
    const leaver: Leaver = { roles, at: clock.now() };
    if (isWorthKeeping) await store.entries.set(member.guild.id, LEAVERS, member.id, leaver);
  }

  async #giveBack(member: GuildMember): Promise<void> {
    const { store, events } = this.services;
    const { guild, id } = member;
    const leaver = store.entries.get<Leaver>(guild.id, LEAVERS, id);
    for (const role of this.#stickyIn(guild)) {
      if (member.roles.cache.has(role.id) || !role.editable || givesPower(role)) continue;
      if (!(leaver?.roles.includes(role.id) ?? (await this.#hadOnRecord(member, role)))) continue;
      // They may have left again already.
      if (!(await member.roles.add(role, 'Sticky role').catch(unlessUnknown))) return;
      announce(undefined, events, await store.record.add(guild.id, [this.#actOf(member, role)]));
    }
    if (leaver) await store.entries.delete(guild.id, LEAVERS, id);
  }

  /** Members may have come back while the bot was away. */
  async #catchUp(guild: Guild): Promise<void> {
    const { store, clock } = this.services;
    if (!hearsOfMembers(guild.client)) return;
    await this.auditLogs.settle(guild);
    const leavers = store.entries.section<Leaver>(guild.id, LEAVERS);
    for (const [id, { at }] of [...leavers]) {
      if (clock.now() - at > KEPT_FOR) await store.entries.delete(guild.id, LEAVERS, id);
    }
    const since = this.auditLogs.unwatchedSince(guild) ?? Number.POSITIVE_INFINITY;
    for (const member of await this.surroundings.memberLists.all(guild)) {
      const isBack = leavers.has(member.id) || Number(member.joinedTimestamp) >= since;
      if (isBack) await this.#giveBack(member);
    }
  }

  /** Whether the last that was done, before they joined this time, was to give them the role for good. */
  async #hadOnRecord(member: GuildMember, role: Role): Promise<boolean> {
    const last = readsAuditLog(member.guild) ? await this.#lastChange(member, role) : undefined;
    if (last?.after !== 'true' || last.ends_at !== null) return false;
    return Number(last.made_at) <= Number(member.joinedTimestamp);
  }

  #lastChange({ guild, id }: Leaving, role: Role) {
    return this.services.store.record.newest(guild.id, `role:${id}:${role.id}`);
  }

  #actOf(member: GuildMember, role: Role): OutsideAct {
    const { clock, locks } = this.services;
    const turn = locks.nextTurn();
    const who = { actorId: null, origin: 'sticky roles', reason: 'joined again' };
    const changes = [holdingChange(member.id, member.user.username, role, true)];
    return { key: `sticky:${turn}`, ...who, at: clock.now(), turn, changes };
  }
}

/** In the server, or in one of its channels. */
function givesPower({ id, permissions, guild }: Role): boolean {
  const allowed = guild.channels.cache.map((channel) =>
    channel.isThread() ? undefined : channel.permissionOverwrites.cache.get(id)?.allow,
  );
  return [permissions, ...allowed].some((it) =>
    it?.any([...MODERATORS_PERMISSIONS, 'MentionEveryone']),
  );
}
