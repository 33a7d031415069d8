import type { Use } from '../../../spell/read/spell.js';
import { split } from '../../../spell/read/values/bind.js';
import type { Vocabulary } from '../../../spell/words/vocabulary.js';
import type { CastRow } from '../../../store/schema.js';
import type { Mode, Task } from '../task.js';

export interface StoredWord {
  readonly word: string;
  readonly value?: string | undefined;
}

/** A task's action as the journal keeps it: by name, so that a later version of its tome serves. */
export interface StoredVerb extends StoredWord {
  readonly mode: Mode;
  readonly kind: string;
  /** The kind of the new thing, where `kind` is that of its place. */
  readonly made?: string | undefined;
  readonly reversible: boolean;
  readonly refinements: readonly StoredWord[];
  /** It names an `OutsideAction`, and no word. */
  readonly outside?: true | undefined;
}

/** These steer the cast and not the action, and may name a channel that will not last. */
const STEERING = ['to', 'notify', 'yes', 'max', 'preview'];

export function storeVerb(vocabulary: Vocabulary, task: Task): StoredVerb {
  const { mode, kind, action, definition } = task;
  const refinements = task.refinements.filter((use) => !STEERING.includes(use.definition.word));
  return {
    ...storeWord(vocabulary, action),
    mode,
    kind: kind.name,
    made: definition.spec.site && definition.spec.makes,
    outside: !vocabulary.lookUp(definition.word).includes(definition) || undefined,
    reversible: mode === 'each' && definition.reversible,
    refinements: refinements.map((use) => storeWord(vocabulary, use)),
  };
}

function storeWord(vocabulary: Vocabulary, { definition, parts, values }: Use): StoredWord {
  const type = vocabulary.valueType(definition.spec.value);
  const value = type && parts && (type.store?.(values[0]) ?? split(parts, type)[0]?.text);
  return { word: definition.word, value };
}

export function verbsOf(row: CastRow): StoredVerb[] {
  return JSON.parse(row.verbs);
}
