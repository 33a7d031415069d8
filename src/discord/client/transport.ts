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
import { leanRequest } from './lean-request.js';
import { OwnDeeds } from './own-deeds.js';
import { RefusalCount } from './refusal-count.js';

/** Sees every request of the bot, whichever tome makes it. */
export class Transport {
  readonly #underWay = new Set<InternalRequest>();
  /** Deletions that may have taken effect although they seemed to fail. */
  readonly #doubtful = new Set<string>();
  readonly deeds: OwnDeeds;
  readonly #refusals: RefusalCount;
  readonly #scopes = new AsyncLocalStorage<{ meter?: RequestMeter }>();
  #openScopes = 0;
  #rest: REST | undefined;

  constructor(clock: Clock) {
    this.deeds = new OwnDeeds(clock);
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
      // Whoever listens for responses is handed them, and may want all that they have.
      const isWatched = this.#rest?.listenerCount('response');
      const response = await (isWatched ? DefaultRestOptions.makeRequest : leanRequest)(url, init);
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
    this.#rest = rest;
    const send = rest.request.bind(rest);
    rest.request = async (request) => {
      const meter = this.#scopes.getStore()?.meter;
      meter?.admit(request.method === 'GET');
      this.#refusals.admit(request.fullRoute);
      if (meter) meter.underWay++;
      this.#underWay.add(request);
      const unexpect = request.method === 'GET' ? undefined : this.deeds.expect(request);
      try {
        return await send(request);
      } catch (error) {
        unexpect?.();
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
}
