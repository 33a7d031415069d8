import { MOVING } from '../../spell/read/values/pins.js';
import { itemsFor } from '../../spell/run/select.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { counted } from '../../spell/syntax/text.js';
import { chunks, inSlices } from '../../time/pacing.js';
import type { Change } from '../model/journal/change.js';
import { toJson } from '../model/journal/change.js';
import type { Failure } from '../model/server-view.js';
import { Stop } from '../model/stop.js';
import { isRenewal, type Task } from '../model/task.js';
import type { Gathering } from '../model/ward/gathering.js';
import { wantedState } from '../plan/planning.js';
import { CHANGED_SINCE } from '../plan/undo/reversal.js';
import { pointsAt } from '../read/pointers.js';
import { opensCase } from './describe.js';
import type { CastRecord } from './record.js';
import type { StateLocks } from './state-locks.js';
import type { Teller } from './telling.js';
import type { Watchdog } from './watchdog.js';

/** Discord blocks a bot that is refused too often. */
const MOST_REFUSALS_IN_A_ROW = 25;

/** Runs an action that gets all its items at once. */
export function runWhole({ definition, action, options, things }: Task, call: unknown): unknown {
  const { plain, lambda, spec } = definition;
  if (plain) return (lambda as (...args: unknown[]) => unknown)(options, ...things);
  return (spec.answer ?? spec.run)?.(itemsFor(action, things[0]), call);
}

/** All that acting is handed. It can change the server and the journal, and cannot speak. */
export interface Acting {
  readonly record: CastRecord;
  readonly locks: StateLocks;
  readonly watchdog: Watchdog;
  readonly signal: AbortSignal;
  explain(error: unknown): Failure;
  metered<T>(work: () => Promise<T>): Promise<T>;
  /** Checks the caster's rights again, and skips what is out of reach. Says why if nothing may go on. */
  recheck(task: Task, changes: readonly Change[]): Promise<string | undefined>;
  note(text: string): void;
  /** Is told of each change that has been made. */
  made(task: Task, change: Change): void;
  readonly gathering: Gathering | undefined;
  /** The same, once the journal has them as made. */
  recorded(task: Task, changes: readonly Change[]): Promise<void>;
  readonly teller: Teller;
}

/** Makes a task's changes. Each is marked in the journal before it is made, and after. */
export class ChangeMaker {
  /** A fault that many targets share is logged once. */
  readonly #faults = new Map<string, Failure>();
  #refusals = { reason: '', inARow: 0 };

  constructor(
    private readonly acting: Acting,
    private readonly task: Task,
  ) {}

  /** One failing target never stops the rest; a run of refusals, a failing store or `!cancel` does. */
  async run(): Promise<void> {
    const { task } = this;
    const { signal, watchdog, locks, recheck, note } = this.acting;
    let done = 0;
    for (const group of await this.#groups()) {
      for (const batch of chunks(group, task.definition.spec.batch?.size ?? 1)) {
        await this.acting.gathering?.turn();
        const lapse = !signal.aborted && (await recheck(task, batch));
        if (lapse) {
          note(`I stopped, as the spell could no longer be cast. ${lapse}`);
          watchdog.stop('lapsed');
        }
        if (signal.aborted || this.#isHopeless) return;
        watchdog.report(`${task.definition.word}: ${done} of ${counted(task.size, task.kind)}`);
        const keys = task.mode === 'whole' ? [] : batch.map((change) => change.stateKey);
        await locks.hold(keys, () => this.#perform(batch));
        done += batch.length;
      }
    }
  }

  get #isHopeless(): boolean {
    return this.#refusals.inARow >= MOST_REFUSALS_IN_A_ROW;
  }

  /** The pending changes, in groups that may share requests. */
  async #groups(): Promise<Iterable<Change[]>> {
    const { task } = this;
    const { spec } = task.definition;
    const batch = task.mode === 'each' || spec.batch?.reverses ? spec.batch : undefined;
    const groups = new Map<string | Change, Change[]>();
    await inSlices(task.changes, (changes) => {
      for (const change of changes.filter(({ status }) => status === 'pending')) {
        const name = batch?.group(change.target, task.call(change.other));
        const key = name ? `${change.otherId} ${name}` : change;
        const group = groups.get(key) ?? [];
        group.push(change);
        groups.set(key, group);
      }
    });
    return groups.values();
  }

  async #perform(batch: Change[]): Promise<void> {
    const { task } = this;
    const { record, made, recorded } = this.acting;
    const revised = task.definition.spec.write ? await this.#revise(batch) : [];
    const due = batch.filter(({ status }) => status === 'pending');
    await record.keepTranscripts(task, due);
    const asStarted = (change: Change): Change =>
      change.status === 'pending' ? { ...change, status: 'started' } : change;
    await record.save(task, batch.map(asStarted), revised);

    for (const change of due) change.status = isRenewal(task, change) ? 'done' : 'started';
    const started = due.filter(({ status }) => status === 'started');
    await this.#tell(started, 'before');
    const bulk = this.#bulkToShare(started);
    if (bulk || started.length > 1) await this.#together(started, bulk);
    for (const change of started.filter(({ status }) => status === 'started')) {
      if (this.#isHopeless) change.status = 'pending';
      else await this.#alone(change);
    }

    for (const change of due) if (change.status === 'done') made(task, change);
    await record.save(task, due, task.definition.spec.makes ? due : []);
    await record.dropNeedlessTranscripts(task, due);
    const done = due.filter(({ status }) => status === 'done');
    await recorded(task, done);
    await this.#tell(done, 'after');
  }

