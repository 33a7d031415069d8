import { type Kysely, type SqlBool, sql } from 'kysely';
import { chunks } from '../time/pacing.js';
import { PREPARATORY } from './database/backend.js';
import { numberCases } from './record/numbers.js';
import type { CastRow, CastStatus, ChangeRow, ChangeStatus, Tables } from './schema.js';

/** Rows per statement: few enough to bind and write without a stall. */
const ROWS = 250;
const CASTS_PER_PAGE = 200;
export const MADE: ChangeStatus[] = ['done', 'undone', 'superseded'];
const UNFINISHED: CastStatus[] = ['opening', 'running'];

/** Changes from outside the bot have no timers, and no timer waits for them. */
const OWN = sql<SqlBool>`cast_number > 0`;

export type NewChange = Omit<ChangeRow, 'server_id' | 'cast_number'>;
export type ChangeKey = Pick<ChangeRow, 'cast_number' | 'position'>;

export interface ChangeUpdate {
  readonly keys: readonly ChangeKey[];
  readonly set: Partial<
    Pick<
      ChangeRow,
      'status' | 'before' | 'after' | 'turn' | 'waiting' | 'put_back_at' | 'made_at' | 'undoable'
    >
  >;
}

export interface CastQuery {
  readonly below?: number | undefined;
  readonly casterIds?: readonly string[] | undefined;
  readonly targetIds?: readonly string[] | undefined;
}

export interface Tally {
  cast_number: number;
  verb: number;
  status: ChangeStatus;
  count: number;
}

/** What each cast set out to change, and how far it got. */
export class Journal {
  constructor(private readonly db: Kysely<Tables>) {}

  /** Resolves to the cast's number, or to undefined if its source has been cast before. */
  async open(cast: Omit<CastRow, 'number'>): Promise<number | undefined> {
    const { server_id, source_id } = cast;
    const casts = this.#casts(server_id);
    const number = casts
      .where('number', '>', 0)
      .select(({ eb, fn, lit }) =>
        eb(fn.coalesce(fn.max('number'), lit(0)), '+', lit(1)).as('next'),
      );
    // Another cast may take the number first, which shows as a conflict too.
    for (;;) {
      const added = await this.db
        .insertInto('casts')
        .values({ ...cast, number })
        .onConflict((conflict) => conflict.doNothing())
        .returning('number')
        .modifyEnd(sql.raw(PREPARATORY))
        .executeTakeFirst();
      if (added) return added.number;
      const earlier = casts.select('number').where('source_id', '=', source_id);
      if (await earlier.executeTakeFirst()) return undefined;
    }
  }

  async add(serverId: string, cast: number, changes: readonly NewChange[]): Promise<void> {
    const rows = changes.map((change) => ({ ...change, server_id: serverId, cast_number: cast }));
    await this.db.insertInto('changes').values(rows).modifyEnd(sql.raw(PREPARATORY)).execute();
  }

  async has(serverId: string, sourceId: string): Promise<boolean> {
    const found = this.#casts(serverId).select('number').where('source_id', '=', sourceId);
    return (await found.executeTakeFirst()) !== undefined;
  }

  /** All or nothing. `cases` get their numbers with it. */
  async update(
    serverId: string,
    updates: readonly ChangeUpdate[],
    cases: readonly ChangeKey[] = [],
  ): Promise<void> {
    if (updates.every(({ keys }) => keys.length === 0)) return;
    await this.db.transaction().execute(async (db) => {
      await numberCases(db, serverId, cases);
      for (const { keys, set } of updates) {
        for (const cast of new Set(keys.map((key) => key.cast_number))) {
          const positions = keys.filter((key) => key.cast_number === cast).map((it) => it.position);
          for (const some of chunks(positions, ROWS)) {
            await db
              .updateTable('changes')
              .set(set)
              .where('server_id', '=', serverId)
              .where('cast_number', '=', cast)
              .where('position', 'in', some)
              .execute();
          }
        }
      }
    });
  }

  /** A person has decided otherwise, so neither these changes nor those under them stand any more. */
  async supersede(serverId: string, rows: readonly ChangeRow[]): Promise<void> {
    for (const { facet, turn, cast_number, position } of rows) {
      const changes = this.#changes(serverId)
        .select('position')
        .where('facet', '=', facet)
        .where(OWN);
      const stands = changes.where((eb) => eb.and({ cast_number, position, status: 'done' }));
      // The bot itself may have changed the state since the row was read.
      const later = changes.where('turn', '>', turn).where('status', 'in', ['started', 'done']);
      await this.db
        .updateTable('changes')
        .set({ status: 'superseded' })
        .where((eb) => eb.and({ server_id: serverId, facet, status: 'done', reverses: null }))
        .where(OWN)
        .where(({ exists, not, and }) => and([exists(stands), not(exists(later))]))
        .execute();
    }
  }

  async mark(serverId: string, number: number, status: CastStatus): Promise<void> {
    const update = this.#updateCast(serverId, number).set({ status });
    await (status === 'running' ? update.modifyEnd(sql.raw(PREPARATORY)) : update).execute();
  }

  unfinished(): Promise<CastRow[]> {
    return this.db.selectFrom('casts').selectAll().where('status', 'in', UNFINISHED).execute();
  }

  /** Makes an unfinished cast this worker's, unless another was quicker. */
  async adopt(cast: CastRow, worker: string): Promise<boolean> {
    const { numUpdatedRows } = await this.#updateCast(cast.server_id, cast.number)
      .set({ worker })
      .where('worker', '=', cast.worker)
      .where('status', '=', cast.status)
      .executeTakeFirst();
    return numUpdatedRows > 0n;
  }

