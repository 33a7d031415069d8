import { chunks } from '../../time/pacing.js';
import type { Database } from '../database/backend.js';
import type { CastRow, ChangeRow, Description } from '../schema.js';
import { isCase, type Verb } from './describe.js';
import { reserve } from './numbers.js';

const ROWS = 100;

type States = Pick<ChangeRow, 'facet' | 'target_id' | 'other_id' | 'label' | 'before' | 'after'>;

export interface OutsideChange
  extends States,
    Pick<Description, 'did' | 'kind' | 'field' | 'detail' | 'channel_id'> {
  /** The action that would have made it, and so can take it back. */
  readonly verb: Verb;
  readonly struck?: boolean | undefined;
}

/** Something that was done without the bot, such as one entry of the audit log. */
export interface OutsideAct {
  /** Names it in the server for good, so that it is recorded once. */
  readonly key: string;
  readonly actorId: string | null;
  readonly origin: string | null;
  readonly reason: string | null;
  readonly at: number;
  readonly turn: number;
  readonly changes: readonly OutsideChange[];
}

/** A case from the history of another bot. */
export interface ForeignCase {
  /** The same whenever this case is given again, such as `zeppelin:12`. */
  readonly key: string;
  /** One of `CASE_DEEDS`. */
  readonly did: string;
  readonly targetId: string;
  readonly targetName?: string | undefined;
  readonly actorId: string | null;
  readonly reason: string | null;
  readonly at: number;
  /** What else is known of it, such as its length. */
  readonly detail: string;
  /** Names the import, so that all its cases can be taken out again. */
  readonly importId: string;
  readonly struck?: boolean | undefined;
}

/** It changes no state that the bot knows, so no undo and no timer ever acts on it. */
export function actOf(foreign: ForeignCase): OutsideAct {
  const { did, targetId, targetName, struck, detail, importId, ...rest } = foreign;
  const verb = { word: did, mode: 'each', kind: 'members', reversible: false, refinements: [] };
  const target = { kind: 'members', target_id: targetId, label: targetName ?? targetId };
  const about = { other_id: importId, field: null, detail, channel_id: null };
  const states = { facet: `foreign:${rest.key}`, before: 'null', after: 'null' };
  const change = { did, verb, struck, ...target, ...about, ...states };
  return { ...rest, key: `foreign:${rest.key}`, origin: null, turn: 0, changes: [change] };
}

/** Those of the acts that are not stored yet, each once. */
export async function unknownAmong(
  db: Database,
  serverId: string,
  acts: readonly OutsideAct[],
): Promise<OutsideAct[]> {
  const known = await db
    .selectFrom('casts')
    .select('source_id')
    .where('server_id', '=', serverId)
    .where('source_id', 'in', ['', ...acts.map(({ key }) => key)])
    .execute();
  const seen = new Set(known.map((row) => row.source_id));
  return acts.filter(({ key }) => !seen.has(key) && seen.add(key));
}

/** Stores each new act as a finished cast, and returns the changes. It needs a transaction. */
export async function insertActs(
  db: Database,
  serverId: string,
  given: readonly OutsideAct[],
): Promise<ChangeRow[]> {
  // This keeps other writers out, so that what is unknown now stays so.
  await reserve(db, serverId, 'last_outside', 0);
  const acts = await unknownAmong(db, serverId, given);
  if (acts.length === 0) return [];
  const taken = await reserve(db, serverId, 'last_outside', acts.length);
  const casts = acts.map((act, at) => castOf(serverId, -(taken + at + 1), act));
  const rows = acts.flatMap((act, at) => rowsOf(casts[at] as CastRow, act));
  const cases = rows.filter(isCase);
  let number = await reserve(db, serverId, 'last_case', cases.length);
  for (const row of cases) row.case_number = ++number;
  await db.insertInto('casts').values(casts).execute();
  for (const some of chunks(rows, ROWS)) await db.insertInto('changes').values(some).execute();
  return rows;
}

function castOf(server_id: string, number: number, act: OutsideAct): CastRow {
  return {
    server_id,
    number,
    source_id: act.key,
    caster_id: act.actorId ?? '',
    channel_id: '',
    origin: act.origin,
    spell: '',
    verbs: JSON.stringify(act.changes.map(({ verb }) => verb)),
    status: 'done',
    worker: '',
    started_at: act.at,
  };
}

function rowsOf({ server_id, number }: CastRow, act: OutsideAct): ChangeRow[] {
  return act.changes.map(({ verb, struck, ...change }, position) => ({
    server_id,
    cast_number: number,
    position,
    verb: position,
    status: 'done',
    turn: act.turn,
    ends_at: null,
    waiting: 0,
    put_back_at: null,
    reverses: null,
    actor_id: act.actorId,
    origin: act.origin,
    reason: act.reason,
    undoable: Number(verb.reversible),
    made_at: act.at,
    case_number: null,
    struck: struck ? 1 : 0,
    corrections: '[]',
    ...change,
  }));
}
