import type { ChangeUpdate, Journal, NewChange } from '../../store/journal.js';
import type { CastRow, CastStatus, ChangeStatus } from '../../store/schema.js';
import type { Store } from '../../store/store.js';
import type { Clock } from '../../time/clock.js';
import { inSlices } from '../../time/pacing.js';
import type { WordHost } from '../model/cast-facts.js';
import type { Change } from '../model/change.js';
import { changeKeyOf } from '../model/change.js';
import type { SpellSource } from '../model/request.js';
import { storeVerb } from '../model/stored-verb.js';
import type { Task } from '../model/task.js';
import { hasChanges } from '../model/task.js';
import { fatesOfUndone } from '../plan/undo/undo.js';
import type { StateLocks } from './state-locks.js';
import { sparedIn, transcriptsOf } from './transcript.js';

/** What it takes to write the journal. */
export interface Recorder {
  readonly store: Store;
  readonly clock: Clock;
  readonly locks: StateLocks;
  /** Stores a job that will end what a cast did `for:` a time. */
  endAt(serverId: string, cast: number, dueAt: number): Promise<void>;
  /** From now on it matters what others do to these targets. */
  follow(serverId: string, ids: Iterable<string>): void;
}

/** One cast's part of the journal. */
export class CastRecord {
  #position = 0;

  constructor(
    private readonly recorder: Recorder,
    private readonly row: Pick<CastRow, 'server_id' | 'number' | 'channel_id' | 'caster_id'>,
    /** The tasks of its stored verbs, in their order. */
    private readonly verbs: readonly Task[] = [],
  ) {}

  /** Stores every planned change, and the time of its end. Undefined if this source was cast before. */
  static async open(
    recorder: Recorder,
    cast: WordHost & SpellSource,
    tasks: readonly Task[],
  ): Promise<CastRecord | undefined> {
    const { server, serverId, vocabulary } = cast;
    const { journal, worker } = recorder.store;
    const changing = tasks.filter(hasChanges);
    const row = {
      server_id: serverId,
      source_id: cast.sourceId,
      caster_id: server.caster.id,
      channel_id: server.channelId,
      origin: cast.origin ?? null,
      spell: cast.text,
      verbs: JSON.stringify(changing.map((task) => storeVerb(vocabulary, task))),
      worker,
      started_at: cast.now,
    };
    const number = await journal.open({ ...row, status: 'opening' });
    if (number === undefined) return undefined;

    const record = new CastRecord(recorder, { ...row, number }, changing);
    for (const task of changing) if (!task.replan) await record.add(task);
    const ends = changing.flatMap((task) => task.changes[0]?.endsAt ?? []);
    if (ends.length > 0) await recorder.endAt(serverId, number, Math.min(...ends));

    await journal.mark(serverId, number, 'running');
    return record;
  }

  get number(): number {
    return this.row.number;
  }

  /** Stores a task's planned changes. */
  async add(task: Task): Promise<void> {
    const verb = this.verbs.indexOf(task);
    await inSlices(task.changes, (changes) => {
      for (const change of changes) change.position = this.#position++;
      const rows = changes.map((change) => rowOf(change, verb));
      return this.recorder.store.journal.add(this.row.server_id, this.number, rows);
    });
  }

  /** Stores the changes' statuses, and the states of those in `revised`. */
  save(changes: readonly Change[], revised: readonly Change[] = []): Promise<void> {
    const key = ({ position }: Change) => ({ cast_number: this.number, position });
    const having = (status: ChangeStatus) => changes.filter((change) => change.status === status);
    const turn = this.recorder.locks.nextTurn();
    const updates: ChangeUpdate[] = [
      ...[...new Set(changes.map((change) => change.status))].map((status) => ({
        keys: having(status).map(key),
        set: { status, turn },
      })),
      ...revised.map((it) => ({ keys: [key(it)], set: { before: it.before, after: it.after } })),
      { keys: having('done').flatMap((it) => it.reverses ?? []), set: { status: 'undone' } },
    ];
    return this.recorder.store.journal.update(this.row.server_id, updates);
  }

  keepTranscripts(task: Task, changes: readonly Change[]): Promise<void> {
    const { server_id, number: cast_number, channel_id } = this.row;
    const own = { server_id, cast_number, deleted_at: this.recorder.clock.now() };
    const rows = transcriptsOf(task, changes, channel_id).map((row) => ({ ...row, ...own }));
    return this.recorder.store.transcripts.add(rows);
  }

  dropNeedlessTranscripts(task: Task, changes: readonly Change[]): Promise<void> {
    return this.recorder.store.transcripts.remove(this.row.server_id, sparedIn(task, changes));
  }

  followTimed(tasks: readonly Task[]): void {
    const timed = tasks.flatMap(({ changes }) => (changes[0]?.endsAt ? changes : []));
    this.recorder.follow(
      this.row.server_id,
      timed.flatMap(({ targetId, otherId }) => [targetId, otherId ?? targetId]),
    );
  }

  markUndone(tasks: readonly Task[]): Promise<void> {
    return markUndone(this.recorder.store.journal, this.row, tasks);
  }

  close(status: CastStatus): Promise<void> {
    return this.recorder.store.journal.mark(this.row.server_id, this.number, status);
  }
}

/** Marks the casts of which nothing is left to undo, so that the next `!undo` passes them by. */
export async function markUndone(
  journal: Journal,
  { server_id, caster_id }: Pick<CastRow, 'server_id' | 'caster_id'>,
  tasks: readonly Task[],
): Promise<void> {
  for (const [number, fate] of fatesOfUndone(tasks)) {
    const counts =
      fate === 'undone' || (await journal.cast(server_id, number))?.caster_id === caster_id;
    if (counts) await journal.mark(server_id, number, fate);
  }
}

function rowOf(change: Change, verb: number): NewChange {
  const { position, stateKey: facet, label, before, after, status } = change;
  return {
    position,
    verb,
    facet,
    target_id: change.targetId,
    other_id: change.otherId,
    label,
    before,
    after,
    status,
    turn: 0,
    ends_at: change.endsAt,
    waiting: 0,
    put_back_at: null,
    reverses: change.reverses ? changeKeyOf(change.reverses) : null,
  };
}