  /** A message that does not arrive stops nothing. */
  async #tell(changes: readonly Change[], moment: 'before' | 'after'): Promise<void> {
    const { watchdog, teller } = this.acting;
    if (!changes.some((change) => opensCase(this.task, change))) return;
    await watchdog.seeThrough(() => teller.tell(this.task, changes, moment)).catch(() => {});
  }

  /** Another cast, or a person, may have changed a target since it was planned. */
  async #revise(batch: readonly Change[]): Promise<Change[]> {
    const { acting, task } = this;
    const { spec } = task.definition;
    const revised: Change[] = [];
    for (const change of batch.filter(({ status }) => status === 'pending')) {
      await this.#attempt([change], async () => {
        const state = await acting.locks.read(task, change);
        if (state === change.before) return;
        if (task.mode === 'each') {
          change.before = state;
          change.after = await wantedState(task, change);
          revised.push(change);
          // Nobody has decided to shorten an end that was set meanwhile.
          const shortens = spec.endsItself && Number(change.after) < Number(state);
          if (change.after !== state && !shortens) return;
        }
        change.status = 'skipped';
        change.reason = task.mode === 'each' ? (spec.already ?? 'already so') : CHANGED_SINCE;
      });
    }
    return revised;
  }

  /** Names the request in which a ward's other events could be dealt with too, if there is one. */
  #bulkToShare([change]: readonly Change[]): string | undefined {
    const { task } = this;
    const { word, spec } = task.definition;
    if (!change || task.mode !== 'each' || !this.acting.gathering?.isWorthwhile) return undefined;
    const group = spec.batch?.group(change.target, task.call(change.other));
    const words = [task.action, ...task.refinements];
    if (!group || words.some((use) => pointsAt(use, MOVING))) return undefined;
    return JSON.stringify([word, group, change.otherId, words.map(({ parts }) => parts)]);
  }

  async #together(changes: readonly Change[], bulk: string | undefined): Promise<void> {
    const { spec } = this.task.definition;
    const { gathering } = this.acting;
    const call = this.task.call(changes[0]?.other);
    const send = async (all: readonly Change[]) => {
      const states = all.map(({ after }) => JSON.parse(after));
      return (
        (await spec.batch?.apply(
          all.map(({ target }) => target),
          call,
          states,
        )) ?? []
      );
    };
    let answer: readonly unknown[] | undefined;
    const worked = await this.#attempt(changes, async () => {
      answer = await (bulk
        ? gathering?.share(bulk, spec.batch?.size ?? 1, changes, send)
        : send(changes));
    });
    // No other event came, so its one target goes alone.
    if (worked && !answer) return;
    const refused = answer ?? [];
    if (worked) {
      for (const change of changes) {
        if (!refused.includes(change.target)) this.#succeed(change);
        else Object.assign(change, { status: 'failed', reason: 'Discord refused' });
      }
    }
    // A request that was sent twice reports what the first one did as refused.
    await this.#verify(changes.filter(({ status }) => status === 'failed'));
    if (worked || this.acting.signal.aborted || this.#isHopeless) return;

    // One bad target fails a whole request, so each gets a try of its own where that is safe.
    const isRepeatable = Boolean(spec.write ?? spec.repeatable);
    for (const change of changes) {
      if (change.status === 'failed' && (isRepeatable || !change.passing))
        change.status = 'started';
    }
  }

  async #alone(change: Change): Promise<void> {
    const { task } = this;
    const { spec } = task.definition;
    const { target, other, after } = change;
    const call = task.call(other);
    const worked = await this.#attempt([change], async () => {
      if (task.mode === 'whole') task.result = await runWhole(task, call);
      else if (spec.write) await spec.write(target, JSON.parse(after), call);
      else if (task.mode === 'reversal') await spec.reverse?.(target, JSON.parse(after), call);
      else if (spec.makes) change.before = toJson(await spec.apply?.(target, call));
      else await spec.apply?.(target, call);
    });
    if (worked) this.#succeed(change);
    else if (change.passing) await this.#verify([change]);
  }

  /** Counts as done the failures whose targets are in the wanted state after all. */
  async #verify(changes: readonly Change[]): Promise<void> {
    const { task } = this;
    const { signal, locks, watchdog } = this.acting;
    if (!task.definition.spec.write || signal.aborted) return;
    for (const { stateKey, after } of changes) locks.expect(stateKey, after);
    for (const change of changes) {
      const state = await watchdog.seeThrough(() => locks.read(task, change)).catch(() => '');
      if (state === change.after) change.status = 'done';
    }
  }

  #succeed(change: Change): void {
    change.status = 'done';
    this.#refusals.inARow = 0;
    if (!this.task.definition.spec.write) return;
    this.acting.locks.expect(change.stateKey, change.after);
  }

  #count({ reason, refused }: Failure): void {
    if (!refused) return;
    const inARow = reason === this.#refusals.reason ? this.#refusals.inARow + 1 : 1;
    this.#refusals = { reason, inARow: refused === 'all' ? MOST_REFUSALS_IN_A_ROW : inARow };
  }

  async #attempt(changes: readonly Change[], work: () => Promise<void>): Promise<boolean> {
    try {
      await this.acting.watchdog.seeThrough(() => this.acting.metered(work));
      return true;
    } catch (error) {
      const key = error instanceof Refusal || error instanceof Stop ? '' : String(error);
      const failure = (key && this.#faults.get(key)) || this.acting.explain(error);
      this.#faults.set(key, failure);
      this.#count(failure);
      // Two wards may go for one message, and the slower has not failed.
      const status = failure.isGone && this.task.definition.spec.transcript ? 'skipped' : 'failed';
      for (const change of changes) Object.assign(change, { status, ...failure });
      return false;
    }
  }
}
