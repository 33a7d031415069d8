import { Refusal } from '../spell/errors.js';
import { itemsFor } from '../spell/select.js';
import { counted } from '../spell/text.js';
import { chunks, inSlices } from '../time/pacing.js';
import type { Cast } from './cast.js';
import { explain, Stop } from './faults.js';
import { saveChanges } from './record.js';
import { CHANGED_SINCE } from './reversal.js';
import type { Failure } from './scene.js';
import { readState } from './states.js';
import { type Change, type Task, toJson } from './task.js';
import type { Vigil } from './vigil.js';

/** Runs an action that gets all its items at once. */
export function runWhole({ definition, action, options, things }: Task, call: unknown): unknown {
  const { plain, lambda, spec } = definition;
  if (plain) return (lambda as (...args: unknown[]) => unknown)(options, ...things);
  return (spec.answer ?? spec.run)?.(itemsFor(action, things[0]), call);
}

/** Makes a task's changes. Each is marked in the journal before it is made, and after. */
export class Performance {
  /** A fault that many targets share is logged once. */
  readonly #faults = new Map<string, Failure>();

  constructor(
    private readonly cast: Cast,
    private readonly vigil: Vigil,
    private readonly task: Task,
  ) {}

  /** One failing target never stops the rest; a failing store, or `!cancel`, does. */
  async run(): Promise<void> {
    const { cast, task, vigil } = this;
    let done = 0;
    for (const batch of await this.#batches()) {
      if (cast.abort.signal.aborted) return;
      vigil.report(`${task.definition.word}: ${done} of ${counted(task.size, task.kind)}`);
      const facets = task.mode === 'whole' ? [] : batch.map((change) => change.facet);
      await cast.services.facets.hold(facets, () => this.#perform(batch));
      done += batch.length;
    }
  }

  async #batches(): Promise<Change[][]> {
    const { task } = this;
    const batch = task.mode === 'each' ? task.definition.spec.batch : undefined;
    const groups = new Map<unknown, Change[]>();
    await inSlices(task.changes, (changes) => {
      for (const change of changes.filter(({ status }) => status === 'pending')) {
        const group = batch?.group(change.target, task.call(change.other));
        const key = group ? `${change.otherId} ${group}` : change;
        groups.set(key, groups.get(key) ?? []);
        groups.get(key)?.push(change);
      }
    });
    return [...groups.values()].flatMap((group) => [...chunks(group, batch?.size ?? 1)]);
  }

  async #perform(batch: Change[]): Promise<void> {
    const { cast, task } = this;
    const revised = task.definition.spec.write ? await this.#revise(batch) : [];
    const due = batch.filter(({ status }) => status === 'pending');
    await this.#keepTranscripts(due);
    await saveChanges(
      cast,
      batch.map((change) =>
        change.status === 'pending' ? { ...change, status: 'started' } : change,
      ),
      revised,
    );

    const isSo = (change: Change) => task.definition.spec.write && change.before === change.after;
    for (const change of due) change.status = isSo(change) ? 'done' : 'started';
    const started = due.filter(({ status }) => status === 'started');
    if (started.length > 1) await this.#together(started);
    for (const change of started) if (change.status === 'started') await this.#alone(change);

    for (const change of due) {
      if (change.status === 'done') cast.request.ward?.cooldown.remember(task, change, cast.now);
    }
    await saveChanges(cast, due);
    await this.#dropTranscripts(due.filter(({ status }) => status !== 'done'));
  }

  /** Another cast, or a person, may have changed a target since it was planned. */
  async #revise(batch: readonly Change[]): Promise<Change[]> {
    const { cast, task } = this;
    const { spec } = task.definition;
    const revised: Change[] = [];
    for (const change of batch) {
      await this.#attempt([change], async () => {
        const state = await readState(cast, task, change);
        if (state === change.before) return;
        if (task.mode === 'each') {
          change.before = state;
          change.after = toJson(await spec.want?.(change.target, task.call(change.other)));
          revised.push(change);
          if (change.after !== state) return;
        }
        change.status = 'skipped';
        change.reason = task.mode === 'each' ? (spec.already ?? 'already so') : CHANGED_SINCE;
      });
    }
    return revised;
  }

  async #together(changes: readonly Change[]): Promise<void> {
    const { spec } = this.task.definition;
    const call = this.task.call(changes[0]?.other);
    const targets = changes.map((change) => change.target);
    let refused: readonly unknown[] = [];
    const worked = await this.#attempt(changes, async () => {
      refused = (await spec.batch?.apply(targets, call)) ?? [];
    });
    for (const change of changes) {
      if (worked && !refused.includes(change.target)) this.#succeed(change);
      else if (worked) Object.assign(change, { status: 'failed', reason: 'Discord refused' });
    }
    // A request that was sent twice reports what the first one did as refused.
    const failed = changes.filter(({ status }) => status === 'failed');
    await this.#verify(failed);
    const isSafe = Boolean(spec.write ?? spec.repeatable);
    if (worked || this.cast.abort.signal.aborted) return;
    for (const change of failed) {
      if (change.status === 'failed' && (isSafe || !change.passing)) change.status = 'started';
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
      else await spec.apply?.(target, call);
    });
    if (worked) this.#succeed(change);
    else if (change.passing) await this.#verify([change]);
  }

  /** Counts as done the failures whose targets are in the wanted state after all. */
  async #verify(changes: readonly Change[]): Promise<void> {
    const { cast, task } = this;
    if (!task.definition.spec.write || cast.abort.signal.aborted) return;
    for (const { facet, after } of changes) cast.services.facets.expect(facet, after);
    for (const change of changes) {
      const state = await this.vigil
        .seeThrough(() => readState(cast, task, change))
        .catch(() => '');
      if (state === change.after) change.status = 'done';
    }
  }

  #succeed(change: Change): void {
    change.status = 'done';
    if (this.task.definition.spec.write)
      this.cast.services.facets.expect(change.facet, change.after);
  }

  async #attempt(changes: readonly Change[], work: () => Promise<void>): Promise<boolean> {
    try {
      await this.vigil.seeThrough(work);
      return true;
    } catch (error) {
      const key = error instanceof Refusal || error instanceof Stop ? '' : String(error);
      const failure = (key && this.#faults.get(key)) || explain(this.cast, error);
      this.#faults.set(key, failure);
      for (const change of changes) Object.assign(change, { status: 'failed', ...failure });
      return false;
    }
  }

  #keepTranscripts(changes: readonly Change[]): Promise<void> | undefined {
    const { cast, task } = this;
    const { transcript } = task.definition.spec;
    if (!transcript || task.mode !== 'each') return undefined;
    const rows = changes.map(({ target, targetId }) => {
      const { authorId, author, sentAt, text } = transcript(target);
      return {
        server_id: cast.serverId,
        message_id: targetId,
        cast_number: cast.number ?? 0,
        channel_id: task.kind.channel?.(target) ?? cast.scene.channelId,
        author_id: authorId,
        author,
        sent_at: sentAt,
        deleted_at: cast.services.clock.now(),
        text,
      };
    });
    return cast.services.store.transcripts.add(rows);
  }

  async #dropTranscripts(changes: readonly Change[]): Promise<void> {
    const { cast, task } = this;
    // After a failure that may have taken effect, a needless transcript beats a lost one.
    const ids = changes.filter((change) => !change.passing).map((change) => change.targetId);
    if (task.definition.spec.transcript)
      await cast.services.store.transcripts.remove(cast.serverId, ids);
  }
}
