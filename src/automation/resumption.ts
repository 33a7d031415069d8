import { resume } from '../bot/recovery.js';
import type { CastRow } from '../store/schema.js';
import { SECOND } from '../time/duration.js';
import type { Backstage } from './backstage.js';

const RETRY = 5 * SECOND;

/** Takes up the casts that the journal holds as running and that no process is running. */
export class Resumption {
  #callOff: (() => void) | undefined;
  #sweeping: Promise<void> = Promise.resolve();

  constructor(private readonly backstage: Backstage) {}

  now(): void {
    this.close();
    this.#sweeping = this.#sweeping.then(() => this.#sweep());
    this.backstage.track(this.#sweeping);
  }

  soon(): void {
    if (this.backstage.casts.closed) return;
    this.#callOff ??= this.backstage.services.clock.after(RETRY, () => this.now());
  }

  close(): void {
    this.#callOff?.();
    this.#callOff = undefined;
  }

  async #sweep(): Promise<void> {
    const { services, casts, serves, stage } = this.backstage;
    try {
      for (const row of await services.store.journal.unfinished()) {
        const isOurs = serves(row.server_id) && stage.isAvailable(row.server_id);
        if (isOurs && !casts.closed) await this.#consider(row);
      }
    } catch (err) {
      services.logger.warn({ err }, 'Could not look for unfinished casts');
      this.soon();
    }
  }

  async #consider(row: CastRow): Promise<void> {
    const { services, casts, stage, track } = this.backstage;
    const { store } = services;
    const { server_id: serverId, source_id: sourceId, worker } = row;
    if (casts.isRunning(serverId, sourceId)) return;
    // An older process may yet finish it, or die.
    if (worker !== store.worker && (await store.isAlive(worker))) return this.soon();
    const scene = await stage.scene({ serverId, channelId: row.channel_id, userId: row.caster_id });
    if (!(await store.journal.adopt(row, store.worker))) return;
    const request = {
      text: row.spell,
      sourceId,
      scene,
      outlet: scene.outlet(),
      origin: row.origin ?? undefined,
    };
    track(
      casts
        .start(request, (run) => resume(run, row))
        .then(({ state }) => state === 'failed' && this.soon()),
    );
  }
}
