import type { Host } from '../../spell/read/values/bind.js';
import { asEveryone } from '../../spell/read/values/bind.js';
import type { Objection } from '../../spell/words/action-spec.js';
import type { Journal } from '../../store/journal.js';
import type { WordHost } from '../model/cast-facts.js';
import type { Change } from '../model/journal/change.js';
import { toJson } from '../model/journal/change.js';
import type { WardMemory } from '../model/request.js';
import type { Task } from '../model/task.js';

/** The part of the journal that only reads. */
type JournalReader = Pick<Journal, 'cast' | 'changes' | 'inForce' | 'timedStates'>;

/** Reads the state that a change is about, as JSON. */
export interface StateReader {
  read(task: Task, change: Change): Promise<string>;
}

/** All that planning is handed. None of it can write or speak. */
export interface Planning {
  readonly host: WordHost;
  readonly journal: JournalReader;
  readonly states: PlannedStates;
  readonly ward?: WardMemory | undefined;
}

/** States as they will be once the changes planned so far are made. */
export class PlannedStates implements StateReader {
  readonly #planned = new Map<string, string>();
  readonly #tasks: Task[] = [];

  constructor(private readonly current: StateReader) {}

  async read(task: Task, change: Change): Promise<string> {
    return this.#planned.get(change.stateKey) ?? this.current.read(task, change);
  }

  /** Tells the tasks of one spell apart, in the same way each time that it is planned. */
  numberOf(task: Task): number {
    if (!this.#tasks.includes(task)) this.#tasks.push(task);
    return this.#tasks.indexOf(task);
  }

  assume({ stateKey, after }: Change): void {
    this.#planned.set(stateKey, after);
  }
}

/** A forgotten `return` must not pass for null, which would wipe such a state as a nickname. */
export async function wantedState(task: Task, change: Change): Promise<string> {
  const { word, tome, spec } = task.definition;
  const wanted = await task.about(change, () =>
    spec.want?.(change.target, task.call(change.other)),
  );
  if (wanted !== undefined) return toJson(wanted);
  throw new Error(
    `The \`want\` of ${word}, in ${tome}, returned nothing. For no state, return null.`,
  );
}

/** Why the state after the change cannot be written just now. */
export async function obstacleTo(host: Host, task: Task, change: Change): Promise<Objection> {
  const { spec } = task.definition;
  for (const call of spec.obstacle ? asEveryone(task.call(change.other), host) : []) {
    const obstacle = await spec.obstacle?.(change.target, JSON.parse(change.after), call);
    if (obstacle) return obstacle;
  }
  return undefined;
}
