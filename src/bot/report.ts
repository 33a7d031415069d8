import { code, counted, escapeText, listed, shorten, timestamp } from '../spell/text.js';
import { formatDuration } from '../time/duration.js';
import type { Cast } from './cast.js';
import type { Attachment } from './scene.js';
import type { Change, Task } from './task.js';
import type { Answer } from './voice.js';

/** As many names as read well on a phone. */
const NAMES_IN_REPORT = 8;
const NAMES_IN_PREVIEW = 25;
const LINES_IN_PREVIEW = 5;
const MOST_REASONS = 6;

/** Safety rule 3: what the tasks would touch, and what they would skip. */
export function describePlan(cast: Cast, tasks: readonly Task[], heading: string): Answer {
  const lines = [heading];
  const files: Attachment[] = [];
  for (const task of tasks) {
    if (task.mode === 'answer') {
      const answer = answerOf(task.result);
      if (answer) lines.push(answer.text);
      files.push(...(answer?.files ?? []));
    } else {
      lines.push(...intentOf(cast, task));
    }
    if (task.leaks) lines.push('This shows messages of a private channel to people outside it.');
    lines.push(...groupLines('Would skip', task, task.skipped));
  }
  const isCut = ({ changes, kind }: Task) =>
    changes.length > (kind.written ? LINES_IN_PREVIEW : NAMES_IN_PREVIEW);
  if (tasks.some(isCut)) files.push({ name: 'preview.txt', data: tasks.map(fullList).join('') });
  return { text: [...lines, ...cast.notes].join('\n'), files };
}

function intentOf(cast: Cast, task: Task): string[] {
  const { definition, mode, kind, changes, options } = task;
  if (changes.length === 0) return task.skipped.size > 0 ? [] : [nothingMatched(task)];
  const detail = detailOf(cast, task, changes);
  const verb = mode === 'reversal' ? `undo ${definition.word} for` : definition.word;
  const what = mode === 'whole' ? wholeTarget(task) : counted(targetsOf(changes).length, kind);
  const span = mode === 'each' && options.for ? ` for ${formatDuration(options.for)}` : '';
  const named = mode === 'whole' ? '' : names(task, targetsOf(changes), NAMES_IN_PREVIEW);
  const lines = [
    `Would **${verb}**${what && ` ${what}`}${detail && ` (${detail})`}${span}${named}`,
  ];
  for (const { target, label } of kind.written && mode !== 'whole'
    ? changes.slice(0, LINES_IN_PREVIEW)
    : []) {
    const isPrivate = cast.scene.leaks(kind.channel?.(target) ?? '', cast.scene.channelId);
    lines.push(`> ${(!isPrivate && kind.line?.(target)) || escapeText(label)}`);
  }
  if (mode !== 'reversal' && !definition.reversible && !definition.spec.params) {
    lines.push(
      `This cannot be undone.${definition.spec.transcript ? ' I keep a transcript.' : ''}`,
    );
  }
  return lines;
}

function fullList({ definition, changes, mode }: Task): string {
  const verb = `${mode === 'reversal' ? 'undo ' : ''}${definition.word}`;
  let text = '';
  for (const { label, targetId } of changes) text += `${verb}\t${label}\t${targetId}\n`;
  return text;
}

/** Safety rule 6: what was done, skipped and failed, counted from real results. */
export function describeResults(cast: Cast, tasks: readonly Task[]): Answer {
  const lines: string[] = [];
  const files: Attachment[] = [];
  let menu: Answer['menu'];
  for (const task of tasks) {
    const answer = answerOf(task.result);
    const summary = answer ? answer.text : summaryOf(cast, task);
    if (summary) lines.push(summary);
    if (answer?.files) files.push(...answer.files);
    menu ??= answer?.menu;
    if (task.changes.length + task.skipped.size > 0) lines.push(...shortfallsOf(task));
  }
  lines.push(...cast.notes);
  const undoable = tasks.filter((task) => task.mode === 'each' && doneOf(task).length > 0);
  if (undoable.some(({ definition }) => definition.reversible)) {
    lines.push(`-# ${code(`${cast.prefix}undo ${cast.number}`)} takes this back.`);
  } else if (undoable.some(({ definition }) => definition.spec.transcript)) {
    lines.push(`-# ${code(`${cast.prefix}deleted from:${cast.number}`)} shows the transcript.`);
  }
  return { text: lines.join('\n'), files, menu };
}