  cast(serverId: string, number: number): Promise<CastRow | undefined> {
    return this.#casts(serverId).selectAll().where('number', '=', number).executeTakeFirst();
  }

  /** One page, newest first. */
  casts(serverId: string, page: CastQuery): Promise<CastRow[]> {
    const { below, casterIds, targetIds } = page;
    let query = this.#casts(serverId).selectAll().orderBy('number', 'desc').limit(CASTS_PER_PAGE);
    query = query.where('number', '>', 0);
    if (below !== undefined) query = query.where('number', '<', below);
    if (casterIds) query = query.where('caster_id', 'in', casterIds);
    if (targetIds) {
      const on = this.#changes(serverId).select('cast_number').where('target_id', 'in', targetIds);
      query = query.where('number', 'in', on);
    }
    return query.execute();
  }

  async tallies(serverId: string, casts: readonly number[]): Promise<Tally[]> {
    if (casts.length === 0) return [];
    return this.#changes(serverId)
      .select(({ fn }) => ['cast_number', 'verb', 'status', fn.countAll<number>().as('count')])
      .where('cast_number', 'in', casts)
      .groupBy(['cast_number', 'verb', 'status'])
      .execute();
  }

  /** In order. Read in pages, as one cast may hold a whole server's members. */
  async changes(serverId: string, cast: number): Promise<ChangeRow[]> {
    const rows: ChangeRow[] = [];
    for (;;) {
      const page = await this.#changes(serverId)
        .selectAll()
        .where('cast_number', '=', cast)
        .where('position', '>', rows.at(-1)?.position ?? -1)
        .orderBy('position')
        .limit(ROWS)
        .execute();
      rows.push(...page);
      if (page.length < ROWS) return rows;
    }
  }

  /**
   * The changes in force on these pieces of state, newest first for each. Among those `byAnyone`,
   * one that is superseded lies under the change by hand that superseded it.
   */
  async inForce(
    serverId: string,
    stateKeys: readonly string[],
    { byAnyone = false } = {},
  ): Promise<ChangeRow[]> {
    const rows: ChangeRow[] = [];
    for (const some of chunks(stateKeys, ROWS)) {
      const page = await this.#changes(serverId)
        .selectAll()
        .where('facet', 'in', some)
        .where('status', 'in', byAnyone ? ['done', 'superseded'] : ['done'])
        .where('reverses', 'is', null)
        .$if(!byAnyone, (query) => query.where(OWN))
        .orderBy('turn', 'desc')
        .orderBy('cast_number', 'desc')
        .orderBy('position', 'desc')
        .execute();
      for (const row of page) rows.push(row);
    }
    return rows;
  }

  /** The pieces of state with a change whose `for:` is still running. */
  async timedStates(serverId: string, now: number): Promise<Set<string>> {
    const rows = await this.#changes(serverId)
      .select('facet')
      .where('ends_at', '>', now)
      .where('status', '=', 'done')
      .execute();
    return new Set(rows.map((row) => row.facet));
  }

  /**
   * The changes that are yet to end, and the silences that stand, in one server or in all. A few
   * `ids` narrow them down.
   */
  async unended(now: number, serverId?: string, ids?: readonly string[]): Promise<ChangeRow[]> {
    let changes = (serverId ? this.#changes(serverId) : this.db.selectFrom('changes')).selectAll();
    if (ids && ids.length <= ROWS) {
      changes = changes.where((eb) =>
        eb.or([eb('target_id', 'in', ids), eb('other_id', 'in', ids)]),
      );
    }
    const timed = await changes
      .where('ends_at', 'is not', null)
      .where('status', '=', 'done')
      .where((eb) => eb.or([eb('ends_at', '>', now), eb('waiting', '=', 1)]))
      .execute();
    // Written out, as SQLite uses the partial index only if it can read the values.
    const silences = await changes
      .where(sql<SqlBool>`did = 'silence' and status = 'done' and undoable = 1 and ends_at is null`)
      .execute();
    return timed.concat(silences);
  }

  /**
   * These states are back as they were before a person changed them, so a timer that this had
   * cancelled runs again. Resolves to the changes that have theirs back.
   */
  async revive(serverId: string, states: ReadonlyMap<string, string>): Promise<ChangeRow[]> {
    const newest = new Map<string, ChangeRow>();
    for (const some of chunks([...states.keys()], ROWS)) {
      const rows = await this.#changes(serverId)
        .selectAll()
        .where('facet', 'in', some)
        .where('status', 'in', ['done', 'superseded'])
        .where('reverses', 'is', null)
        .orderBy('turn')
        .execute();
      for (const row of rows) newest.set(row.facet, row);
    }
    const keys = [...newest.values()].filter(
      ({ facet, after, ends_at }) => ends_at !== null && states.get(facet) === after,
    );
    await this.update(serverId, [{ keys, set: { status: 'done' } }]);
    return keys;
  }

  /** The numbers of the casts that changed this target. */
  async castsOn(serverId: string, targetId: string): Promise<Set<number>> {
    const rows = await this.#changes(serverId)
      .select('cast_number')
      .where('target_id', '=', targetId)
      .where('status', 'in', MADE)
      .execute();
    return new Set(rows.map((row) => row.cast_number));
  }

  #casts(serverId: string) {
    return this.db.selectFrom('casts').where('server_id', '=', serverId);
  }

  #changes(serverId: string) {
    return this.db.selectFrom('changes').where('server_id', '=', serverId);
  }

  #updateCast(serverId: string, number: number) {
    return this.db
      .updateTable('casts')
      .where('server_id', '=', serverId)
      .where('number', '=', number);
  }
}
