import { type SqlBool, sql } from 'kysely';
import { chunks } from '../../time/pacing.js';
import type { Database } from '../database/backend.js';
import { type ChangeKey, Journal } from '../journal.js';
import type { ChangeRow, RecordRow } from '../schema.js';
import { blankRecord } from './numbers.js';
import { actOf, type ForeignCase, insertActs, type OutsideAct, unknownAmong } from './outside.js';
import { expireChanges } from './retention.js';

const ROWS = 250;
const NEWEST_FIRST = ['made_at', 'turn', 'cast_number', 'position'] as const;

/** A warning or note that was taken back counts no more than one that was pardoned. */
const COUNTS = sql<SqlBool>`struck = 0 and not (status = 'undone' and did in ('warn', 'note'))`;

export interface RecordQuery {
  /** Only cases: those that count, or the pardoned ones too. */
  readonly cases?: 'counting' | 'all' | undefined;
  readonly did?: string | undefined;
  readonly targetIds?: readonly string[] | undefined;
  readonly actorIds?: readonly string[] | undefined;
  readonly since?: number | undefined;
}

/** An amendment, a pardon, or the taking back of one. */
export interface Correction {
  readonly did: 'amend' | 'pardon' | 'unpardon';
  readonly by: string;
  readonly at: number;
  /** The reason that an amendment replaced. */
  readonly was?: string | null;
}

export function isPardoned({ struck, status, did }: ChangeRow): boolean {
  return struck === 1 || (status === 'undone' && (did === 'warn' || did === 'note'));
}

/** All that has been done to each server, by anyone. It shares its rows with the journal. */
export class ServerRecord {
  constructor(private readonly db: Database) {}

  /** Pages of the changes that were made, newest first. */
  async *pages(serverId: string, wanted: RecordQuery): AsyncGenerator<ChangeRow[]> {
    let query = this.#matching(serverId, wanted).selectAll().limit(ROWS);
    for (const column of NEWEST_FIRST) query = query.orderBy(column, 'desc');
    const columns = sql.join(NEWEST_FIRST.map((column) => sql.ref(column)));
    let page = await query.execute();
    yield page;
    while (page.length === ROWS) {
      const last = page.at(-1) as ChangeRow;
      const place = sql.join(NEWEST_FIRST.map((column) => last[column]));
      const older = query.where('made_at', '<=', last.made_at);
      page = await older.where(sql<SqlBool>`(${columns}) < (${place})`).execute();
      yield page;
    }
  }

  /** How many of the matching changes each target has. */
  async counts(serverId: string, wanted: RecordQuery): Promise<Map<string, number>> {
    const rows = await this.#matching(serverId, wanted)
      .select(({ fn }) => ['target_id', fn.countAll<number>().as('count')])
      .groupBy('target_id')
      .execute();
    return new Map(rows.map((row) => [row.target_id, Number(row.count)]));
  }

  /** In the order of the numbers. */
  async cases(serverId: string, numbers: readonly number[]): Promise<ChangeRow[]> {
    const found = new Map<number | null, ChangeRow>();
    for (const some of chunks(numbers, ROWS)) {
      const query = this.#changes(serverId).selectAll().where('case_number', 'in', some);
      for (const row of await query.execute()) found.set(row.case_number, row);
    }
    return numbers.flatMap((number) => found.get(number) ?? []);
  }

  /** In the order of the keys. */
  async changes(serverId: string, keys: readonly ChangeKey[]): Promise<ChangeRow[]> {
    const nameOf = (key: ChangeKey) => `${key.cast_number} ${key.position}`;
    const found = new Map<string, ChangeRow>();
    for (const some of chunks(keys, ROWS)) {
      const rows = await this.#changes(serverId)
        .selectAll()
        .where('cast_number', 'in', [...new Set(some.map((key) => key.cast_number))])
        .where('position', 'in', [...new Set(some.map((key) => key.position))])
        .execute();
      for (const row of rows) found.set(nameOf(row), row);
    }
    return keys.flatMap((key) => found.get(nameOf(key)) ?? []);
  }

  /** The last change to this piece of state that has not been taken back. */
  newest(serverId: string, facet: string): Promise<ChangeRow | undefined> {
    return this.#changes(serverId)
      .selectAll()
      .where((eb) => eb.and({ facet, reverses: null }))
      .where('status', 'in', ['started', 'done', 'superseded'])
      .orderBy('turn', 'desc')
      .limit(1)
      .executeTakeFirst();
  }

