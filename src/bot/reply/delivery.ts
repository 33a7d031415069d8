import { code, escapeText, shorten } from '../../spell/syntax/text.js';
import { type Answer, isBlank } from '../model/answer.js';
import type { CastFacts } from '../model/cast-facts.js';
import { isModerator } from '../model/moderators.js';
import type { SpellSource } from '../model/request.js';
import type { Task } from '../model/task.js';
import { destinationOf } from '../plan/privacy/leaks.js';
import type { ReplyWriter } from './reply-writer.js';
import type { Reporting } from './report.js';
import { hasChanged, summaryOf, undoButtons } from './report.js';

/** Whether it was cast with the house's `quiet`. An owner's tome may have a word of that name. */
export function isQuiet({ refinements }: Task): boolean {
  return refinements.some(
    ({ definition: { word, tome } }) => word === 'quiet' && tome === 'casting',
  );
}

/** Sends the results to the caster, or to where `to:` says. */
export async function deliver(
  writer: ReplyWriter,
  cast: CastFacts,
  tasks: readonly Task[],
  results: Answer,
): Promise<void> {
  if (isBlank(results)) return;
  const to = destinationOf(tasks);
  const notifying = tasks.find(({ mode, options }) => mode === 'answer' && options.notify);
  const notify = notifying?.options.notify;
  const hasFailed =
    tasks.length > 0 &&
    tasks.every(({ mode, changes }) => mode === 'whole' && changes[0]?.status === 'failed');
  const isConfidential = tasks.some((task) => task.confidential && !task.options.yes);
  const reply = { ...results, notify, private: results.private || hasFailed || isConfidential };
  if (!to || to === cast.server.channelId) return writer.say(reply);
  // Without a name on it, a member's text would pass for the staff's.
  const { caster } = cast.server;
  const sender = isModerator(caster, to) ? '' : `-# From <@${caster.id}>\n`;
  const sent = await writer.sayIn(to, { ...reply, text: sender + reply.text });
  if (sent && cast.unattended) return;
  await writer.say({
    text: sent ? `Sent to <#${to}>.` : `I could not post the answer in <#${to}>.`,
  });
}

/** Tells the server's log channel of a cast that changed something. */
export async function tellLog(
  writer: ReplyWriter,
  cast: Reporting & SpellSource,
  tasks: readonly Task[],
  number: number,
): Promise<void> {
  const channelId = cast.setup.logChannelId;
  // A ward gathers its reports for the log, so that a burst does not flood it.
  if (!channelId || cast.ward) return;
  if (cast.unattended && channelId === cast.server.channelId) return;
  const summaries = tasks.filter(hasChanged).flatMap((task) => summaryOf(cast, task) ?? []);
  if (summaries.length === 0) return;
  const heading = headingOf(cast, number, channelId);
  await writer.sayIn(channelId, {
    text: `${heading}\n${summaries.join(' ')}`,
    buttons: undoButtons(tasks, number),
  });
}

function headingOf({ server, origin, text }: SpellSource, number: number, logId: string): string {
  const by = `<@${server.caster.id}>${origin ? ` (${escapeText(origin)})` : ''}`;
  const heading = `Cast ${number} by ${by} in <#${server.channelId}>`;
  // A spell is a message of its channel, and as private as that.
  if (server.leaks(server.channelId, logId)) return `${heading}:`;
  return `${heading}: ${code(shorten(text, 200))}`;
}
