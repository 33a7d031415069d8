import type { REST } from 'discord.js';
import type { Traffic } from '../server/traffic.js';

/** Counts what the bot may have under way outside any cast: requests and the clock's tasks. */
export class Work {
  readonly #requests = new Set<Promise<unknown>>();
  readonly #tasks = new Set<Promise<unknown>>();

  constructor(private readonly traffic: Traffic) {}

  get requests(): number {
    return this.#requests.size;
  }

  get finished(): boolean {
    return this.#requests.size + this.#tasks.size === 0;
  }

  /** The server cannot see a request that discord.js has queued, or is about to try again. */
  watchRequests(rest: REST): void {
    const send = rest.request.bind(rest);
    rest.request = (options) => this.#count(this.#requests, send(options));
  }

  /** A task that throws would end a real process, so it fails the test. */
  watchTask(outcome: Promise<unknown>): void {
    this.#count(
      this.#tasks,
      outcome.catch((error) => this.traffic.defects.push(error)),
    );
  }

  forget(): void {
    this.#requests.clear();
    this.#tasks.clear();
    this.traffic.stir();
  }

  #count<T>(running: Set<Promise<unknown>>, work: Promise<T>): Promise<T> {
    running.add(work);
    this.traffic.stir();
    return work.finally(() => {
      running.delete(work);
      this.traffic.stir();
    });
  }
}
