import type { Reply } from './refusal.js';
import type { Match } from './router.js';

type Allowance = readonly [requests: number, windowMs: number];

const GLOBAL: Allowance = [50, 1000];
/** Discord documents no figure for any route. These are of the order that bots meet. */
const USUAL: Allowance = [10, 1000];
const BY_ROUTE: Record<string, Allowance> = {
  'POST /channels/:channel/messages': [5, 5000],
  'PATCH /channels/:channel/messages/:message': [5, 5000],
  'DELETE /channels/:channel/messages/:message': [5, 1000],
  'POST /channels/:channel/messages/bulk-delete': [1, 1000],
};

export function tooManyRequests(
  waitMs: number,
  scope: 'user' | 'global' | 'shared' = 'user',
): Reply {
  const global = scope === 'global';
  const seconds = waitMs / 1000;
  return {
    status: 429,
    body: { message: 'You are being rate limited.', retry_after: seconds, global },
    headers: {
      'retry-after': String(seconds),
      'x-ratelimit-scope': scope,
      ...(global && { 'x-ratelimit-global': 'true' }),
    },
  };
}

/** Counts in real time whatever the clock says, because discord.js waits in real time. */
export class RateLimits {
  readonly #windows = new Map<string, { used: number; endsAt: number }>();

  /** Counts a request, and answers it by `proceed` unless it is one too many. */
  admit({ route, params }: Match, proceed: () => Reply): Reply {
    if ('token' in params) return proceed();
    const overall = this.#count('global', GLOBAL);
    if (overall.left < 0) return tooManyRequests(overall.waitMs, 'global');

    const allowance = BY_ROUTE[route] ?? USUAL;
    const { left, waitMs } = this.#count(`${route} ${params.channel ?? params.guild}`, allowance);
    const reply = left < 0 ? tooManyRequests(waitMs) : proceed();
    const headers = {
      'x-ratelimit-limit': String(allowance[0]),
      'x-ratelimit-remaining': String(Math.max(0, left)),
      'x-ratelimit-reset': String((Date.now() + waitMs) / 1000),
      'x-ratelimit-reset-after': String(waitMs / 1000),
      'x-ratelimit-bucket': Buffer.from(route).toString('base64url'),
    };
    return { ...reply, headers: { ...headers, ...reply.headers } };
  }

  #count(key: string, [requests, windowMs]: Allowance) {
    const now = Date.now();
    let window = this.#windows.get(key);
    if (!window || window.endsAt <= now) {
      window = { used: 0, endsAt: now + windowMs };
      this.#windows.set(key, window);
    }
    window.used++;
    return { left: requests - window.used, waitMs: window.endsAt - now };
  }
}
