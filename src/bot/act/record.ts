import type { ChangeKey, ChangeUpdate, Journal, NewChange } from '../../store/journal.js';
import type {
  CastRow,
  CastStatus,
  ChangeRow,
  ChangeStatus,
  Description,
} from '../../store/schema.js';
import type { Store } from '../../store/store.js';
import type { Clock } from '../../time/clock.js';
import { inSlices } from '../../time/pacing.js';
import type { WordHost } from '../model/cast-facts.js';
import type { Change } from '../model/journal/change.js';
import { changeKeyOf } from '../model/journal/change.js';
import { storeVerb } from '../model/journal/stored-verb.js';
import type { SpellSource } from '../model/request.js';
import type { Task } from '../model/task.js';
import { hasChanges } from '../model/task.js';
import type { EventSink } from '../model/ward/happening.js';
import { isOutside } from '../plan/undo/steps.js';
import { fatesOfUndone } from '../plan/undo/undo.js';
import { descriptionOf, opensCase } from './describe.js';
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
    private readonly cast: WordHost,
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

    const record = new CastRecord(recorder, { ...row, number }, cast, changing);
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
    const stored = storeVerb(this.cast.vocabulary, task);
    await inSlices(task.changes, (changes) => {
      for (const change of changes) change.position = this.#position++;
      const rows = changes.map((change) => {
        const about = descriptionOf(this.cast, task, stored, change);
        change.did = about.did;
        return rowOf(change, verb, about);
      });
      return this.recorder.store.journal.add(this.row.server_id, this.number, rows);
    });
  }

  /** Stores the changes' statuses, and the states of those in `revised`. */
  save(task: Task, changes: readonly Change[], revised: readonly Change[] = []): Promise<void> {
    const key = ({ position }: Change) => ({ cast_number: this.number, position });
    const having = (status: ChangeStatus) => changes.filter((change) => change.status === status);
    const { locks, clock, store } = this.recorder;
    const turn = locks.nextTurn();
    const updates: ChangeUpdate[] = [
      ...[...new Set(changes.map((change) => change.status))].map((status) => ({
        keys: having(status).map(key),
        set: status === 'done' ? { status, turn, made_at: clock.now() } : { status, turn },
      })),
      ...revised.map((it) => ({ keys: [key(it)], set: { before: it.before, after: it.after } })),
      { keys: having('done').flatMap(reversedBy), set: { status: 'undone' } },
    ];
    const cases = having('done').filter((change) => opensCase(task, change));
    return store.journal.update(this.row.server_id, updates, cases.map(key));
  }

  /** The rows of those of the changes that were made, if a ward may want to hear of them. */
  async news(task: Task, changes: readonly Change[], events: EventSink): Promise<ChangeRow[]> {
    const { server_id } = this.row;
    const hearsAll = events.watches(server_id, 'change');
    const hearsCases = events.watches(server_id, 'case');
    const keys = changes
      .filter((it) => it.status === 'done' && it.did)
      .filter((it) => hearsAll || (hearsCases && opensCase(task, it)))
      .map(({ position }) => ({ cast_number: this.number, position }));
    // A purge is one piece of news for each request, and not one for each message.
    return this.recorder.store.record.changes(
      server_id,
      task.kind.written ? keys.slice(0, 1) : keys,
    );
  }

  /** Taking back an early unban must not make a ban of a week last for ever. */
  async reviveTimers(tasks: readonly Task[]): Promise<void> {
    const { server_id } = this.row;
    const states = new Map<string, string>();
    for (const { changes } of tasks) {
      for (const { reverses, status, stateKey, after } of changes) {
        if (reverses && isOutside(reverses) && status === 'done') states.set(stateKey, after);
      }
    }
    const { store, endAt, follow, clock } = this.recorder;
    const revived = await store.journal.revive(server_id, states);
    // The job works out for itself when it is really due.
    for (const cast of new Set(revived.map((row) => row.cast_number))) {
      await endAt(server_id, cast, clock.now());
    }
    follow(
      server_id,
      revived.map((row) => row.target_id),
    );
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
    const timed = tasks.flatMap(({ changes }) =>
      changes[0]?.endsAt || changes[0]?.did === 'silence' ? changes : [],
    );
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

function reversedBy({ reverses, alsoReverses = [] }: Change): ChangeKey[] {
  return reverses ? [reverses, ...alsoReverses] : [];
}

function rowOf(change: Change, verb: number, about: Description): NewChange {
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
    reverses: reversedBy(change).map(changeKeyOf).join(' ') || null,
    made_at: null,
    case_number: null,
    struck: 0,
    corrections: '[]',
    ...about,
  };
}
