import type { Happening } from '../../spell/words/event.js';
import { describeChange, isCase } from '../../store/record/describe.js';
import type { ChangeRow, Description } from '../../store/schema.js';
import type { WordHost } from '../model/cast-facts.js';
import type { Change } from '../model/journal/change.js';
import { changeKeyOf } from '../model/journal/change.js';
import { statesOf } from '../model/journal/states.js';
import type { StoredVerb } from '../model/journal/stored-verb.js';
import type { Task } from '../model/task.js';
import type { Cause, EventSink } from '../model/ward/happening.js';

/** What the record says of a cast's change. It lists those that are made to things of Discord's. */
export function descriptionOf(
  { server, origin }: WordHost,
  task: Task,
  verb: StoredVerb,
  { target, other, targetId, stateKey, after }: Change,
): Description & { label?: string } {
  const { kind, otherKind, definition, options } = task;
  const plain = describeChange(
    { caster_id: (server.borrower ?? server.caster).id, origin: origin ?? null },
    verb,
    { facet: stateKey, target_id: targetId, after },
    definition.spec.write !== undefined,
  );
  if (task.mode === 'whole' || !(verb.outside || server.isDiscord(kind, target))) {
    return { ...plain, did: '' };
  }
  const channelId = kind.channel?.(target) ?? otherKind?.channel?.(other);
  return {
    ...plain,
    // The target of `create` is only the place for the new thing.
    ...(verb.made && { kind: verb.made, label: verb.value }),
    detail: otherKind?.label(other) ?? null,
    channel_id: channelId ?? (kind.name === 'channels' ? targetId : null),
    // A note's text is all there is to it, so no standing `reason:` replaces that.
    reason: task.purpose ?? (verb.word === 'note' ? undefined : options.reason) ?? plain.reason,
  };
}

export function opensCase({ kind }: Task, { did = '' }: Change): boolean {
  return isCase({ did, kind: kind.name === 'bans' ? 'members' : kind.name });
}

/** Tells the wards of changes that are now on the record. `cause` is the cast that made them. */
export function announce(
  cause: Cause | undefined,
  events: EventSink,
  rows: readonly ChangeRow[],
): void {
  for (const row of rows) {
    const happening = happeningOf(row);
    for (const event of row.case_number === null ? ['change'] : ['change', 'case']) {
      if (events.watches(row.server_id, event)) events.fire(row.server_id, event, happening, cause);
    }
  }
}

export function happeningOf(row: ChangeRow): Happening {
  return {
    subject: row,
    actorId: row.actor_id,
    memberId: row.kind === 'members' ? row.target_id : undefined,
    key: changeKeyOf(row),
    ...statesOf(row),
  };
}
