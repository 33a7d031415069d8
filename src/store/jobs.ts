import type { Database } from './database/backend.js';
import type { JobRow } from './schema.js';

/** Work that is due at some time, and that one process at a time may claim. */
export class Jobs {
  readonly #db: Database;
  readonly #worker: string;
  readonly #isAlive: (worker: string) => Promise<boolean>;
  /** A claim of ours that is in the store and not here was left by a failed write, and is free. */
  readonly #held = new Set<string>();

  constructor(db: Database, worker: string, isAlive: (worker: string) => Promise<boolean>) {
    this.#db = db;
    this.#worker = worker;
    this.#isAlive = isAlive;
  }

  /** Adds the job or moves its time. A claim on it stays. */
  async put(serverId: string, name: string, dueAt: number): Promise<void> {
    await this.#db
      .insertInto('jobs')
      .values({ server_id: serverId, name, due_at: dueAt, claimed_by: null })
      .onConflict((on) => on.columns(['server_id', 'name']).doUpdateSet({ due_at: dueAt }))
      .execute();
  }

  async remove(serverId: string, name: string): Promise<void> {
    await this.#db
      .deleteFrom('jobs')
      .where((where) => where.and({ server_id: serverId, name }))
      .execute();
  }

  /** Soonest first. */
  async all(serves: (serverId: string) => boolean): Promise<JobRow[]> {
    const rows = await this.#db.selectFrom('jobs').selectAll().orderBy('due_at').execute();
    return rows.filter((row) => serves(row.server_id));
  }

  /** True if the job is due, still at `dueAt`, and no living process has it. */
  async claim(serverId: string, name: string, dueAt: number, now: number): Promise<boolean> {
    const id = idOf(serverId, name);
    if (dueAt > now || this.#held.has(id)) return false;
    this.#held.add(id);
    let won = false;
    try {
      won = await this.#take({ server_id: serverId, name, due_at: dueAt });
      return won;
    } finally {
      if (!won) this.#held.delete(id);
    }
  }

  /** Ends our claim, and moves the job to `next` or deletes it, unless it was moved meanwhile. */
  async finish(
    serverId: string,
    name: string,
    dueAt: number,
    next: number | undefined,
  ): Promise<void> {
    const run = { server_id: serverId, name, due_at: dueAt, claimed_by: this.#worker };
    await this.#letGo(serverId, name, async (db) => {
      const change =
        next === undefined
          ? db.deleteFrom('jobs').where((where) => where.and(run))
          : db
              .updateTable('jobs')
              .set({ due_at: next })
              .where((where) => where.and(run));
      await change.execute();
    });
  }

  /** Ends our claim and leaves the job due. */
  release(serverId: string, name: string): Promise<void> {
    return this.#letGo(serverId, name);
  }

  async #take(job: Omit<JobRow, 'claimed_by'>): Promise<boolean> {
    const row = await this.#db
      .selectFrom('jobs')
      .select('claimed_by')
      .where((where) => where.and(job))
      .executeTakeFirst();
    if (!row) return false;
    const claimant = row.claimed_by;
    if (claimant && claimant !== this.#worker && (await this.#isAlive(claimant))) return false;
    const { numUpdatedRows } = await this.#db
      .updateTable('jobs')
      .set({ claimed_by: this.#worker })
      .where((where) => where.and({ ...job, claimed_by: claimant }))
      .executeTakeFirstOrThrow();
    return numUpdatedRows > 0;
  }

  async #letGo(
    serverId: string,
    name: string,
    first?: (db: Database) => Promise<void>,
  ): Promise<void> {
    try {
      await this.#db.transaction().execute(async (db) => {
        await first?.(db);
        await db
          .updateTable('jobs')
          .set({ claimed_by: null })
          .where((where) => where.and({ server_id: serverId, name, claimed_by: this.#worker }))
          .execute();
      });
    } finally {
      this.#held.delete(idOf(serverId, name));
    }
  }
}

function idOf(serverId: string, name: string): string {
  return `${serverId} ${name}`;
}
