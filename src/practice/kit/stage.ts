import { setImmediate } from 'node:timers/promises';
import type { RunningBot } from '../../app/start.js';
import type { PracticeServer } from '../server/server.js';
import { Answers } from './answers.js';
import type { PracticeClock } from './clock.js';
import type { Work } from './work.js';

const PATIENCE_MS = 20_000;

export interface Waiting {
  /** False goes on once the bot has been told, for a cast that is held or never ends. */
  wait?: boolean;
}

/** Knows when the bot has finished with all that happened in the server. */
export class Stage {
  readonly answers: Answers;
  /** Absent while it is stopped, and when it runs in another process. */
  bot: RunningBot | undefined;

  constructor(
    readonly server: PracticeServer,
    readonly clock: PracticeClock,
    private readonly work: Work,
    /** The bot runs in another process, where only its answers show. */
    readonly remote: boolean,
  ) {
    this.answers = new Answers(server.world, server.traffic);
  }

  /** Waits for events and requests that are under way, but not for casts or held requests. */
  async flush(): Promise<void> {
    const { traffic, rest, faults } = this.server;
    await this.#untilStill(() =>
      traffic.until(() => this.work.requests === 0 || rest.held > 0 || faults.limiting),
    );
  }

  /** Waits until nothing is under way, and nothing can happen before the clock moves. */
  async settle(): Promise<void> {
    const { traffic, gateway, faults } = this.server;
    await this.#untilStill(async () => {
      if (!this.bot) return;
      const shards = this.bot.client.ws.shards.size;
      await traffic.until(() => !this.bot || gateway.connections >= shards);
      await this.bot?.idle();
      await traffic.until(() => this.work.finished || faults.limiting);
    });
    if (!this.remote) this.answers.closeAll();
  }

  /** Runs the tasks that fall due in order, each with its consequences before the next. */
  async advance(ms: number, { wait = true }: Waiting = {}): Promise<void> {
    const end = this.clock.now() + ms;
    // A cast that is already running may itself be waiting for the clock.
    let free = false;
    const idle = Promise.resolve(this.bot?.idle());
    await this.flush();
    idle.then(() => this.bot?.idle()).then(() => (free = wait));
    do {
      await setImmediate();
      await (free ? this.settle() : this.flush());
    } while (this.clock.step(end));
    if (wait) await this.settle();
  }

  /** For what cannot be settled: another process, or a file's way through the watcher. */
  async until(test: () => unknown, failure: () => string): Promise<void> {
    const { traffic } = this.server;
    let late = false;
    const timer = setTimeout(() => {
      late = true;
      traffic.stir();
    }, PATIENCE_MS);
    await traffic
      .until(() => late || traffic.defects.length > 0 || test())
      .finally(() => clearTimeout(timer));
    this.throwDefects();
    if (!test()) throw new Error(`After ${PATIENCE_MS / 1000} seconds, ${failure()}`);
  }

  async connected(): Promise<void> {
    const { gateway } = this.server;
    await gateway.delivered();
    await this.until(
      () => gateway.connections > 0,
      () => 'no bot has connected to the practice server.',
    );
  }

  throwDefects(): void {
    const defects = this.server.traffic.defects.splice(0);
    if (defects.length > 1) throw new AggregateError(defects, defects.join('\n'));
    if (defects.length > 0) throw defects[0];
  }

  /** Goes round until a whole round has seen nothing happen. */
  async #untilStill(wait: () => Promise<void>): Promise<void> {
    const { traffic, gateway } = this.server;
    let seen: number;
    do {
      seen = traffic.activity;
      await gateway.delivered();
      while (this.clock.step());
      await wait();
      await setImmediate();
    } while (traffic.activity !== seen || this.clock.step());
    this.throwDefects();
  }
}
