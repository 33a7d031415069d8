import type { Services } from '../../bot/run/services.js';
import { SECOND } from '../../time/duration.js';

const RETRY = 5 * SECOND;

/** Resolves to when the job is due again, if ever. `key` is what follows the colon in its name. */
export type JobHandler = (
  serverId: string,
  key: string,
  dueAt: number,
) => Promise<number | undefined>;

export interface JobSurroundings extends Pick<Services, 'store' | 'clock' | 'logger'> {
  serves(serverId: string): boolean;
  isAvailable(serverId: string): boolean;
  track(work: Promise<unknown>): void;
}

interface Job {
  readonly serverId: string;
  readonly name: string;
  readonly dueAt: number;
  callOff?: (() => void) | undefined;
}

/** When a job is due again, if ever, and how long to wait at least. */
interface Next {
  readonly dueAt: number | undefined;
  readonly delay?: number;
}

/** Runs stored jobs when they are due: once, in one process, and never two runs of one at a time. */
export class JobRunner {
  readonly #handlers = new Map<string, JobHandler>();
  readonly #jobs = new Map<string, Job>();
  readonly #running = new Set<string>();
  #open = false;

  constructor(private readonly surroundings: JobSurroundings) {}

  /** `kind` is what precedes the colon in a job's name. */
  handle(kind: string, handler: JobHandler): void {
    this.#handlers.set(kind, handler);
  }

  async put(serverId: string, name: string, dueAt: number): Promise<void> {
    const { store } = this.surroundings;
    await store.jobs.put(serverId, name, dueAt);
    this.#arm({ serverId, name, dueAt });
    await store.broadcast(`jobs ${serverId}`);
  }

  async remove(serverId: string, name: string): Promise<void> {
    await this.surroundings.store.jobs.remove(serverId, name);
    this.#forget(idOf({ serverId, name }));
  }

  /** Takes up the stored jobs of one server, or of all. Those that are overdue run at once. */
  async load(serverId?: string): Promise<void> {
    const { store, serves } = this.surroundings;
    if (serverId === undefined) this.#open = true;
    else if (!this.#open || !serves(serverId)) return;
    const rows = await store.jobs.all((id) => (serverId ? id === serverId : serves(id)));
    for (const row of rows)
      this.#arm({ serverId: row.server_id, name: row.name, dueAt: row.due_at });
  }

  /** A server is back, so the jobs that waited for it can run. */
  wake(serverId: string): void {
    for (const job of [...this.#jobs.values()])
      if (job.serverId === serverId && !job.callOff) this.#arm(job);
  }

  close(): void {
    this.#open = false;
    for (const id of [...this.#jobs.keys()]) this.#forget(id);
  }

  #forget(id: string): void {
    this.#jobs.get(id)?.callOff?.();
    this.#jobs.delete(id);
  }

  #arm(job: Job, delay = 0): void {
    const { clock, track, isAvailable } = this.surroundings;
    const id = idOf(job);
    if (!this.#open) return;
    this.#forget(id);
    this.#jobs.set(id, job);
    const begin = () => {
      job.callOff = undefined;
      if (isAvailable(job.serverId) && !this.#running.has(id)) track(this.#run(job));
    };
    const wait = Math.max(delay, job.dueAt - clock.now());
    if (wait > 0) job.callOff = clock.after(wait, begin);
    else begin();
  }

  async #run(job: Job): Promise<void> {
    const { logger } = this.surroundings;
    const id = idOf(job);
    let next: Next;
    this.#running.add(id);
    try {
      next = await this.#claimAndRun(job);
    } catch (err) {
      if (this.#open) logger.error({ err, server: job.serverId, job: job.name }, 'A job failed');
      next = { dueAt: job.dueAt, delay: RETRY };
    }
    this.#running.delete(id);
    const current = this.#jobs.get(id);
    const { dueAt, delay } = next;
    // It may have been moved or removed while it ran.
    if (current?.dueAt !== job.dueAt) return current && this.#arm(current);
    if (dueAt === undefined) this.#forget(id);
    else this.#arm({ serverId: job.serverId, name: job.name, dueAt }, delay);
  }

  async #claimAndRun({ serverId, name, dueAt }: Job): Promise<Next> {
    const { store, clock } = this.surroundings;
    // A timer may fire a moment before the clock agrees.
    if (!(await store.jobs.claim(serverId, name, dueAt, Math.max(dueAt, clock.now())))) {
      const row = (await store.jobs.all((id) => id === serverId)).find((it) => it.name === name);
      return { dueAt: row?.due_at, delay: row?.due_at === dueAt ? RETRY : 0 };
    }
    try {
      const [kind = '', key = ''] = name.split(':');
      const next = await this.#handlers.get(kind)?.(serverId, key, dueAt);
      await store.jobs.finish(serverId, name, dueAt, next);
      return { dueAt: next };
    } catch (error) {
      await store.jobs.release(serverId, name).catch(() => {});
      throw error;
    }
  }
}

function idOf({ serverId, name }: Pick<Job, 'serverId' | 'name'>): string {
  return `${serverId} ${name}`;
}
