import { code, counted, timestamp } from '../../spell/syntax/text.js';
import type { Definition } from '../../spell/words/definition.js';
import { formatDuration } from '../../time/duration.js';
import { type Answer, type Button, joinAnswers } from '../model/answer.js';
import type { WordHost } from '../model/cast-facts.js';
import type { Change } from '../model/journal/change.js';

import { isRenewal, notesOn, type Task } from '../model/task.js';
import { answerOf } from './returned/returned.js';
import {
  detailOf,
  endWithNames,
  FEW_NAMES,
  inBrackets,
  linesByReason,
  nothingMatched,
  spaced,
  Targets,
} from './wording.js';

/** What a report tells besides the tasks. */
export interface Reporting extends Pick<WordHost, 'now' | 'unattended' | 'notes' | 'setup'> {
  /** Targets are only counted. */
  readonly nameless?: boolean;
}

const namesIn = ({ nameless }: Reporting): number => (nameless ? 0 : FEW_NAMES);

/** Safety rule 6: what was done, skipped and failed, counted from real results. */
export function describeResults(
  cast: Reporting,
  tasks: readonly Task[],
  number: number | undefined,
): Answer {
  const parts = tasks.flatMap((task): (Answer | string)[] => {
    const answer = answerOf(task);
    const shortfalls = shortfallsOf(task, namesIn(cast));
    if (answer) return [answer, ...spaced(shortfalls)];
    const summary = summaryOf(cast, task);
    return spaced(summary ? [summary, ...shortfalls] : shortfalls);
  });
  const notes = cast.nameless ? [] : [...cast.notes, ...notesOn(tasks, 'done')];
  const text = wayBack(tasks, cast.setup.prefix, number) ?? '';
  return joinAnswers([...parts, ...notes, { text, buttons: undoButtons(tasks, number) }]);
}

/** Whoever presses it casts `undo`, with their own rights. */
export function undoButtons(tasks: readonly Task[], number: number | undefined): Button[] {
  const isUndoable = number !== undefined && actionsDone(tasks).some((it) => it.reversible);
  return isUndoable ? [{ label: 'Undo', spell: `undo ${number}` }] : [];
}

function actionsDone(tasks: readonly Task[]): Definition[] {
  return tasks
    .filter((task) => task.mode === 'each' && hasChanged(task))
    .map((task) => task.definition);
}

/** One line that says what a task did. */
export function summaryOf(cast: Reporting, task: Task): string | undefined {
  if (task.mode === 'answer') return undefined;
  if (task.isEmpty) return nothingMatched(task);
  if (!hasChanged(task)) return undefined;
  if (task.mode === 'whole') return wholeSummary(task);
  const done = task.changes.filter(isDone);
  return task.mode === 'each' ? eachSummary(cast, task, done) : reversalSummary(cast, task, done);
}

export function hasChanged({ changes }: Task): boolean {
  return changes.some(isDone);
}

function isDone({ status }: Change): boolean {
  return status === 'done';
}

function wholeSummary({ definition: { word, spec }, things, itemCount, kind }: Task): string {
  if (things.length === 0) return `${spec.done ?? `Cast ${code(word)}`}.`;
  return `${spec.done ?? `Cast ${code(word)} on`} ${counted(itemCount, kind)}.`;
}

function eachSummary(cast: Reporting, task: Task, done: readonly Change[]): string {
  const { word, spec } = task.definition;
  const targets = Targets.of(done);
  const verb = spec.done?.replace('$', () => detailOf(task, targets));
  const span = task.options.for;
  const until = span ? ` until ${timestamp(cast.now + span, 'f')} (${formatDuration(span)})` : '';
  const count = counted(targets.labels.length, task.kind);
  const names = endWithNames(task, targets.labels, namesIn(cast));
  return `${verb ?? `Cast ${code(word)} on`} ${count}${until}${names}`;
}

function reversalSummary(cast: Reporting, task: Task, done: readonly Change[]): string | undefined {
  const onlyRenewals = done.every((change) => isRenewal(task, change));
  // A timer also ends the change that was renewed, and that line says it all.
  if (onlyRenewals && cast.unattended) return undefined;
  const targets = Targets.of(done);
  const verb = cast.unattended ? 'Ended' : 'Undid';
  const action = `${task.definition.word}${inBrackets(detailOf(task, targets))}`;
  const what = onlyRenewals ? `the new end of ${action}` : action;
  const names = endWithNames(task, targets.labels, namesIn(cast));
  const deed = task.wording?.did ?? `${verb} ${what} for`;
  return `${deed} ${counted(targets.labels.length, task.kind)}${names}`;
}

function shortfallsOf(task: Task, names: number): string[] {
  if (task.isEmpty) return [];
  const skipped = new Map(task.skipped);
  for (const [reason, labels] of labelsByReason(task, 'skipped')) {
    skipped.set(reason, labels.concat(skipped.get(reason) ?? []));
  }
  const failed = labelsByReason(task, 'failed');
  const lines = linesByReason('Skipped', task, skipped, names);
  if (task.mode === 'whole') return [...lines, ...[...failed.keys()].map(asSentence)];

  lines.push(...linesByReason('Failed for', task, failed, names));
  const open = task.changes.filter(({ status }) => status === 'pending' || status === 'started');
  if (open.length > 0) lines.push(`Did not get to ${counted(open.length, task.kind)}.`);
  return lines;
}

function labelsByReason({ changes }: Task, wanted: Change['status']): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const { status, reason = '', label } of changes) {
    if (status !== wanted) continue;
    const labels = groups.get(reason) ?? [];
    labels.push(label);
    groups.set(reason, labels);
  }
  return groups;
}

function asSentence(reason: string): string {
  return /^[a-z]/.test(reason) ? `That failed: ${reason}.` : reason;
}

/** The small print that says how to undo the cast, or else how to see what it deleted. */
function wayBack(
  tasks: readonly Task[],
  prefix: string,
  number: number | undefined,
): string | undefined {
  if (number === undefined) return undefined;
  const actions = actionsDone(tasks);
  const undo = code(`${prefix}undo ${number}`);
  const reversible = actions.filter((action) => action.reversible);
  if (reversible.length > 0) {
    const words = [...new Set(reversible.map(({ word }) => word))].join(' and ');
    return reversible.length === actions.length
      ? `-# ${undo} takes this back.`
      : `-# ${undo} takes back only the ${words}.`;
  }
  if (!actions.some(({ spec }) => spec.transcript)) return undefined;
  return `-# ${code(`${prefix}deleted from:${number}`)} shows the transcript.`;
}
