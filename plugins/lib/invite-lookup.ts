import { type Context, holds, inWard } from 'arcana-bot';
import {
  type APIInvite,
  type Client,
  DiscordAPIError,
  type Guild,
  GuildFeature,
  InviteType,
  Routes,
} from 'discord.js';

const MINUTE = 60_000;
const MOST_REMEMBERED = 10_000;
/** Lookups that may fail in a minute. Discord bars an address at 10,000 refusals in ten minutes. */
const MOST_MISSES = { server: 20, process: 200 };
/** How long to wait for one answer, in real time. A ward's next event waits as long. */
const PATIENCE = { ward: 3000, cast: 15_000 };
const LONGEST_CODE = 64;
const OWN_LIST_LASTS = 15_000;

/** Where an invite leads. */
export interface Destination {
  readonly type: 'server' | 'group' | 'friend' | 'unknown';
  readonly serverId?: string | undefined;
  readonly server?: string | undefined;
  readonly verified: boolean;
}

const UNKNOWN: Destination = { type: 'unknown', verified: false };

const toServer = ({
  id,
  name,
  features,
}: {
  id: string;
  name: string;
  features: readonly string[];
}): Destination => ({
  type: 'server',
  serverId: id,
  server: name,
  verified: features.includes(GuildFeature.Verified),
});

function destinationOf({ guild, type }: APIInvite): Destination {
  if (guild) return toServer(guild);
  return { type: type === InviteType.Friend ? 'friend' : 'group', verified: false };
}

const isVanity = (code: string, { vanityURLCode }: Guild) =>
  code.toLowerCase() === vanityURLCode?.toLowerCase();

/** Asks Discord where invites lead: once for each code, and never so often that a flood can hurt. */
export class InviteLookup {
  static readonly #ofClient = new WeakMap<Client, InviteLookup>();

  /** Oldest first. An answer that is out of date still serves when no newer one can be had. */
  readonly #answers = new Map<string, { destination: Destination; until: number }>();
  readonly #asking = new Map<string, Promise<void>>();
  readonly #ownLists = new WeakMap<Guild, { at: number; done: Promise<void> }>();
  /** Requests that outlasted someone's patience. Nobody waits for them again. */
  readonly #overdue = new Set<Promise<void>>();
  #misses = { since: 0, all: 0, byServer: new Map<string, number>() };

  static of({ client }: Context): InviteLookup {
    const lookup = InviteLookup.#ofClient.get(client) ?? new InviteLookup();
    InviteLookup.#ofClient.set(client, lookup);
    return lookup;
  }

  /** From memory. */
  destination(code: string, { guild }: Context): Destination {
    return isVanity(code, guild)
      ? toServer(guild)
      : (this.#answers.get(code)?.destination ?? UNKNOWN);
  }

  /** Whether there is nothing to ask. */
  knows(code: string, { guild, now }: Context): boolean {
    return (
      code.length > LONGEST_CODE ||
      isVanity(code, guild) ||
      (this.#answers.get(code)?.until ?? 0) > now
    );
  }

  /** Asks about these codes, one after another, for as long as the limits allow. */
  async learn(codes: Iterable<string>, call: Context): Promise<void> {
    for (const code of codes) {
      call.signal.throwIfAborted();
      if (this.#overdue.size > 0) return;
      if (!this.knows(code, call))
        await this.#waitFor(this.#asking.get(code) ?? this.#ask(code, call), call);
    }
  }

  /** Learns all of the server's own codes at once, so that a flood does not turn them foreign. */
  async learnOwn(call: Context): Promise<void> {
    const { guild, now } = call;
    if (!holds(call, 'bot', 'ManageGuild')) return;
    let list = this.#ownLists.get(guild);
    if (!list || (now - list.at > OWN_LIST_LASTS && !this.#overdue.has(list.done))) {
      const done = guild.invites.fetch({ cache: false }).then(
        (invites) => {
          for (const code of invites.keys()) this.#remember(code, toServer(guild), now);
        },
        (error) => call.logger.debug({ err: error }, 'Could not list the invites'),
      );
      list = { at: now, done };
      this.#ownLists.set(guild, list);
    }
    await this.#waitFor(list.done, call);
  }

  #ask(code: string, { client, guild, now, logger }: Context): Promise<void> | undefined {
    if (now - this.#misses.since >= MINUTE)
      this.#misses = { since: now, all: 0, byServer: new Map() };
    const misses = this.#misses;
    const missed = () => misses.byServer.get(guild.id) ?? 0;
    if (misses.all >= MOST_MISSES.process || missed() >= MOST_MISSES.server) return undefined;
    const count = (more: number) => {
      misses.all += more;
      misses.byServer.set(guild.id, missed() + more);
    };
    // It counts as a miss until it is known not to be, as others may be asking meanwhile.
    count(1);
    const asking = client.rest
      .get(Routes.invite(code))
      .then((invite) => {
        count(-1);
        this.#remember(code, destinationOf(invite as APIInvite), now);
      })
      .catch((error) => {
        if (error instanceof DiscordAPIError && error.status === 404)
          this.#remember(code, UNKNOWN, now);
        else logger.debug({ err: error }, 'Could not look up an invite');
      })
      .finally(() => this.#asking.delete(code));
    this.#asking.set(code, asking);
    return asking;
  }

  async #waitFor(request: Promise<void> | undefined, call: Context): Promise<void> {
    if (!request || this.#overdue.has(request)) return;
    await new Promise<void>((resolve) => {
      const timer = setTimeout(
        () => {
          this.#overdue.add(request);
          resolve();
        },
        inWard(call) ? PATIENCE.ward : PATIENCE.cast,
      );
      request.then(() => {
        clearTimeout(timer);
        this.#overdue.delete(request);
        resolve();
      });
    });
  }

  #remember(code: string, destination: Destination, now: number): void {
    const lasts = destination === UNKNOWN ? 10 * MINUTE : 60 * MINUTE;
    this.#answers.delete(code);
    this.#answers.set(code, { destination, until: now + lasts });
    const [oldest = ''] = this.#answers.keys();
    if (this.#answers.size > MOST_REMEMBERED) this.#answers.delete(oldest);
  }
}
