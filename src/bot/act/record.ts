import type { ChangeUpdate, NewChange } from '../../store/journal.js';
import type { CastStatus, ChangeStatus } from '../../store/schema.js';
import { inSlices } from '../../time/pacing.js';
import { storeVerb } from '../model/stored-verb.js';
import type { Change, Task } from '../model/task.js';
import type { Cast } from '../run/cast.js';
import { keyOf } from '../undo/reversal.js';

/** Stores every planned change, and the time of its end. False if this source was cast before. */
export async function openRecord(cast: Cast, tasks: readonly Task[]): Promise<boolean> {
  const { scene, request, services, serverId } = cast;
  const { journal, worker } = services.store;
  const changing = tasks.filter((task) => task.changes.length > 0);
  if (changing.length === 0) return true;
  const number = await journal.open({
    server_id: serverId,
    source_id: request.sourceId,
    caster_id: scene.caster.id,
    channel_id: scene.channelId,
    origin: request.origin ?? null,
    spell: request.text,
    verbs: JSON.stringify(changing.map((task) => storeVerb(cast, task))),
    status: 'opening',
    worker,
    started_at: cast.now,
  });
  if (number === undefined) return false;
  cast.number = number;

  let position = 0;
  for (const [verb, task] of changing.entries()) {
    await inSlices(task.changes, (changes) => {
      for (const change of changes) change.position = position++;
      const rows = changes.map((change) => rowOf(change, verb));
      return journal.add(serverId, number, rows);
    });
  }
  const ends = changing.flatMap((task) => task.changes[0]?.endsAt ?? []);
  if (ends.length > 0) await services.endAt(serverId, number, Math.min(...ends));
  await journal.mark(serverId, number, 'running');
  return true;
}

function rowOf(change: Change, verb: number): NewChange {
  const { position, facet, label, before, after, status } = change;
  return {
    position,
    verb,
    facet,
    target_id: change.targetId,
    other_id: change.otherId,
    label,
    before,
    after,
    status,
    turn: 0,
    ends_at: change.endsAt,
    reverses: change.reverses ? keyOf(change.reverses) : null,
  };
}

/** Stores the changes' statuses, and the states of those in `revised`. */
export function saveChanges(
  { services, serverId, number = 0 }: Cast,
  changes: readonly Change[],
  revised: readonly Change[] = [],
): Promise<void> {
  const key = ({ position }: Change) => ({ cast_number: number, position });
  const having = (status: ChangeStatus) => changes.filter((change) => change.status === status);
  const turn = services.facets.nextTurn();
  const updates: ChangeUpdate[] = [
    ...[...new Set(changes.map((change) => change.status))].map((status) => ({
      keys: having(status).map(key),
      set: { status, turn },
    })),
    ...revised.map((it) => ({ keys: [key(it)], set: { before: it.before, after: it.after } })),
    { keys: having('done').flatMap((change) => change.reverses ?? []), set: { status: 'undone' } },
  ];
  return services.store.journal.update(serverId, updates);
}

export async function closeRecord(cast: Cast, status: CastStatus): Promise<void> {
  const { services, serverId, number } = cast;
  if (number !== undefined) await services.store.journal.mark(serverId, number, status);
}
