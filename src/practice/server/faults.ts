import type { Gateway } from './gateway/gateway.js';
import type { MemberRequestFault } from './gateway/member-requests.js';
import type { EventName } from './model/events.js';
import { tooManyRequests } from './rest/rate-limits.js';
import { Refusal, type Reply } from './rest/refusal.js';
import type { Interceptor } from './rest/rest-api.js';
import { ROUTE_NAMES } from './rest/router.js';
import type { LoggedRequest } from './traffic.js';

/** A route such as `PUT /guilds/:guild/bans/:user`, a pattern for `METHOD /path`, or a test. */
export type RequestMatch = string | RegExp | ((request: LoggedRequest) => boolean);

export interface Repeat {
  /** How many requests suffer the fault. One unless told. */
  times?: number;
  /** How many matching requests pass first. */
  skip?: number;
}

export interface Hold {
  /** Resolves when the request has arrived. */
  reached: Promise<LoggedRequest>;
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

  constructor(private readonly gateway: Gateway) {}

  /** Answers 429. discord.js waits that long in real time, and tries again. */
  rateLimit(match: RequestMatch, options: Repeat & { retryAfterMs?: number } = {}): void {
    this.#add(match, options, () => tooManyRequests(options.retryAfterMs ?? 10));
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
    let release = () => {};
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    let arrive = (_: LoggedRequest) => {};
    const reached = new Promise<LoggedRequest>((resolve) => {
      arrive = resolve;
    });
    this.#add(match, options, async (proceed, request) => {
      const early = options.applied ? proceed() : undefined;
      arrive(request);
      await released;
      return early ?? proceed();
    });
    this.#releases.push(release);
    return { reached, release };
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

  #add(match: RequestMatch, { times = 1, skip = 0 }: Repeat, effect: Effect): void {
    this.#rules.add({ matches: matcher(match), times, skip, effect });
  }
}

function matcher(match: RequestMatch): Rule['matches'] {
  if (typeof match === 'function') return match;
  if (match instanceof RegExp) return ({ method, path }) => match.test(`${method} ${path}`);
  if (!ROUTE_NAMES.includes(match)) {
    throw new Error(`"${match}" is none of the routes:\n${ROUTE_NAMES.join('\n')}`);
  }
  return ({ route }) => route === match;
}
