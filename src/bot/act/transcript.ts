import type { TranscriptRow } from '../../store/schema.js';
import type { Change } from '../model/journal/change.js';
import type { Task } from '../model/task.js';

/** What the targets say, to be stored before they are destroyed. */
export function transcriptsOf(
  task: Task,
  changes: readonly Change[],
  channelId: string,
): Omit<TranscriptRow, 'server_id' | 'cast_number' | 'deleted_at'>[] {
  const { transcript } = task.definition.spec;
  if (!transcript || task.mode !== 'each') return [];
  return changes.map(({ target, targetId }) => {
    const { authorId, author, sentAt, text } = transcript(target);
    return {
      message_id: targetId,
      channel_id: task.kind.channel?.(target) ?? channelId,
      author_id: authorId,
      author,
      sent_at: sentAt,
      text,
    };
  });
}

/** The ids of the targets that were not destroyed after all, whose transcripts are needless. */
export function sparedIn(task: Task, changes: readonly Change[]): string[] {
  if (!task.definition.spec.transcript) return [];
  // After a failure that may have taken effect, a needless transcript beats a lost one.
  const spared = changes.filter(({ status, passing }) => status !== 'done' && !passing);
  return spared.map(({ targetId }) => targetId);
}
