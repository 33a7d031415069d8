import type { Use } from '../../../spell/read/spell.js';
import { useOf } from '../../../spell/read/spell.js';
import { optionsOf } from '../../../spell/run/options.js';
import { Refusal, SpellError } from '../../../spell/syntax/errors.js';
import { code } from '../../../spell/syntax/text.js';
import type { Kind } from '../../../spell/words/kind.js';
import { THINGS } from '../../../spell/words/kind.js';
import { serves } from '../../../spell/words/vocabulary.js';
import type { ChangeRow } from '../../../store/schema.js';
import { inSlices } from '../../../time/pacing.js';
import type { WordHost } from '../../model/cast-facts.js';
import { findItems } from '../../model/cast-facts.js';
import type { Change } from '../../model/journal/change.js';
import type { StoredVerb, StoredWord } from '../../model/journal/stored-verb.js';
import type { Mode } from '../../model/task.js';
import { Task } from '../../model/task.js';
import { wordedAsMade } from '../../model/unmade.js';
import { bindValues } from '../../read/prepare.js';

/** The tome of a stored verb is not loaded just now. */
export class WordGone extends Refusal {}

/** Makes a task of a stored verb again. Throws a `Refusal` if its word or value has gone. */
export async function restoreTask(
  host: WordHost,
  verb: StoredVerb,
  mode: Mode,
  purpose?: string,
): Promise<Task> {
  const outside = host.outside.find(
    (it) => verb.outside && it.definition.word === verb.word && it.kind.name === verb.kind,
  );
  const kind = outside?.kind ?? host.vocabulary.kind(verb.kind);
  const made = host.vocabulary.kind(verb.made);
  const restore = ({ word, value }: StoredWord): Use => {
    const definition =
      outside?.definition ?? host.vocabulary.lookUp(word).find((it) => serves(it, made ?? kind));
    if (!definition) throw new WordGone(`The word ${code(word)} is not loaded.`);
    const parts = value === undefined ? undefined : [{ text: value, quoted: true }];
    return useOf(definition, { start: 0, end: 0, parts }, kind);
  };
  const action = restore(verb);
  // What was made is unmade by its id, whatever has become of the things that its options name.
  const isUnmaking = mode === 'reversal' && action.definition.spec.makes;
  const refinements = isUnmaking || outside ? [] : verb.refinements.map(restore);
  if (mode === 'reversal' && !action.definition.reversible) {
    throw new WordGone(`${code(verb.word)} can no longer be undone.`);
  }
  try {
    await bindValues(host, [action, ...refinements]);
  } catch (error) {
    throw error instanceof SpellError ? new Refusal(error.message) : error;
  }
  const options = await optionsOf(refinements, host);
  const task = new Task(
    host,
    mode,
    action,
    refinements,
    options,
    wordedAsMade(kind ?? THINGS, made, action),
    purpose,
  );
  task.wording = outside?.wording;
  return task;
}

/** Finds the rows' targets again. A row whose target has gone gives undefined. */
export async function restoreChanges(
  host: WordHost,
  task: Task,
  rows: readonly ChangeRow[],
): Promise<(row: ChangeRow) => Change | undefined> {
  const targets = await findAgain(host, task.kind, rows, 'target_id');
  const others = await findAgain(host, task.otherKind, rows, 'other_id');
  await standInWithMade(host, task, rows, targets);
  return (row: ChangeRow): Change | undefined => {
    const { target_id: targetId, other_id: otherId, ends_at: endsAt } = row;
    if (!targets.has(targetId) || (otherId !== null && !others.has(otherId))) return undefined;
    const { label, facet: stateKey, before, after, status, position } = row;
    const found = { target: targets.get(targetId), other: others.get(otherId) };
    return {
      ...found,
      targetId,
      otherId,
      label,
      stateKey,
      before,
      after,
      status,
      position,
      endsAt,
    };
  };
}

/** A reply or a copy outlives the message that it was made from, and then stands in for it. */
async function standInWithMade(
  host: WordHost,
  { definition: { spec }, kind, mode }: Task,
  rows: readonly ChangeRow[],
  targets: Map<string | null, unknown>,
): Promise<void> {
  if (mode !== 'reversal' || spec.site || spec.makes !== kind.name) return;
  for (const { target_id, before } of rows) {
    const [made] = targets.has(target_id) ? [] : await findItems(host, kind, [JSON.parse(before)]);
    if (made) targets.set(target_id, made);
  }
}

async function findAgain(
  host: WordHost,
  kind: Kind | undefined,
  rows: readonly ChangeRow[],
  column: 'target_id' | 'other_id',
): Promise<Map<string | null, unknown>> {
  const found = new Map<string | null, unknown>();
  const ids = new Set<string>();
  await inSlices(rows, (some) => {
    for (const { [column]: id } of some) if (id !== null) ids.add(id);
  });
  if (!kind) return found;
  const items = await findItems(host, kind, [...ids]);
  await inSlices(items, (some) => {
    for (const item of some) found.set(kind.id(item), item);
  });
  return found;
}
