import { type Change, type Task, toJson } from '../model/task.js';
import type { Cast } from '../run/cast.js';

export function readState(cast: Cast, task: Task, change: Change): Promise<string> {
  const read = () => task.definition.spec.read?.(change.target, task.call(change.other));
  return cast.services.facets.read(change.facet, read);
}

/** A forgotten `return` must not pass for null, which would wipe such a state as a nickname. */
export async function wantedState(task: Task, { target, other }: Change): Promise<string> {
  const { word, tome, spec } = task.definition;
  const wanted = await spec.want?.(target, task.call(other));
  if (wanted !== undefined) return toJson(wanted);
  throw new Error(
    `The \`want\` of ${word}, in ${tome}, returned nothing. For no state, return null.`,
  );
}

/** States as they will be once the changes planned so far are made. */
export class States {
  readonly #planned = new Map<string, string>();

  constructor(private readonly cast: Cast) {}

  async read(task: Task, change: Change): Promise<string> {
    return this.#planned.get(change.facet) ?? readState(this.cast, task, change);
  }

  assume({ facet, after }: Change): void {
    this.#planned.set(facet, after);
  }
}
