import type { Gateway, GatewayRefusal } from './gateway/gateway.js';
import type { MemberRequestFault } from './gateway/member-requests.js';
import { usualConditions } from './model/conditions.js';
import type { EventName } from './model/events.js';
import type { World } from './model/world.js';
import { tooManyRequests } from './rest/rate-limits.js';
import { Refusal, type Reply } from './rest/refusal.js';
import type { Interceptor } from './rest/rest-api.js';
import type { Router } from './rest/router.js';
import type { LoggedRequest } from './traffic.js';

const LONG_WAIT_MS = 10_000;
/** Long enough for a busy machine to come to rest between two tries, or `advance` would wait. */
const RETRY_MS = 300;

/** A route such as `PUT /guilds/:guild/bans/:user`, a pattern for `METHOD /path`, or a test. */
export type RequestMatch = string | RegExp | ((request: LoggedRequest) => boolean);

export interface Repeat {
  /** How many requests suffer the fault. One unless told. */
  times?: number;
  /** How many matching requests pass first. */
  skip?: number;
}

export interface Hold<Held = LoggedRequest> {
  /** Resolves when what is held has arrived. */
  reached: Promise<Held>;
  release(): void;
}

type Effect = (proceed: () => Reply, request: LoggedRequest) => ReturnType<Interceptor> | Reply;

interface Rule extends Required<Repeat> {
  matches(request: LoggedRequest): boolean;
  effect: Effect;
}

/** The ways in which the server can be told to misbehave. */
export class Faults {
  readonly #rules = new Set<Rule>();
  readonly #hooks = new Set<(request: LoggedRequest) => unknown>();
  readonly #releases: (() => void)[] = [];

  /** For each long rate limit that a request has met, whether it still lasts. */
  readonly #longLimits: (() => boolean)[] = [];

  constructor(
    private readonly gateway: Gateway,
    private readonly world: World,
    private readonly router: Router,
  ) {}

  /** @internal A request is waiting out a long rate limit, which the kit does not sit through. */
  get limiting(): boolean {
    return this.#longLimits.some((lasts) => lasts());
  }

