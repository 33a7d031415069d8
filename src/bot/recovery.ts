import { Refusal } from '../spell/errors.js';
import { code, shorten } from '../spell/text.js';
import type { CastRow, ChangeRow } from '../store/schema.js';
import { MINUTE } from '../time/duration.js';
import { inSlices } from '../time/pacing.js';
import type { Cast } from './cast.js';
import { TIMER } from './casts.js';
import { log, perform } from './finish.js';
import { Reach } from './reach.js';
import { closeRecord, saveChanges } from './record.js';
import { describeResults } from './report.js';
import { GONE } from './reversal.js';
import { Forbidden, Rights } from './rights.js';
import type { Outcome, Run } from './run.js';
import { readState } from './states.js';
import { restoreChanges, restoreTask, type StoredVerb, verbsOf } from './stored-verb.js';
import type { Change, Task } from './task.js';

/** After this long, the moment for a cast has passed. */
const FRESH = 10 * MINUTE;

/** Finishes a cast that a crash, a shutdown or a failing store interrupted, and tells its channel. */
export async function resume(run: Run, row: CastRow): Promise<Outcome> {
  const { cast, vigil, voice } = run;
  const { store, clock } = cast.services;
  const spell = code(shorten(row.spell, 200));
  cast.number = row.number;
  if (row.status === 'opening') {
    await closeRecord(cast, 'cancelled');
    const text = `Cast ${row.number}, ${spell}, was interrupted before it changed anything.`;
    if (row.origin !== TIMER) await voice.say({ text });
    return { state: 'cancelled', text };
  }

  cast.setTime(row.started_at);
  const rows = await store.journal.changes(cast.serverId, row.number);
  const isStale = clock.now() - row.started_at > FRESH;
  const tasks: Task[] = [];
  for (const [index, verb] of verbsOf(row).entries()) {
    const own = rows.filter((change) => change.verb === index);
    try {
      tasks.push(await vigil.watch(() => restore(cast, row, verb, own)));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      cast.note(`${code(verb.word)} could not go on. ${error.message}`);
    }
  }

  if (isStale) await closeRecord(cast, 'partial');
  else await perform(run, tasks);
  vigil.rest();
  const heading = isStale
    ? `Cast ${row.number}, ${spell}, was interrupted over ten minutes ago, so I left it partial.`
    : `Cast ${row.number}, ${spell}, was interrupted, and I have resumed it.`;
  const results = describeResults(cast, tasks);
  await voice.say({ ...results, text: `${heading}\n${results.text}` });
  await log(run, tasks);
  return { state: 'done', text: results.text };
}

async function restore(cast: Cast, row: CastRow, verb: StoredVerb, rows: ChangeRow[]) {
  if (verb.mode === 'whole') {
    if (rows[0]?.status === 'done') throw new Refusal('It was done already.');
    throw new Refusal('It may not be safe to repeat, so check whether it took effect.');
  }
  const task = await restoreTask(cast, verb, verb.mode);
  const open = rows.filter(({ status }) => status === 'pending' || status === 'started');
  const find = await restoreChanges(cast, task, open);
  const objectionTo = await judge(cast, row, task);
  const settled: Change[] = [];
  await inSlices(rows, async (slice) => {
    for (const stored of slice) {
      const isOpen = stored.status === 'pending' || stored.status === 'started';
      const change = {
        ...((isOpen && find(stored)) || withoutTarget(stored)),
        reverses: reversedBy(stored),
      };
      task.changes.push(change);
      if (!isOpen) continue;
      await settle(cast, task, change, objectionTo);
      if (change.status !== stored.status) settled.push(change);
    }
  });
  await saveChanges(cast, settled);
  return task;
}

/** Rights are checked again, as they are now. */
async function judge(cast: Cast, row: CastRow, task: Task) {
  const { scene } = cast;
  const { definition, kind } = task;
  const isOwed = row.origin === TIMER && definition.spec.alwaysEnds;
  const rights = await Rights.of(cast, isOwed ? [] : [scene.caster]);
  const otherKind = cast.vocabulary.kind(definition.spec.with);
  try {
    const objection = rights.objectionTo({ definition, kind }, definition.permissions);
    if (objection) return () => objection;
    const reach = new Reach(cast, rights, task, scene.isDiscord(kind, null));
    return ({ target, other }: Change) =>
      reach.objection(target, kind) ?? (otherKind && reach.objectionToOther(other, otherKind));
  } catch (error) {
    if (error instanceof Forbidden) return () => error.message;
    throw error;
  }
}

/** Decides whether an open change has been made, can be made now, or must be left. */
async function settle(
  cast: Cast,
  task: Task,
  change: Change,
  objectionTo: (change: Change) => string | undefined,
): Promise<void> {
  const { spec } = task.definition;
  const isGone = change.target === undefined;
  const leave = (status: Change['status'], reason?: string) =>
    void Object.assign(change, { status, reason });
  if (change.status === 'started') {
    const isOut = isGone || (!spec.reachesAbsent && cast.scene.isAbsent(change.target));
    const isMade = spec.write
      ? !isGone && (await readState(cast, task, change)) === change.after
      : spec.repeatable && isOut;
    if (isMade) return leave('done');
    if (!spec.write && !spec.repeatable) {
      // If it can be undone, it is better counted as done than left beyond the reach of `undo`.
      if (spec.reverse && task.mode === 'each') return leave('done');
      return leave('failed', 'interrupted; it may have been done, so I did not repeat it');
    }
  }
  const objection = isGone ? GONE : objectionTo(change);
  leave(objection ? 'skipped' : 'pending', objection);
}

function withoutTarget(row: ChangeRow): Change {
  const { label, facet, before, after, position } = row;
  const status = row.status === 'undone' ? 'done' : row.status;
  const ids = { targetId: row.target_id, otherId: row.other_id };
  const stored = { label, facet, before, after, position, status, endsAt: row.ends_at };
  return {
    ...ids,
    ...stored,
    target: undefined,
    other: undefined,
    reason: 'before the interruption',
  };
}

function reversedBy({ reverses }: ChangeRow): Change['reverses'] {
  const [cast_number = 0, position = 0] = reverses?.split('.').map(Number) ?? [];
  return reverses === null ? undefined : { cast_number, position };
}
