import {
  type Client,
  DiscordAPIError,
  type Guild,
  type GuildMember,
  RESTJSONErrorCodes,
} from 'discord.js';
import type { Logger } from 'pino';
import { Refusal } from '../../../spell/syntax/errors.js';
import { chunks, inSlices, sortBy } from '../../../time/pacing.js';
import { newMember } from '../internals.js';

/** How long Discord may be silent between two chunks of members. */
const SILENCE_MS = 10_000;
const PAGE = 1000;
const IDS_PER_REQUEST = 100;
/** Up to here single requests are made, which spares the gateway's small allowance. */
const FEW = 2;

interface MemberList {
  /** By time of joining. */
  members: Promise<GuildMember[]>;
  isComplete: boolean;
  joined: GuildMember[];
  hasLeavers: boolean;
}

/** Each server's whole member list, fetched once and then kept up by events. */
export class MemberLists {
  readonly #memberLists = new Map<string, MemberList>();

  constructor(
    client: Client,
    private readonly logger: Logger,
  ) {
    // A new session empties discord.js's member cache.
    client.on('guildAvailable', ({ id }) => this.#memberLists.delete(id));
    client.on('guildDelete', ({ id }) => this.#memberLists.delete(id));
    client.on('guildMemberAdd', (member) =>
      this.#memberLists.get(member.guild.id)?.joined.push(member),
    );
    client.on('guildMemberRemove', ({ guild }) => {
      const list = this.#memberLists.get(guild.id);
      if (list) list.hasLeavers = true;
    });
  }

  isComplete(guild: Guild): boolean {
    return this.#memberLists.get(guild.id)?.isComplete ?? false;
  }

  isFetching(guild: Guild): boolean {
    return this.#memberLists.get(guild.id)?.isComplete === false;
  }

  /** Everyone, oldest member first. Never a part passed off as the whole. */
  async all(guild: Guild): Promise<readonly GuildMember[]> {
    const list = this.#memberLists.get(guild.id) ?? this.#begin(guild);
    await list.members;
    if (this.#memberLists.get(guild.id) !== list) return this.all(guild);
    if (list.joined.length > 0 || list.hasLeavers) {
      const { joined, hasLeavers } = list;
      Object.assign(list, { joined: [], hasLeavers: false });
      list.members = list.members.then((members) => updated(guild, members, joined, hasLeavers));
    }
    return list.members;
  }

  /**
   * In the order of the ids. Someone who is not in the server is a member with only an id.
   * Without the Members intent no event keeps the cache true, so each is fetched afresh.
   */
  async find(guild: Guild, ids: readonly string[]): Promise<GuildMember[]> {
    const { cache } = guild.members;
    const hearsOfAll = hearsOfMembers(guild.client);
    const isKnown = (id: string) => cache.has(id) && (hearsOfAll || id === guild.client.user.id);
    const missing = this.isComplete(guild) ? [] : [...new Set(ids.filter((id) => !isKnown(id)))];
    for (const some of chunks(missing, IDS_PER_REQUEST)) await fetchSome(guild, some);
    const members: GuildMember[] = [];
    await inSlices(ids, (some) =>
      members.push(...some.map((id) => cache.get(id) ?? newMember(guild, id))),
    );
    return members;
  }

  #begin(guild: Guild): MemberList {
    const fetch = async () => {
      await this.#fetch(guild);
      // Whoever joined or left during the fetch is accounted for in the cache.
      Object.assign(list, { joined: [], hasLeavers: false });
      const members = await sortBy([...guild.members.cache.values()], (it) => it.joinedTimestamp);
      list.isComplete = true;
      return members;
    };
    const members = fetch().catch((err: unknown) => {
      if (this.#memberLists.get(guild.id) === list) this.#memberLists.delete(guild.id);
      this.logger.warn({ err, server: guild.id }, 'Could not fetch the member list');
      throw new Refusal(
        `The member list is incomplete: Discord sent ${guild.members.cache.size} of ${guild.memberCount}. ` +
          'Try again in a minute. If it lasts, my Server Members intent may be off.',
      );
    });
    const list: MemberList = { members, isComplete: false, joined: [], hasLeavers: false };
    this.#memberLists.set(guild.id, list);
    return list;
  }

  /** The gateway gives the list once in 30 seconds at most; the REST pages are the way round. */
  async #fetch(guild: Guild): Promise<void> {
    const sent = await guild.members.fetch({ time: SILENCE_MS }).catch(() => undefined);
    if (sent && guild.members.cache.size >= guild.memberCount) return;
    let after: string | undefined;
    do {
      const page = await guild.members.list({ limit: PAGE, after });
      after = page.size === PAGE ? page.lastKey() : undefined;
    } while (after);
  }
}

/** Whether Discord tells of changes to members other than the bot, in servers and in threads. */
export function hearsOfMembers(client: Client): boolean {
  return client.options.intents.has('GuildMembers');
}

/** Asks the gateway, or REST about each if they are few or the gateway does not answer. */
async function fetchSome({ members, client }: Guild, ids: string[]): Promise<void> {
  // Where events come they are newer than this answer, and keep the cache true themselves.
  const forget = (id: string) => hearsOfMembers(client) || members.cache.delete(id);
  if (ids.length > FEW) {
    const sent = await members.fetch({ user: ids, time: SILENCE_MS }).catch(() => undefined);
    if (sent) {
      for (const id of ids) if (!sent.has(id)) forget(id);
      return;
    }
  }
  for (const id of ids) {
    const member = await members.fetch({ user: id, force: true }).catch(unlessUnknown);
    if (!member) forget(id);
  }
}

async function updated(
  guild: Guild,
  members: GuildMember[],
  joined: GuildMember[],
  hasLeavers: boolean,
) {
  const { cache } = guild.members;
  const newcomers = new Set(joined);
  // An event that came twice, or during the fetch, names someone who is on the list already.
  for (const member of members.slice(-joined.length - PAGE)) newcomers.delete(member);
  const all = members.concat([...newcomers]);
  if (!hasLeavers) return all;
  const staying: GuildMember[] = [];
  await inSlices(all, (some) => staying.push(...some.filter((it) => cache.get(it.id) === it)));
  return staying;
}

/** For `.catch`: turns "Unknown …" into undefined. */
export function unlessUnknown(error: unknown): undefined {
  const code = error instanceof DiscordAPIError ? Number(error.code) : 0;
  const isUnknown = code >= RESTJSONErrorCodes.UnknownAccount && code < 11_000;
  if (isUnknown || code === RESTJSONErrorCodes.MissingAccess) return undefined;
  throw error;
}
