import type { Database } from '../database/backend.js';
import { MADE } from '../journal.js';
import type { CaseFile, CastRow, ChangeRow } from '../schema.js';
import { describeChange, isCase, type Verb } from './describe.js';
import { numberCases } from './numbers.js';

const ROWS = 500;

/** Release 0.1.0 also journalled changes to these, which are the bot's own business. */
const UNLISTED = ['rules', 'rituals', 'schedules', 'wards', 'warnings'];

/** Whether the store holds changes that release 0.1.0 wrote, or that came from its backups. */
export async function hasOlderRows(db: Database): Promise<boolean> {
  return (await olderRows(db).limit(1).executeTakeFirst()) !== undefined;
}

/** Makes those changes part of the record, and numbers the cases among them in their order. */
export async function describeOlderRows(db: Database): Promise<void> {
  let cast: CastRow | undefined;
  for (;;) {
    const rows = await olderRows(db).orderBy('position').limit(ROWS).execute();
    if (rows.length === 0) return;
    for (const row of rows) {
      const { server_id, cast_number: number } = row;
      if (cast?.server_id !== server_id || cast.number !== number) {
        const casts = db.selectFrom('casts').selectAll();
        cast = await casts.where((eb) => eb.and({ server_id, number })).executeTakeFirst();
      }
      await describeRow(db, cast, row);
    }
  }
}

function olderRows(db: Database) {
  const rows = db.selectFrom('changes').selectAll().where('did', 'is', null);
  return rows.orderBy('server_id').orderBy('cast_number');
}

async function describeRow(db: Database, cast: CastRow | undefined, row: ChangeRow): Promise<void> {
  const { server_id, cast_number, position } = row;
  const verb: Verb | undefined = cast && JSON.parse(cast.verbs)[row.verb];
  let described: Partial<ChangeRow> & Pick<ChangeRow, 'did' | 'kind'> = { did: '', kind: '' };
  if (cast && verb) {
    const isState = verb.word !== 'warn' && (verb.reversible || verb.mode === 'reversal');
    const isListed = verb.mode !== 'whole' && !UNLISTED.includes(verb.kind);
    const fate = verb.word === 'warn' && verb.mode === 'each' ? await fateOfWarning(db, row) : {};
    described = {
      ...describeChange(cast, verb, row, isState),
      ...(isListed ? {} : { did: '' }),
      ...fate,
      channel_id: channelOf(verb, row, cast),
    };
    if (MADE.includes(described.status ?? row.status)) described.made_at = cast.started_at;
  }
  await db
    .updateTable('changes')
    .set(described)
    .where((eb) => eb.and({ server_id, cast_number, position }))
    .execute();
  if (described.made_at && isCase(described)) await numberCases(db, server_id, [row]);
}

/** A warning stood for as long as its tome's storage had it, under the key that `before` holds. */
async function fateOfWarning(
  db: Database,
  { server_id, before, status }: ChangeRow,
): Promise<Partial<Pick<ChangeRow, 'status'> & CaseFile>> {
  const key = String(JSON.parse(before));
  const kept = await db
    .selectFrom('entries')
    .select('key')
    .where((eb) => eb.and({ server_id, section: 'tome:warnings', key }))
    .executeTakeFirst();
  if (kept) return { status: 'done' };
  return { struck: Number(status === 'done') };
}

function channelOf({ word, kind }: Verb, row: ChangeRow, cast: CastRow): string | null {
  if (['channels', 'threads', 'messages'].includes(kind)) return row.target_id.replace(/\/.*/, '');
  if (kind === 'members') return /silence|move/.test(word) ? row.other_id : null;
  // Where its target lay is not stored, so it is as hidden as the spell was.
  return ['roles', 'bans', 'servers'].includes(kind) ? null : cast.channel_id;
}