  /** Answers 429. discord.js waits that long in real time, and tries again. */
  rateLimit(match: RequestMatch, options: Repeat & { retryAfterMs?: number } = {}): void {
    const { retryAfterMs = 10 } = options;
    this.#add(match, options, () => {
      const end = Date.now() + retryAfterMs;
      if (retryAfterMs >= LONG_WAIT_MS) this.#longLimits.push(() => Date.now() < end);
      return tooManyRequests(retryAfterMs);
    });
  }

  /**
   * A long rate limit that `advance` can pass: answers 429 from the first matching request until
   * the clock has moved `ms`. Each answer names a short wait, as discord.js waits in real time.
   */
  rateLimitFor(match: RequestMatch, ms: number): void {
    const { clock } = this.world;
    let end: number | undefined;
    const lasts = () => end === undefined || clock.now() < end;
    const matches = matcher(match, this.router);
    this.#add(
      (request) => lasts() && matches(request),
      { times: Number.POSITIVE_INFINITY },
      () => {
        if (end === undefined) {
          end = clock.now() + ms;
          this.#longLimits.push(lasts);
          // Makes `advance` stop there, so that the request lands at the right time.
          clock.after(ms, () => {});
        }
        return tooManyRequests(RETRY_MS, 'shared');
      },
    );
  }

  /** Answers 5xx, after taking effect if `applied`. discord.js tries four times in all. */
  fail(match: RequestMatch, options: Repeat & { status?: number; applied?: boolean } = {}): void {
    this.#add(match, options, (proceed) => {
      if (options.applied) proceed();
      return { status: options.status ?? 500, body: { code: 0, message: 'Server error' } };
    });
  }

  /** Answers with one of Discord's error codes. */
  refuse(match: RequestMatch, code: number, options: Repeat = {}): void {
    this.#add(match, options, () => new Refusal(code).reply);
  }

  /** Takes effect, then closes the socket without a response. */
  loseResponse(match: RequestMatch, options: Repeat = {}): void {
    this.#add(match, options, async (proceed) => void proceed());
  }

  /** Keeps a request waiting: before it takes effect, or after if `applied`. */
  hold(match: RequestMatch, options: { skip?: number; applied?: boolean } = {}): Hold {
    const { hold, wait } = this.#newHold<LoggedRequest>();
    this.#add(match, options, async (proceed, request) => {
      const early = options.applied ? proceed() : undefined;
      await wait(request);
      return early ?? proceed();
    });
    return hold;
  }

  /** Calls and awaits `hook` before each HTTP request takes effect. Returns its remover. */
  onRequest(hook: (request: LoggedRequest) => unknown): () => void {
    this.#hooks.add(hook);
    return () => this.#hooks.delete(hook);
  }

  /** Spoils the next requests for members over the gateway. */
  failMemberRequest(how: MemberRequestFault, times = 1): void {
    for (let i = 0; i < times; i++) this.gateway.memberRequests.faults.push(how);
  }

  /** Cuts every connection. The client resumes, and gets what it missed. */
  dropConnection(): void {
    for (const session of this.gateway.sessions.values()) session.detach()?.terminate();
  }

  /** Keeps back the next RESUMED. Until then, all that happens is part of the replay. */
  holdResumed(): Hold<void> {
    const { hold, wait } = this.#newHold<void>();
    this.gateway.resumeDelays.push(wait);
    return hold;
  }

  /** Spoils new connections, all of them unless told, while REST goes on working. */
  refuseGateway(how: GatewayRefusal, times = Number.POSITIVE_INFINITY): void {
    this.gateway.refusal = { how, times };
  }

  /** Leaves the optional field `unavailable` out of GUILD_CREATE. */
  omitUnavailable(): void {
    this.world.conditions.omitsUnavailable = true;
  }

  /** Judges the longest timeout and the longest pause of invites by a clock that is behind. */
  lagClock(ms: number): void {
    this.world.conditions.clockLagMs = ms;
  }

  /** Keeps messages out of the search until they are this old. Five seconds is usual. */
  lagSearch(ms: number): void {
    this.world.conditions.searchLagMs = ms;
  }

  /** The search answers 202 while its index is `missing`, and lacks old messages while `partial`. */
  spoilSearch(state: 'missing' | 'partial'): void {
    this.world.conditions.searchIndex = state;
  }

  /** Refuses with 60003 each change that needs a permission to kick, ban or manage. */
  requireTwoFactor(): void {
    this.world.conditions.requiresTwoFactor = true;
  }

  /** Lets the bot open `count` more direct channels, and then refuses with 40003. */
  limitNewDms(count: number): void {
    this.world.conditions.newDmsLeft = count;
  }

  /** The client identifies afresh, which discord.js delays until five seconds after the last. */
  forceIdentify(): void {
    this.gateway.invalidateSessions();
  }

  closeGateway(code: number): void {
    for (const session of this.gateway.sessions.values()) session.detach()?.close(code);
  }

  /** Sends again the last event of this name that was not the bot's own, also after a restart. */
  redeliver(name: EventName = 'MESSAGE_CREATE'): void {
    const event = this.gateway.latest.get(name);
    if (!event) throw new Error(`No ${name} has been delivered yet.`);
    this.gateway.broadcast(event);
  }

  /** Calls off every fault and hook, and releases what is held. */
  clear(): void {
    this.#rules.clear();
    this.#hooks.clear();
    this.gateway.memberRequests.faults.length = 0;
    this.gateway.resumeDelays.length = 0;
    this.gateway.refusal = undefined;
    this.#longLimits.length = 0;
    this.world.conditions = usualConditions();
    for (const release of this.#releases.splice(0)) release();
  }

  readonly intercept: Interceptor = async (request, proceed) => {
    for (const hook of this.#hooks) await hook(request);
    for (const rule of this.#rules) {
      if (!rule.matches(request) || rule.skip-- > 0) continue;
      if (--rule.times <= 0) this.#rules.delete(rule);
      return rule.effect(proceed, request);
    }
    return proceed();
  };

  #newHold<Held>(): { hold: Hold<Held>; wait(held: Held): Promise<void> } {
    let release = () => {};
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    let arrive = (_: Held) => {};
    const reached = new Promise<Held>((resolve) => {
      arrive = resolve;
    });
    this.#releases.push(release);
    const wait = (held: Held) => {
      arrive(held);
      return released;
    };
    return { hold: { reached, release }, wait };
  }

  #add(match: RequestMatch, { times = 1, skip = 0 }: Repeat, effect: Effect): void {
    this.#rules.add({ matches: matcher(match, this.router), times, skip, effect });
  }
}

function matcher(match: RequestMatch, { names }: Router): Rule['matches'] {
  if (typeof match === 'function') return match;
  if (match instanceof RegExp) return ({ method, path }) => match.test(`${method} ${path}`);
  if (!names.includes(match)) {
    throw new Error(`"${match}" is none of the routes:\n${names.join('\n')}`);
  }
  return ({ route }) => route === match;
}
