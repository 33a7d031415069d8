import type { Change, Task } from '../model/task.js';
import type { Cast } from '../run/cast.js';

/** Stores what the targets say, before they are destroyed. */
export async function keepTranscripts(
  cast: Cast,
  task: Task,
  changes: readonly Change[],
): Promise<void> {
  const { transcript } = task.definition.spec;
  if (!transcript || task.mode !== 'each') return;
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
  await cast.services.store.transcripts.add(rows);
}

/** Forgets the transcripts of the targets that were not destroyed after all. */
export async function dropNeedlessTranscripts(
  cast: Cast,
  task: Task,
  changes: readonly Change[],
): Promise<void> {
  if (!task.definition.spec.transcript) return;
  // After a failure that may have taken effect, a needless transcript beats a lost one.
  const spared = changes.filter(({ status, passing }) => status !== 'done' && !passing);
  const ids = spared.map(({ targetId }) => targetId);
  await cast.services.store.transcripts.remove(cast.serverId, ids);
}
