import type { Use } from '../../spell/read/spell.js';
import { actionCall } from '../../spell/run/options.js';
import type { AnyCall, OpenOptions } from '../../spell/words/call.js';
import type { Awaitable } from '../../spell/words/context.js';
import type { Definition } from '../../spell/words/definition.js';
import type { Kind } from '../../spell/words/kind.js';
import type { WordHost } from './cast-facts.js';
import type { Change } from './journal/change.js';
import type { Wording } from './journal/outside.js';

declare module '../../spell/words/call.js' {
  interface ActionCall {
    /** The caster and their reason, within the length that Discord's audit log takes. */
    readonly auditReason: string;
    /** @internal It ends a restriction, and does so whatever has become of its caster. */
    readonly isOwed?: boolean;
  }
}

const LONGEST_AUDIT_REASON = 512;
const FEW_TEXTS = 3;

/**
 * - `answer` changes nothing;
 * - `whole` is one change, made by a function that gets all the items;
 * - `each` is a change for each target;
 * - `reversal` takes back the changes of an earlier `each`.
 */
export type Mode = 'answer' | 'whole' | 'each' | 'reversal';

/** Something written, of which a text shows the words. */
export interface Shown {
  readonly item: unknown;
  readonly kind: Kind;
}

/** What one action of a cast will do, and then what it did. */
export class Task {
  changes: Change[] = [];
  /** The labels of the targets that planning left alone, by reason. */
  readonly skipped = new Map<string, string[]>();
  /** The objects of an `answer` or a `whole`, less what was skipped. */
  things: readonly unknown[] = [];
  /** How many items those are. */
  itemCount = 0;
  named = false;
  /** The channels whose messages it shows. */
  readonly reveals = new Set<string>();
  /** The channels that it shows them in, where that is not in its answer. */
  postsIn: readonly string[] = [];
  /** It shows a private channel's messages to people who may not read them there. */
  leaks = false;
  /** It shows what is the staff's business. */
  confidential = false;
  /** Why it is put to the caster, however few its targets. */
  question: string | undefined;
  /** It takes back what somebody else did, so no `yes` skips the question. */
  isForeign = false;
  wording: Wording | undefined;
  result: unknown;
  /** The action as it was typed. Filling its places may have made several tasks of it. */
  typed: Use;
  /** Completes its values, where they name what an earlier task makes. */
  fillLate: (() => Promise<void>) | undefined;
  /** The cast that is dealt with once this task has succeeded. */
  undoes: number | undefined;
  /** It acts on `it`, so its changes are a forecast. This plans the true ones, when its turn comes. */
  replan: (() => Promise<void>) | undefined;
  readonly definition: Definition;
  /** The kind of its second object. */
  otherKind: Kind | undefined;
  readonly #lastSkipped = new Map<string, string | undefined>();
  readonly #calls = new Map<unknown, AnyCall>();
  #noted: Change | undefined;

  constructor(
    private readonly host: WordHost,
    readonly mode: Mode,
    readonly action: Use,
    readonly refinements: readonly Use[],
    readonly options: OpenOptions,
    public kind: Kind,
    /** For a reversal, what the audit log is told. */
    readonly purpose?: string,
  ) {
    this.typed = action;
    this.definition = action.definition;
    this.otherKind = host.vocabulary.kind(action.definition.spec.with);
  }

  static joining(tasks: readonly Task[]): Task {
    const { host, mode, typed, refinements, options, kind } = tasks[0] as Task;
    const whole = new Task(host, mode, typed, refinements, options, kind);
    whole.changes = tasks.flatMap(({ changes }) => changes);
    whole.leaks = tasks.some(({ leaks }) => leaks);
    whole.question = tasks.find(({ question }) => question)?.question;
    for (const [reason, labels] of tasks.flatMap(({ skipped }) => [...skipped])) {
      for (const label of labels) whole.skip(reason, { label });
    }
    return whole;
  }

