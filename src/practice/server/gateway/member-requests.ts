import {
  GatewayIntentBits,
  GatewayOpcodes,
  type GatewayRequestGuildMembersData,
} from 'discord-api-types/v10';
import type { Guild } from '../model/guild.js';
import type { Member } from '../model/member.js';
import type { World } from '../model/world.js';
import { MEMBER_REQUEST, type Traffic } from '../traffic.js';
import type { Session } from './session.js';

const CHUNK_SIZE = 1000;
const LOOKUP_LIMIT = 100;
const WHOLE_LIST_INTERVAL = 30_000;

/** No answer, a refusal for thirty seconds, or every chunk but the last. */
export type MemberRequestFault = 'ignore' | 'rate-limit' | 'cut-short';

export function membersStartingWith(guild: Guild, prefix: string, limit: number): Member[] {
  const start = prefix.toLowerCase();
  const fits = (name: string | null) => name?.toLowerCase().startsWith(start);
  return guild.members.all
    .filter(({ user, nick }) => fits(user.name) || fits(nick))
    .slice(0, limit);
}

/** Answers opcode 8. */
export class MemberRequests {
  /** One for each of the next requests. */
  readonly faults: MemberRequestFault[] = [];
  /** When each guild's whole list may next be asked for. */
  readonly blockedUntil = new Map<Guild, number>();

  constructor(
    private readonly world: World,
    private readonly traffic: Traffic,
  ) {}

  answer(session: Session, body: GatewayRequestGuildMembersData): void {
    const status = this.#respond(session, body);
    this.traffic.log({
      method: 'GATEWAY',
      path: `/guilds/${body.guild_id}/members`,
      route: MEMBER_REQUEST,
      query: {},
      reason: undefined,
      body,
      status,
    });
  }

  /** Returns the HTTP status that would mean the same, for the log. */
  #respond(session: Session, body: GatewayRequestGuildMembersData): number {
    const { nonce } = body;
    const guild = this.world.guilds.get(body.guild_id);
    const fault = this.faults.shift();
    if (!guild || !session.serves(guild) || fault === 'ignore') return 0;

    const wholeList = !('user_ids' in body) && !body.query && !body.limit;
    if (wholeList && (session.intents & GatewayIntentBits.GuildMembers) === 0) return 0;
    const now = this.world.clock.now();
    const blockedFor = wholeList ? (this.blockedUntil.get(guild) ?? now) - now : 0;
    const wait = fault === 'rate-limit' ? WHOLE_LIST_INTERVAL : blockedFor;
    if (wait > 0) {
      session.send('RATE_LIMITED', {
        opcode: GatewayOpcodes.RequestGuildMembers,
        retry_after: wait / 1000,
        meta: { guild_id: guild.id, nonce },
      });
      return 429;
    }
    if (wholeList) this.blockedUntil.set(guild, now + WHOLE_LIST_INTERVAL);

    const { members, missing } = wholeList ? { members: guild.members.all } : lookUp(guild, body);
    const count = Math.max(1, Math.ceil(members.length / CHUNK_SIZE));
    for (let index = 0; index < (fault === 'cut-short' ? count - 1 : count); index++) {
      const chunk = members.slice(index * CHUNK_SIZE, (index + 1) * CHUNK_SIZE);
      session.send('GUILD_MEMBERS_CHUNK', {
        guild_id: guild.id,
        members: chunk.map((member) => member.payload()),
        chunk_index: index,
        chunk_count: count,
        not_found: missing,
        nonce,
      });
    }
    return 200;
  }
}

function lookUp(
  guild: Guild,
  body: GatewayRequestGuildMembersData,
): { members: readonly Member[]; missing?: string[] } {
  if (!('user_ids' in body)) {
    const limit = Math.min(body.limit || LOOKUP_LIMIT, LOOKUP_LIMIT);
    return { members: membersStartingWith(guild, body.query ?? '', limit) };
  }
  const ids = [body.user_ids].flat().slice(0, LOOKUP_LIMIT);
  return {
    members: ids.flatMap((id) => guild.members.get(id) ?? []),
    missing: ids.filter((id) => !guild.members.get(id)),
  };
}