  /** Changes a case's reason or strikes it, and keeps who did. */
  async correct(
    { server_id, cast_number, position }: ChangeRow,
    set: Partial<Pick<ChangeRow, 'reason' | 'struck'>>,
    correction: Correction,
  ): Promise<void> {
    const [row] = await this.changes(server_id, [{ cast_number, position }]);
    const corrections = JSON.stringify([...JSON.parse(row?.corrections ?? '[]'), correction]);
    await this.db
      .updateTable('changes')
      .set({ ...set, corrections })
      .where((eb) => eb.and({ server_id, cast_number, position }))
      .execute();
  }

  /** Resolves to the changes of those acts that were not on the record yet. */
  async add(serverId: string, acts: readonly OutsideAct[]): Promise<ChangeRow[]> {
    const added: ChangeRow[] = [];
    for (const some of chunks(acts, ROWS)) {
      added.push(...(await this.db.transaction().execute((db) => insertActs(db, serverId, some))));
    }
    return added;
  }

  /**
   * Numbers the cases in the order given, and resolves to how many were new. Nobody is punished
   * and no ward hears of them. With `preview` they are only counted.
   */
  async addForeign(
    serverId: string,
    cases: readonly ForeignCase[],
    { preview = false } = {},
  ): Promise<number> {
    const added = new Set<string>();
    for (const some of chunks(cases, ROWS)) {
      const acts = await unknownAmong(this.db, serverId, some.map(actOf));
      for (const { key } of acts) added.add(key);
      if (!preview) await this.add(serverId, acts);
    }
    return added.size;
  }

  /**
   * A role or channel has been made again, so what was done to the old one is now about the new.
   * `undone` are the changes that were taken back in making it.
   */
  async succeed(
    serverId: string,
    oldId: string,
    newId: string,
    undone: readonly ChangeKey[],
  ): Promise<void> {
    await new Journal(this.db).update(serverId, [{ keys: undone, set: { status: 'undone' } }]);
    const swapped = (column: string) =>
      sql<string>`replace(${sql.ref(column)}, ${oldId}, ${newId})`;
    await this.db
      .updateTable('changes')
      .set({
        facet: swapped('facet'),
        target_id: swapped('target_id'),
        other_id: swapped('other_id'),
        channel_id: swapped('channel_id'),
      })
      .where('server_id', '=', serverId)
      .where('facet', 'like', `%${oldId}%`)
      .where('facet', '<>', `delete:${oldId}`)
      .execute();
  }

  async progress(serverId: string): Promise<RecordRow> {
    const records = this.db.selectFrom('records').selectAll().where('server_id', '=', serverId);
    return (await records.executeTakeFirst()) ?? blankRecord(serverId);
  }

  async setProgress(
    serverId: string,
    set: Partial<Omit<RecordRow, 'server_id' | 'last_case' | 'last_outside'>>,
  ): Promise<void> {
    await this.db
      .insertInto('records')
      .values({ ...blankRecord(serverId), ...set })
      .onConflict((on) => on.column('server_id').doUpdateSet(set))
      .execute();
  }

  /** Forgets the changes from before that time which are no case and no longer stand. */
  async expire(before: number, serves: (serverId: string) => boolean): Promise<void> {
    const servers = await this.db.selectFrom('casts').select('server_id').distinct().execute();
    for (const { server_id } of servers) {
      if (serves(server_id)) await expireChanges(this.db, server_id, before);
    }
  }

  #changes(serverId: string) {
    return this.db.selectFrom('changes').where('server_id', '=', serverId);
  }

  #matching(serverId: string, { cases, did, targetIds, actorIds, since = 0 }: RecordQuery) {
    let query = this.#changes(serverId).where('made_at', '>=', since);
    query = did ? query.where('did', '=', did) : query.where('did', '<>', '');
    if (cases) query = query.where('case_number', 'is not', null);
    if (cases === 'counting') query = query.where(COUNTS);
    if (targetIds && targetIds.length <= ROWS) query = query.where('target_id', 'in', targetIds);
    if (actorIds && actorIds.length <= ROWS) query = query.where('actor_id', 'in', actorIds);
    return query;
  }
}