  /** How many things it changes. */
  get size(): number {
    if (this.changes.length === 0) return 0;
    return this.mode === 'whole' ? this.itemCount : this.changes.length;
  }

  /** It has no change to make, and no skipped target to tell of. */
  get isEmpty(): boolean {
    return this.changes.length + this.skipped.size === 0;
  }

  /** To be called when its turn has come. */
  async completeValues(): Promise<void> {
    await this.fillLate?.();
    this.#calls.clear();
  }

  /** The call for one item of the second object. */
  call(other?: unknown): AnyCall {
    let call = this.#calls.get(other);
    if (!call) {
      call = actionCall(this.action, this.host, this.options);
      call.kind = this.kind;
      call.other = other;
      Object.assign(call, { note: (text: string) => this.#note(text) });
      if (this.mode !== 'answer') {
        const why = this.purpose ?? this.options.reason ?? this.definition.word;
        Object.assign(call, { auditReason: auditReason(this.host, why) });
      }
      this.#calls.set(other, call);
    }
    return call;
  }

  /** What the word notes during this work goes with the change. */
  async about<T>(change: Change, work: () => Awaitable<T>): Promise<T> {
    change.notes = [];
    this.#noted = change;
    try {
      return await work();
    } finally {
      this.#noted = undefined;
    }
  }

  #note(text: string): void {
    if (this.#noted) this.#noted.notes?.push(text);
    else this.host.note(text);
  }

  /** A target that is skipped for several items of the second object in a row is listed once. */
  skip(reason: string, { label, targetId }: { label: string; targetId?: string }): void {
    const isPaired = this.definition.spec.with !== undefined && targetId !== undefined;
    if (isPaired && this.#lastSkipped.get(reason) === targetId) return;
    this.#lastSkipped.set(reason, targetId);
    const labels = this.skipped.get(reason) ?? [];
    this.skipped.set(reason, labels);
    labels.push(label);
  }

  reveal(item: unknown, kind: Kind): void {
    this.confidential ||= Boolean(kind.confidential);
    const channelId = kind.written && kind.channel?.(item);
    if (channelId) this.reveals.add(channelId);
  }
}

/** The state stays as it is, and only the time of its end changes. */
export function isRenewal({ definition }: Task, { before, after }: Change): boolean {
  return definition.spec.write !== undefined && before === after;
}

function auditReason({ server: { caster }, origin }: WordHost, why: string): string {
  let reason = '';
  let length = 0;
  for (const character of `${caster.name} (${caster.id})${origin ? `, ${origin}` : ''}: ${why}`) {
    length += /\p{Cs}/u.test(character) ? Infinity : encodeURIComponent(character).length;
    if (length > LONGEST_AUDIT_REASON) break;
    reason += character;
  }
  return reason;
}

export function hasChanges({ changes }: Task): boolean {
  return changes.length > 0;
}

/** What the words had to say of the changes that have this status, each thing once. */
export function notesOn(tasks: readonly Task[], status: Change['status']): string[] {
  const all = new Set<string>();
  // Plain loops, as `flatMap` over 100,000 changes stalls the bot.
  for (const { changes } of tasks) {
    for (const change of changes) {
      if (change.status === status) for (const note of change.notes ?? []) all.add(note);
    }
  }
  return [...all];
}

/** The tasks, with those together that one typed action has become. */
export function byTypedAction(tasks: readonly Task[]): Task[][] {
  const groups: Task[][] = [];
  for (const task of tasks) {
    const last = groups.at(-1);
    if (last?.[0]?.typed === task.typed && task.mode !== 'reversal') last.push(task);
    else groups.push([task]);
  }
  return groups;
}

/** For a report: many tasks that differ only in their filled text are told of as one. */
export function asTyped(tasks: readonly Task[]): Task[] {
  return byTypedAction(tasks).flatMap((alike) =>
    alike.length > FEW_TEXTS && alike[0]?.mode === 'each' ? Task.joining(alike) : alike,
  );
}
