import { split } from '../../spell/read/bind.js';
import { type Use, useOf } from '../../spell/read/spell.js';
import { optionsOf } from '../../spell/run/options.js';
import { Refusal, SpellError } from '../../spell/syntax/errors.js';
import { code } from '../../spell/syntax/text.js';
import { THINGS } from '../../spell/words/kind.js';
import { serves } from '../../spell/words/vocabulary.js';
import type { CastRow, ChangeRow } from '../../store/schema.js';
import { inSlices } from '../../time/pacing.js';
import { bindValues } from '../read/prepare.js';
import type { Cast } from '../run/cast.js';
import { type Change, type Mode, Task } from './task.js';

interface StoredWord {
  readonly word: string;
  readonly value?: string | undefined;
}

/** A task's action as the journal keeps it: by name, so that a later version of its tome serves. */
export interface StoredVerb extends StoredWord {
  readonly mode: Mode;
  readonly kind: string;
  readonly reversible: boolean;
  readonly refinements: readonly StoredWord[];
}

/** The tome of a stored verb is not loaded just now. */
export class WordGone extends Refusal {}

/** These steer the cast and not the action, and may name a channel that will not last. */
const STEERING = ['to', 'notify', 'yes', 'max', 'preview'];

export function storeVerb(cast: Cast, task: Task): StoredVerb {
  const { mode, kind, action, definition } = task;
  const refinements = task.refinements.filter((use) => !STEERING.includes(use.definition.word));
  return {
    ...storeWord(cast, action),
    mode,
    kind: kind.name,
    reversible: mode === 'each' && definition.reversible,
    refinements: refinements.map((use) => storeWord(cast, use)),
  };
}

function storeWord({ vocabulary }: Cast, { definition, parts, values }: Use): StoredWord {
  const type = vocabulary.valueType(definition.spec.value);
  const value = type && parts && (type.store?.(values[0]) ?? split(parts, type)[0]?.text);
  return { word: definition.word, value };
}

export function verbsOf(row: CastRow): StoredVerb[] {
  return JSON.parse(row.verbs);
}

/** Makes a task of a stored verb again. Throws a `Refusal` if its word or value has gone. */
export async function restoreTask(
  cast: Cast,
  verb: StoredVerb,
  mode: Mode,
  purpose?: string,
): Promise<Task> {
  const kind = cast.vocabulary.kind(verb.kind);
  const restore = ({ word, value }: StoredWord): Use => {
    const definition = cast.vocabulary.lookUp(word).find((it) => serves(it, kind));
    if (!definition) throw new WordGone(`The word ${code(word)} is not loaded.`);
    const parts = value === undefined ? undefined : [{ text: value, quoted: true }];
    return useOf(definition, { start: 0, end: 0, parts }, kind);
  };
  const action = restore(verb);
  const refinements = verb.refinements.map(restore);
  if (mode === 'reversal' && !action.definition.reversible) {
    throw new WordGone(`${code(verb.word)} can no longer be undone.`);
  }
  try {
    await bindValues(cast, [action, ...refinements]);
  } catch (error) {
    throw error instanceof SpellError ? new Refusal(error.message) : error;
  }
  const options = await optionsOf(refinements, cast);
  return new Task(cast, mode, action, refinements, options, kind ?? THINGS, purpose);
}

/** Finds the rows' targets again. A row whose target has gone gives undefined. */
export async function restoreChanges(
  cast: Cast,
  task: Task,
  rows: readonly ChangeRow[],
): Promise<(row: ChangeRow) => Change | undefined> {
  const targets = await findAgain(cast, task.kind.name, rows, 'target_id');
  const others = await findAgain(cast, task.definition.spec.with, rows, 'other_id');
  return (row: ChangeRow): Change | undefined => {
    const { target_id: targetId, other_id: otherId, ends_at: endsAt } = row;
    if (!targets.has(targetId) || (otherId !== null && !others.has(otherId))) return undefined;
    const { label, facet, before, after, status, position } = row;
    const found = { target: targets.get(targetId), other: others.get(otherId) };
    return { ...found, targetId, otherId, label, facet, before, after, status, position, endsAt };
  };
}

async function findAgain(
  cast: Cast,
  kindName: string | undefined,
  rows: readonly ChangeRow[],
  column: 'target_id' | 'other_id',
): Promise<Map<string | null, unknown>> {
  const kind = cast.vocabulary.kind(kindName);
  const found = new Map<string | null, unknown>();
  const ids = new Set<string>();
  await inSlices(rows, (some) => {
    for (const { [column]: id } of some) if (id !== null) ids.add(id);
  });
  if (!kind?.find || ids.size === 0) return found;
  const items = await kind.find([...ids], cast.contextOf(ownerOf(cast, kindName)));
  await inSlices(items, (some) => {
    for (const item of some) found.set(kind.id(item), item);
  });
  return found;
}

/** A kind's `find` reads the storage of the tome that defines the kind. */
export function ownerOf({ vocabulary }: Cast, kindName: string | undefined): string {
  return (
    vocabulary.tomes.find(({ kinds }) => kinds.some(({ name }) => name === kindName))?.name ?? ''
  );
}
