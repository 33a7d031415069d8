import type { Cast } from './cast.js';
import type { Change, Task } from './task.js';

export function readState(cast: Cast, task: Task, change: Change): Promise<string> {
  const read = () => task.definition.spec.read?.(change.target, task.call(change.other));
  return cast.services.facets.read(change.facet, read);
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
