import type { ServerView } from '../../model/server-view.js';
import type { Task } from '../../model/task.js';
import { isPreview } from '../when-to-ask.js';

/** Where `to:` sends the answer of the whole spell, whichever clause has it. */
export function destinationOf(tasks: readonly Task[]): string | undefined {
  return tasks.find((task) => task.options.to)?.options.to?.id;
}

/** Marks the tasks that would show a private channel's messages to people outside it. */
export function markLeaks(server: ServerView, tasks: readonly Task[]): void {
  const answeredIn = [destinationOf(tasks) ?? server.channelId];
  // A preview is answered where it was asked for, whatever `to:` says.
  if (isPreview(tasks)) answeredIn.push(server.channelId);
  for (const task of tasks) {
    const places = task.postsIn.length > 0 ? task.postsIn : answeredIn;
    task.leaks ||= [...task.reveals].some((from) => places.some((to) => server.leaks(from, to)));
    // Whoever names a channel with `to:` has chosen its readers.
    task.confidential &&=
      task.mode === 'answer' && !destinationOf(tasks) && server.isPublic(server.channelId);
  }
}
