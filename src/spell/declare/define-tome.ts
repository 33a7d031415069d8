import { type Block, chain, Predicates, Recipes, Scopes } from '../../dsl/index.js';
import { parseDuration, SECOND } from '../../time/duration.js';
import { TomeError } from '../syntax/errors.js';
import { placesIn } from '../syntax/ritual.js';
import type { Call } from '../words/call.js';
import type { Awaitable } from '../words/context.js';
import type { FieldSpec } from '../words/field.js';
import type { Hook } from '../words/hooks.js';
import type { KindRef, KindSpec } from '../words/kind.js';
import { defineKind } from '../words/kind.js';
import type { Guard } from '../words/needs.js';
import type { Settings, SettingsOf } from '../words/setting.js';
import type { TomeOptions } from '../words/tome.js';
import { Tome } from '../words/tome.js';
import type { Described, RitualBuilder, TomeBuilder, WordBuilder } from './builder.js';
import type { Form } from './field-checks.js';
import { checkFields, checkName, checkValueType } from './field-checks.js';
import { selection } from './selection.js';
import type { Notes, Shared } from './word.js';
import { declare, within } from './word.js';

interface Views {
  tome: TomeBuilder;
  chapter: TomeBuilder;
  word: WordBuilder;
}

const WORD_METHODS = ['type', 'filter', 'selector', 'action', 'refinement', 'chapter'] as const;
const TOME_METHODS = [
  'kind',
  'field',
  'event',
  'value',
  'guard',
  'ritual',
  'setup',
  'on',
  'every',
] as const;

const clause = (object: unknown, verb = ''): string => `${object} ${verb}`.trim();

const RITUAL_STEPS: RitualBuilder = {
  cast: clause,
  pick: (type, narrow, verb) => clause(chain(selection(type), narrow), verb),
};

/** Defines a tome. Export it from a file in the plugins folder, or hand it to a `Demon`. */
export function tome(name: string, block: Block<TomeBuilder>): Tome;
export function tome<const S extends Settings = Record<never, never>>(
  name: string,
  options: TomeOptions<S>,
  block: Block<TomeBuilder<SettingsOf<S>>>,
): Tome;
export function tome(name: string, ...rest: unknown[]): Tome {
  const block = rest.pop() as Block<TomeBuilder>;
  if (typeof name !== 'string' || !/^[\p{L}\p{N}][\p{L}\p{N}_-]*$/u.test(name)) {
    throw new TomeError(`"${name}" cannot name a tome. Use letters, digits and hyphens.`);
  }
  const [options = {}] = rest as TomeOptions<Settings>[];
  checkFields('tome', name, options);
  const made = new Tome(name, options);
  for (const [key, setting] of Object.entries(made.settings)) {
    checkName('setting', key);
    checkFields('setting', key, setting);
  }
  const scopes = new Scopes<Views>({
    tome: [...WORD_METHODS, ...TOME_METHODS],
    chapter: WORD_METHODS,
    word: ['describe', 'example', 'alias'],
  });
  const builder = { ...wordMethods(made, scopes, {}), ...tomeMethods(made) };
  scopes.build('tome', builder as TomeBuilder, block);
  Object.freeze(made.definitions);
  return made;
}

function wordMethods(made: Tome, scopes: Scopes<Views>, shared: Shared): object {
  const definer = (form: Form) => {
    return (word: string, body: unknown, described?: Described) => {
      const notes = notesIn(described, scopes);
      made.definitions.push(declare({ tome: made.name, form, word, body, notes, shared }));
      return { word };
    };
  };
  return {
    type: definer('type'),
    filter: definer('filter'),
    selector: definer('selector'),
    action: definer('action'),
    refinement: definer('refinement'),
    chapter(own: Shared, block: Block<TomeBuilder>) {
      checkFields('chapter', made.name, own);
      scopes.build('chapter', wordMethods(made, scopes, within(shared, own)), block);
    },
  };
}

function notesIn(described: Described | undefined, scopes: Scopes<Views>): Notes {
  if (typeof described !== 'function') return { description: described, examples: [], aliases: [] };
  const notes: Notes = { description: undefined, examples: [], aliases: [] };
  const builder: WordBuilder = {
    describe(description) {
      notes.description = description;
    },
    example: (spell) => void notes.examples.push(spell),
    alias: (alias) => void notes.aliases.push(alias),
  };
  scopes.build('word', builder, described);
  return notes;
}

function kindNamedIn(what: string, name: string, { kind }: { kind: KindRef }): string {
  if (!kind) throw new TomeError(`The ${what} "${name}" needs a \`kind\`, such as 'members'.`);
  return typeof kind === 'object' ? kind.name : kind;
}

function tomeMethods(made: Tome): Pick<TomeBuilder, (typeof TOME_METHODS)[number]> {
  const guards = new Predicates<[Call], Awaitable<boolean>>(`The tome ${made.name}`);
  const recipes = new Recipes(`The tome ${made.name}`, RITUAL_STEPS);
  const hook = (added: Hook) => {
    if (typeof added.run !== 'function') throw new TomeError('Give a function to run.');
    made.hooks.push(added);
  };
  return {
    kind<Item>(name: string, spec: KindSpec<Item>) {
      checkName('kind', name);
      checkFields('kind', name, spec);
      if (!spec.id) {
        throw new TomeError(
          `The kind "${name}" needs an \`id\` function, such as (item) => item.id.`,
        );
      }
      const kind = defineKind(name, spec);
      made.kinds.push(kind);
      return kind;
    },
    field(name, spec) {
      checkName('field', name);
      checkFields('field', name, spec);
      made.fields.push({
        ...(spec as FieldSpec),
        name,
        kind: kindNamedIn('field', name, spec),
        tome: made.name,
      });
    },
    event(name, spec) {
      checkName('event', name);
      checkFields('event', name, spec);
      made.events.push({ ...spec, name, kind: kindNamedIn('event', name, spec), tome: made.name });
    },
    value(name, type) {
      checkName('value type', name);
      checkValueType(name, type);
      made.values.push([name, type]);
      return type;
    },
    guard(refusal, test): Guard {
      if (typeof refusal !== 'string' || typeof test !== 'function') {
        throw new TomeError("Give `guard` a refusal and a function: t.guard('No.', (call) => …).");
      }
      guards.define(refusal, test);
      return { refusal, test: (call) => guards.test(refusal, call) };
    },
    ritual(usage, body, description) {
      const [name = '', ...params] = usage.trim().split(/\s+\$?/);
      for (const each of [name, ...params]) checkName('ritual', each);
      const spell =
        typeof body === 'function'
          ? recipes.define(name, body).perform(name).join(' then ')
          : `${body}`;
      const unused = params.find((param) => !placesIn(spell).includes(param));
      if (unused) throw new TomeError(`The ritual "${name}" never uses $${unused}. Remove it.`);
      made.rituals.push({
        name,
        params,
        spell,
        description,
        tome: made.name,
        declaredAt: new Error(),
      });
    },
    setup: (run) => hook({ on: 'setup', run }),
    on: (event, run) => hook({ on: 'event', event, run: run as never, declaredAt: new Error() }),
    every(interval, run) {
      const every = parseDuration(String(interval)) ?? 0;
      if (every < SECOND) {
        throw new TomeError("Give `every` a duration of 1s or more, such as '10m'.");
      }
      hook({ on: 'timer', every, run });
    },
  };
}