/** One line that says what a task did. */
export function summaryOf(cast: Cast, task: Task): string | undefined {
  const { definition, mode, kind, changes, options } = task;
  const { word, spec } = definition;
  const done = doneOf(task);
  if (mode === 'answer') return undefined;
  if (changes.length + task.skipped.size === 0) return nothingMatched(task);
  if (done.length === 0) return undefined;
  if (mode === 'whole')
    return `${spec.done ?? `Cast ${code(word)}${task.things.length > 0 ? ' on' : ''}`} ${wholeTarget(task)}`
      .trim()
      .concat('.');

  const detail = detailOf(cast, task, done);
  const reversal = `${cast.unattended ? 'Ended' : 'Undid'} ${word}${detail && ` (${detail})`} for`;
  const verb =
    mode === 'reversal'
      ? reversal
      : (spec.done ?? `Cast ${code(word)} on`).replace('$', () => detail);
  const endsAt = mode === 'each' && options.for !== undefined && cast.now + options.for;
  const until = endsAt
    ? ` until ${timestamp(endsAt, 'f')} (${formatDuration(options.for ?? 0)})`
    : '';
  const targets = targetsOf(done);
  return `${verb} ${counted(targets.length, kind)}${until}${names(task, targets, NAMES_IN_REPORT)}`;
}

function shortfallsOf(task: Task): string[] {
  const skipped = new Map([...task.skipped].map(([reason, labels]) => [reason, [...labels]]));
  const failed = new Map<string, string[]>();
  let unfinished = 0;
  for (const { status, reason = '', label } of task.changes) {
    if (status === 'pending' || status === 'started') unfinished++;
    const groups = status === 'failed' ? failed : status === 'skipped' ? skipped : undefined;
    groups
      ?.set(reason, groups.get(reason) ?? [])
      .get(reason)
      ?.push(label);
  }
  const lines = groupLines('Skipped', task, skipped);
  if (task.mode === 'whole') return [...lines, ...failed.keys()];
  lines.push(...groupLines('Failed for', task, failed));
  if (unfinished > 0) lines.push(`Did not get to ${counted(unfinished, task.kind)}.`);
  return lines;
}

function groupLines(verb: string, task: Task, groups: ReadonlyMap<string, string[]>): string[] {
  const lines = [...groups].slice(0, MOST_REASONS).map(([reason, labels]) => {
    const why = reason.replace(/\.$/, '');
    return `${verb} ${counted(labels.length, task.kind)} (${why})${names(task, labels, NAMES_IN_REPORT)}`;
  });
  const more = [...groups.values()].slice(MOST_REASONS).reduce((sum, it) => sum + it.length, 0);
  return more > 0 ? [...lines, `${verb} ${more} more, for other reasons.`] : lines;
}

export function doneOf(task: Task): Change[] {
  return task.changes.filter((change) => change.status === 'done');
}

/** Each target's label, once, however many others it was paired with. */
function targetsOf(changes: readonly Change[]): string[] {
  const isRepeat = (change: Change, at: number) =>
    change.otherId !== null && changes[at - 1]?.targetId === change.targetId;
  return changes.filter((change, at) => !isRepeat(change, at)).map((change) => change.label);
}

function names({ kind }: Task, labels: readonly string[], most: number): string {
  if (kind.written) return '.';
  const shown = labels.slice(0, most).map((label) => escapeText(shorten(label, 40)));
  const more = labels.length - shown.length;
  return `: ${shown.join(', ')}${more > 0 ? ` and ${more} more` : ''}.`;
}

/** The second object, or the value as it was typed. */
function detailOf({ vocabulary }: Cast, { definition, action }: Task, changes: readonly Change[]) {
  const kind = vocabulary.kind(definition.spec.with);
  const texts = kind
    ? [...new Set(changes.map((change) => change.other))]
        .filter(Boolean)
        .map((other) => kind.label(other))
    : [action.parts?.map((part) => part.text).join(',') ?? ''];
  return escapeText(shorten(listed(texts, 'and'), 80));
}

function wholeTarget({ things, itemCount, kind }: Task): string {
  return things.length > 0 ? counted(itemCount, kind) : '';
}

function nothingMatched({ kind, definition }: Task): string {
  return `No ${kind.name} matched, so ${code(definition.word)} has nothing to do.`;
}

function answerOf(result: unknown): Answer | undefined {
  if (typeof result === 'number' || typeof result === 'bigint') return { text: String(result) };
  if (typeof result === 'string') return result.trim() === '' ? undefined : { text: result };
  return typeof (result as Answer | undefined)?.text === 'string' ? (result as Answer) : undefined;
}
