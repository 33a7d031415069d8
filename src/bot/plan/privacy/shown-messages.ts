import type { CastFacts } from '../../model/cast-facts.js';
import type { Shown, Task } from '../../model/task.js';

/** A text that shows a message reposts it, and the rules of a repost hold for it. */
export function countAsReposted(
  { server, unattended }: CastFacts,
  task: Task,
  shows: readonly Shown[],
): void {
  if (shows.length === 0) return;
  if (task.mode !== 'each') {
    for (const { item, kind } of shows) task.reveal(item, kind);
    return;
  }
  task.changes = task.changes.filter((change) => {
    const to = task.otherKind?.channel?.(change.other) ?? task.kind.channel?.(change.target);
    const objection = shows
      .map(({ item, kind }): string | false => {
        const from = kind.channel?.(item) as string;
        if (server.concerns(item, change.targetId)) return false;
        if (server.isAgeRestricted(from) && !(to && server.isAgeRestricted(to))) {
          return 'the text shows a message of an age-restricted channel';
        }
        if (!(to ? server.leaks(from, to) : server.isHidden(from))) return false;
        // A log passes over such a message. Anyone who is there is asked.
        task.leaks ||= !unattended;
        return unattended && !task.options.yes && "the text shows a private channel's message";
      })
      .find(Boolean);
    if (objection) task.skip(objection, change);
    return !objection;
  });
}
