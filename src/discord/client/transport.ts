import { AsyncLocalStorage } from 'node:async_hooks';
import {
  DefaultRestOptions,
  type Guild,
  type InternalRequest,
  type REST,
  type RESTOptions,
} from 'discord.js';
import type { RequestMeter } from '../../bot/model/request-meter.js';
import type { Awaitable } from '../../spell/words/context.js';
import type { Clock } from '../../time/clock.js';
import { SECOND } from '../../time/duration.js';
import { RefusalCount } from './refusal-count.js';

/** How long after a request its event is taken for the bot's own doing. */
const ECHO = 30 * SECOND;
const MEMBER_ROUTE = /^\/guilds\/(\d+)\/(members|bans|bulk-ban)(?:\/(\d+))?$/;
const REMOVING_METHODS: Record<string, string> = {
  members: 'DELETE',
  bans: 'PUT',
  'bulk-ban': 'POST',
};

type Deed = 'leave' | 'voice';

/** Sees every request of the bot, whichever tome makes it. */
export class Transport {
  readonly #underWay = new Set<InternalRequest>();
  /** Deletions that may have taken effect although they seemed to fail. */
  readonly #doubtful = new Set<string>();
  /** Oldest first, each with the time until which its event is expected. */
  readonly #deeds = new Map<string, number>();

  readonly #refusals: RefusalCount;
  readonly #scopes = new AsyncLocalStorage<{ meter?: RequestMeter }>();
  #openScopes = 0;

  constructor(private readonly clock: Clock) {
    this.#refusals = new RefusalCount(clock);
  }

  /** Does the work, and shows the meter every request that it makes. */
  async metered<T>(meter: RequestMeter, work: () => Awaitable<T>): Promise<T> {
    const scope: { meter?: RequestMeter } = { meter };
    this.#openScopes++;
    try {
      return await this.#scopes.run(scope, work);
    } finally {
      // A timer that the work has set keeps the scope, but is no longer the cast's doing.
      delete scope.meter;
      // Following async calls slows every promise in the process, so it is on only when needed.
      if (--this.#openScopes === 0) this.#scopes.disable();
    }
  }

  readonly makeRequest: RESTOptions['makeRequest'] = async (url, init) => {
    const isDelete = init.method === 'DELETE';
    try {
      const response = await DefaultRestOptions.makeRequest(url, init);
      this.#refusals.answered(response.status);
      if (!isDelete) return response;
      if (response.status >= 500) this.#doubtful.add(url);
      else if (response.status !== 429 && this.#doubtful.delete(url) && response.status === 404) {
        await response.arrayBuffer();
        return new Response(null, { status: 204 }) as typeof response;
      }
      return response;
    } catch (error) {
      if (isDelete) this.#doubtful.add(url);
      // discord.js tries again after a reset, but not after a close without an answer.
      if ((error as { code?: string }).code !== 'UND_ERR_SOCKET') throw error;
      throw Object.assign(new Error('The connection closed.', { cause: error }), {
        code: 'ECONNRESET',
      });
    }
  };

  /** Follows requests from when they are queued, so that waiting on a rate limit counts too. */
  watch(rest: REST): void {
    const send = rest.request.bind(rest);
    rest.request = async (request) => {
      const meter = this.#scopes.getStore()?.meter;
      meter?.admit(request.method === 'GET');
      this.#refusals.admit(request.fullRoute);
      if (meter) meter.underWay++;
      this.#underWay.add(request);
      const deeds = request.method === 'GET' ? [] : this.#expect(request);
      try {
        return await send(request);
      } catch (error) {
        for (const deed of deeds) this.#deeds.delete(deed);
        this.#refusals.failed(error);
        throw error;
      } finally {
        if (meter) meter.underWay--;
        this.#underWay.delete(request);
        if (this.#underWay.size === 0) this.#doubtful.clear();
      }
    };
  }

  isWaitingOn(guild: Guild): boolean {
    return [...this.#underWay].some(({ fullRoute }) => {
      const [, area, id = ''] = fullRoute.split('/');
      if (area === 'guilds') return id === guild.id;
      const channel = area === 'channels' ? guild.client.channels.cache.get(id) : undefined;
      return !channel || channel.isDMBased() || channel.guildId === guild.id;
    });
  }

  /** Whether the bot itself has just made this member leave, or moved them. It says so once. */
  caused(deed: Deed, guildId: string, userId: string): boolean {
    const key = `${deed} ${guildId} ${userId}`;
    const until = this.#deeds.get(key) ?? 0;
    this.#deeds.delete(key);
    return until > this.clock.now();
  }

  #expect({ fullRoute, method, body }: InternalRequest): string[] {
    const [, guildId, area = '', userId] = MEMBER_ROUTE.exec(fullRoute) ?? [];
    if (!guildId) return [];
    const sent = (body ?? {}) as { user_ids?: string[]; channel_id?: string | null };
    const removes = method === REMOVING_METHODS[area];
    const deeds: Deed[] = [];
    if (removes) deeds.push('leave');
    if (removes || sent.channel_id !== undefined) deeds.push('voice');
    const now = this.clock.now();
    for (const [key, until] of this.#deeds) {
      if (until > now) break;
      this.#deeds.delete(key);
    }
    const keys = (sent.user_ids ?? [userId]).flatMap((id) =>
      deeds.map((it) => `${it} ${guildId} ${id}`),
    );
    for (const key of keys) this.#deeds.set(key, now + ECHO);
    return keys;
  }
}
