import { counted, escapeText } from '../../spell/syntax/text.js';
import type { Card } from '../../spell/words/card.js';
import { itemsOf } from '../../spell/words/kind.js';
import { formatDuration } from '../../time/duration.js';
import { inSlices } from '../../time/pacing.js';
import type { Answer } from '../model/answer.js';
import type { WordHost } from '../model/cast-facts.js';
import type { Attachment } from '../model/outlet.js';
import type { ServerView } from '../model/server-view.js';
import type { Task } from '../model/task.js';
import { notesOn } from '../model/task.js';
import { answerOf } from './returned/returned.js';
import {
  detailOf,
  endWithNames,
  inBrackets,
  linesByReason,
  nothingMatched,
  paragraphs,
  spaced,
  Targets,
} from './wording.js';

const MOST_NAMES = 25;
const MOST_QUOTES = 5;
const LEAK_WARNING = 'This shows messages of a private channel to people outside it.';

/** Safety rule 3: what the tasks would touch, and what they would skip. */
export async function describePlan(
  tasks: readonly Task[],
  heading: string,
  { server, notes }: Pick<WordHost, 'server' | 'notes'>,
  mayAttach: boolean,
): Promise<Answer> {
  const groups: string[][] = [];
  const files: Attachment[] = [];
  const embeds: Card[] = [];
  for (const task of tasks) {
    const lines: string[] = [];
    const answer = answerOf(task);
    if (answer?.text) lines.push(answer.text);
    if (answer?.files) files.push(...answer.files);
    if (answer?.embeds) embeds.push(...answer.embeds);
    if (task.mode !== 'answer') lines.push(...(await intentOf(server, task)));
    if (task.leaks) lines.push(LEAK_WARNING);
    if (task.confidential && !answer) lines.push(exposureOf(task));
    if (task.question) lines.push(task.question);
    lines.push(...linesByReason('Would skip', task, task.skipped));
    groups.push(lines);
  }
  if (mayAttach && tasks.some(isCutShort)) files.push(await fullList(tasks));
  groups.push([...notes, ...notesOn(tasks, 'pending')]);
  return { text: spaced([heading, ...paragraphs(groups)]).join('\n'), embeds, files };
}

function exposureOf({ itemCount, kind }: Task): string {
  return `This shows ${counted(itemCount, kind)} in a channel that everyone reads. \`to:\` names another.`;
}

async function intentOf(server: ServerView, task: Task): Promise<string[]> {
  if (task.changes.length === 0) return task.skipped.size > 0 ? [] : [nothingMatched(task)];
  // Its own question says what it does, and better.
  if (task.question && task.definition.spec.params) return [];
  const intent = task.mode === 'whole' ? wholeIntent(task) : await eachIntent(task);
  return [intent, ...quotesOf(server, task), ...finalityOf(task)];
}

function wholeIntent(task: Task): string {
  const { definition, things, kind } = task;
  if (things.length === 0) return `Would cast **${definition.word}**.`;
  const items = itemsOf(things[0]);
  const labels = items.map((item, at) => (at < MOST_NAMES ? kind.label(item) : ''));
  const names = endWithNames(task, labels, MOST_NAMES);
  return `Would **${definition.word}** ${counted(items.length, kind)}${names}`;
}

async function eachIntent(task: Task): Promise<string> {
  const { definition, mode, kind, options } = task;
  const targets = new Targets();
  await inSlices(task.changes, (changes) => {
    for (const change of changes) targets.add(change);
  });
  const count = counted(targets.labels.length, kind);
  const detail = inBrackets(detailOf(task, targets));
  const names = endWithNames(task, targets.labels, MOST_NAMES);
  if (task.wording) return `Would **${task.wording.would}** ${count}${names}`;
  if (mode === 'reversal') return `Would **undo ${definition.word}**${detail} for ${count}${names}`;
  const span = options.for ? ` for ${formatDuration(options.for)}` : '';
  return `Would **${definition.word}** ${count}${detail}${span}${names}`;
}

/** The first few messages, without the text of those that this channel's readers may not see. */
function quotesOf(server: ServerView, { kind, mode, changes, things }: Task): string[] {
  if (!kind.written) return [];
  const targets =
    mode === 'whole'
      ? itemsOf(things[0]).slice(0, MOST_QUOTES)
      : changes.slice(0, MOST_QUOTES).map(({ target }) => target);
  return targets.map((target) => {
    const isPrivate = server.leaks(kind.channel?.(target) ?? '', server.channelId);
    const line = isPrivate ? undefined : kind.line?.(target);
    return `> ${line ?? escapeText(kind.label(target))}`;
  });
}

function finalityOf({ mode, definition: { reversible, spec } }: Task): string[] {
  if (mode === 'reversal' || reversible || spec.params || spec.opposite) return [];
  return [`**This cannot be undone.**${spec.transcript ? ' I keep a transcript.' : ''}`];
}

function isCutShort({ size, kind }: Task): boolean {
  return size > (kind.written ? MOST_QUOTES : MOST_NAMES);
}

/** One line for each change: the action, the target's name and its id. */
async function fullList(tasks: readonly Task[]): Promise<Attachment> {
  const pieces: Buffer[] = [];
  for (const { definition, mode, kind, changes, things } of tasks) {
    const verb = mode === 'reversal' ? `undo ${definition.word}` : definition.word;
    const write = <T>(all: readonly T[], cellsOf: (each: T) => string[]) =>
      inSlices(all, (some) => {
        const lines = some.map((each) => `${[verb, ...cellsOf(each)].join('\t')}\n`);
        pieces.push(Buffer.from(lines.join('')));
      });
    if (mode !== 'whole') await write(changes, ({ label, targetId }) => [label, targetId]);
    else await write(itemsOf(things[0]), (item) => [kind.label(item), kind.id(item)]);
  }
  return { name: 'preview.txt', data: Buffer.concat(pieces) };
}
