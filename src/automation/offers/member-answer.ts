import { answersMember, follows } from '../../bot/lend/limits.js';
import { posts } from '../../bot/lend/reach.js';
import type { Outcome } from '../../bot/model/request.js';
import type { Task } from '../../bot/model/task.js';
import { hasChanged } from '../../bot/reply/report.js';
import type { Run } from '../../bot/run/run.js';
import { type Planned, workOut } from '../../bot/run/work-out.js';
import { carryOut } from '../../bot/way.js';
import { type Clause, usesOf } from '../../spell/read/spell.js';
import { code, escapeText } from '../../spell/syntax/text.js';

// What a member is told of an offer's run: that it was done, and what they could see themselves.

export const UNAVAILABLE = 'That cannot be done just now. The staff can see why.';

/** The clauses that the run has reached and whose answer is for the member, with those that feed them. */
export function answersIn({ prepared: { spell }, selected }: Planned, channelId: string): Clause[] {
  const isReached = (clause: Clause) => selected.some((it) => (it.typed ?? it.clause) === clause);
  const kept: Clause[] = [];
  for (const [at, clause] of [...spell.entries()].reverse()) {
    const next = spell[at + 1];
    const feeds = next !== undefined && kept[0] === next && follows(next, clause);
    if (feeds || (isReached(clause) && answersMember(clause, spell, channelId)))
      kept.unshift(clause);
  }
  return kept;
}

/** Casts those clauses as the member. Only the entries of lists are lent, as a stock of answers. */
export async function answerAsMember(run: Run, spell: readonly Clause[]): Promise<Outcome> {
  const { cast, watchdog } = run;
  const uses = usesOf(spell).filter(({ definition }) => definition.tome !== 'lists');
  const prepared = { spell, uses, rituals: [] };
  return carryOut(run, await watchdog.watch(() => workOut(cast, run.planning(), prepared)));
}

/** What the staff should mend: a failure, or a post or a new thing that was not made. */
export function shortfallIn(tasks: readonly Task[]): string | undefined {
  for (const { definition, changes, skipped } of tasks) {
    const failure = changes.find(({ status }) => status !== 'done' && status !== 'skipped');
    const unmade = definition.spec.makes && [...skipped.keys()].find((it) => !/already/.test(it));
    const why = failure ? (failure.reason ?? 'it was interrupted') : unmade;
    if (why) return `${code(definition.word)}: ${why}`;
  }
  return undefined;
}

export function describeToMember(tasks: readonly Task[], memberId: string): string {
  const roles = tasks.flatMap((task) =>
    task.otherKind?.name === 'roles'
      ? task.changes
          .filter(({ status, targetId }) => status === 'done' && targetId === memberId)
          .map(({ other, after }) => {
            const role = escapeText(task.otherKind?.label(other) ?? '');
            return after === 'true' ? `You now have ${role}.` : `You no longer have ${role}.`;
          })
      : [],
  );
  const hasFailed = shortfallIn(tasks) !== undefined;
  if (!tasks.some(hasChanged)) return hasFailed ? UNAVAILABLE : 'Nothing was changed.';
  return [hasFailed ? 'Only a part of that was done.' : 'Done.', ...roles].join(' ');
}

/** A post in the member's own channel is answer enough. */
export function hasPostedIn(tasks: readonly Task[], channelId: string): boolean {
  return tasks.some(
    (task) =>
      posts(task) &&
      task.changes.some(
        ({ status, targetId, otherId }) => status === 'done' && (otherId ?? targetId) === channelId,
      ),
  );
}
