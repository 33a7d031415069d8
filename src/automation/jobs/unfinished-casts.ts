import { borrowerIn } from '../../bot/model/offer.js';
import { resume } from '../../bot/resume/recovery.js';
import type { CastRow } from '../../store/schema.js';
import { SECOND } from '../../time/duration.js';
import type { CastStarter } from '../cast-starter.js';

const RETRY = 5 * SECOND;

/** Takes up the casts that the journal holds as running and that no process is running. */
export class UnfinishedCasts {
  #callOff: (() => void) | undefined;
  #sweeping: Promise<void> = Promise.resolve();

  constructor(private readonly starter: CastStarter) {}

  now(): void {
    this.close();
    this.#sweeping = this.#sweeping.then(() => this.#sweep());
    this.starter.track(this.#sweeping);
  }

  soon(): void {
    if (this.starter.casts.closed) return;
    this.#callOff ??= this.starter.services.clock.after(RETRY, () => this.now());
  }

  close(): void {
    this.#callOff?.();
    this.#callOff = undefined;
  }

  async #sweep(): Promise<void> {
    const { services, casts, serves, links } = this.starter;
    const putOff = (err: unknown): never[] => {
      services.logger.warn({ err }, 'Could not take up an unfinished cast');
      this.soon();
      return [];
    };
    for (const row of await services.store.journal.unfinished().catch(putOff)) {
      const isOurs = serves(row.server_id) && links.isAvailable(row.server_id);
      if (isOurs && !casts.closed) await this.#consider(row).catch(putOff);
    }
  }

  async #consider(row: CastRow): Promise<void> {
    const { services, casts, links, track } = this.starter;
    const { store } = services;
    const { server_id: serverId, source_id: sourceId, worker } = row;
    const isAttended =
      worker === store.worker ? casts.isRunning(serverId, sourceId) : await store.isAlive(worker);
    // Whoever has it may yet finish it, or die.
    if (isAttended) return this.soon();
    const server = await links.open({
      serverId,
      channelId: row.channel_id,
      userId: row.caster_id,
      borrowerId: borrowerIn(row.origin),
    });
    // This fails too if the cast has ended since the row was read.
    if (!(await store.journal.adopt(row, store.worker)) || casts.closed) return;
    const origin = row.origin ?? undefined;
    const request = { text: row.spell, sourceId, server, outlet: server.outlet(), origin };
    const outcome = casts.start(request, (run) => resume(run, row));
    track(outcome.then(({ state }) => state === 'failed' && this.soon()));
  }
}
