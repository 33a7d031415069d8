import { counted, escapeText, shorten, timestamp } from '../../spell/syntax/text.js';
import type { WordHost } from '../model/cast-facts.js';
import type { Change } from '../model/journal/change.js';
import type { Task } from '../model/task.js';
import type { Gathering } from '../model/ward/gathering.js';

/** Discord takes a burst of direct messages for spam, and may then block them for good. */
const MOST_TOLD = 50;

/** How the message begins, for each action that a member can be told of. */
export const TOLD: Readonly<Record<string, string>> = {
  warn: 'You were warned in',
  timeout: 'You were timed out in',
  untimeout: 'Your timeout was ended in',
  silence: 'You were silenced in a part of',
  unsilence: 'Your silence was ended in',
  kick: 'You were kicked from',
  ban: 'You were banned from',
};

/** Afterwards the bot shares no server with them, and can no longer write. */
const TOLD_FIRST = ['kick', 'ban'];

/** Sends the direct messages of one cast: one to each member for each action. */
export class Teller {
  readonly #told = new Set<string>();

  constructor(
    private readonly host: WordHost,
    private readonly gathering?: Gathering,
  ) {}

  async tell(task: Task, changes: readonly Change[], moment: 'before' | 'after'): Promise<void> {
    const { host } = this;
    const { word, spec } = task.definition;
    const isItsMoment = TOLD_FIRST.includes(word) === (moment === 'before');
    if (task.mode !== 'each' || task.kind.name !== 'members') return;
    if (!Object.hasOwn(TOLD, word) || !isItsMoment) return;
    await host.loadSettings('cases');
    const rule = host.contextOf('cases').settings as { tell?: boolean; footer?: string };
    const asked = task.options.tell as boolean | undefined;
    if (!(asked ?? (rule.tell || spec.tells?.(task.call())))) return;
    const targets = task.size > MOST_TOLD ? new Set(task.changes.map((it) => it.targetId)).size : 0;
    // A ward's events count together, and in a raid each message would hold up the next ban.
    if (Math.max(targets, this.gathering?.crowd ?? 0) > MOST_TOLD) {
      host.note(`I told nobody, as I write to at most ${counted(MOST_TOLD, task.kind)} at once.`);
      return;
    }
    for (const change of changes) {
      const key = `${word} ${change.targetId}`;
      if (this.#told.has(key) || (!asked && host.server.isAbsent(change.target))) continue;
      this.#told.add(key);
      const write = (server: string) => noticeOf(task, change, server, rule.footer);
      if (await host.server.tell(change.target, write)) continue;
      host.note(`I could not send ${escapeText(change.label)} a direct message.`);
    }
  }
}

function noticeOf(task: Task, change: Change, server: string, footer: string | undefined): string {
  const { word, spec } = task.definition;
  const { reason } = task.options;
  const end: number | null = spec.endsItself ? JSON.parse(change.after) : change.endsAt;
  const why = reason ? `: ${shorten(escapeText(reason), 1200)}` : '.';
  const lines = [
    `${TOLD[word]} ${escapeText(server)}${why}`,
    end && `It ends ${timestamp(end, 'f')} (${timestamp(end)}).`,
    footer && shorten(footer, 500),
  ];
  return lines.filter(Boolean).join('\n');
}
