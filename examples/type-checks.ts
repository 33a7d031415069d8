// What the compiler must infer and refuse. Nothing here is run: `npm run typecheck` is the test.
import {
  type Block,
  build,
  chain,
  evaluate,
  mapOf,
  Predicates,
  Properties,
  Recipes,
  type Schema,
  Scopes,
  scalar,
  setOf,
  types,
} from 'arcana-bot/dsl';
import { expectTypeOf } from 'vitest';
import { project } from './build-tool.js';
import { farm } from './farm.js';

interface Shelf {
  put<Item>(item: Item, inspect: (item: Item) => void): Item;
  put(count: number): string;
}

export function blocksSeeTheDeclaredType(shelf: Shelf, block: Block<Shelf, [number]>) {
  build(shelf, function (builder) {
    expectTypeOf(builder).toEqualTypeOf<Shelf>();
    expectTypeOf(this).toEqualTypeOf<Shelf>();
  });
  new Scopes<{ shelf: Shelf }>({ shelf: ['put'] }).build('shelf', shelf, (builder) => {
    expectTypeOf(builder).toEqualTypeOf<Shelf>();
    builder.put(new Date(), (item) => expectTypeOf(item).toEqualTypeOf<Date>());
  });
  expectTypeOf(build(shelf, block, 1)).toEqualTypeOf<Shelf>();
  expectTypeOf(evaluate(shelf, ({ put }, count) => put(count), 1)).toEqualTypeOf<string>();
  // @ts-expect-error The block's extra argument is missing.
  build(shelf, block);
  // @ts-expect-error The extra argument is not a number.
  build(shelf, block, 'one');
}

export function scopesRefuseStrayNames(shelf: Shelf) {
  // @ts-expect-error An animal belongs in a barn or pond.
  farm('Hill Farm', (f) => f.animal('cow'));
  // @ts-expect-error A barn does not offer the farm's methods.
  farm('Hill Farm', (f) => f.barn((barn) => barn.pond(() => {})));
  // @ts-expect-error The vocabulary names a method that the scope lacks.
  const scopes = new Scopes<{ shelf: Shelf }>({ shelf: ['take'] });
  // @ts-expect-error There is no such scope.
  scopes.build('drawer', shelf, () => {});
}

interface Query {
  where(word: string): Query;
  count(): number;
}

export function chainsOfferOnlyLinks(query: Query) {
  expectTypeOf(chain(query, ({ where }) => where('new'))).toEqualTypeOf<Query>();
  // @ts-expect-error A number could not receive the next call.
  chain(query, (q) => q.count());
}

export function propertiesFollowTheirSchema() {
  const record = new Properties({
    title: scalar(types.string),
    limit: scalar(types.number, { default: () => 5, transform: (limit) => Math.round(limit) }),
    tags: setOf(types.string, { singular: 'tag' }),
    flags: setOf(types.boolean),
    scores: mapOf(types.number, { singular: 'score' }),
    since: scalar({ name: 'a date', test: (value) => value instanceof Date }),
  });
  expectTypeOf(record.read()).toEqualTypeOf<{
    readonly title: string | undefined;
    readonly limit: number;
    readonly tags: readonly string[];
    readonly flags: readonly boolean[];
    readonly scores: Readonly<Record<string, number>>;
    readonly since: Date | undefined;
  }>();
  record.configure((r) => {
    expectTypeOf<keyof typeof r>().toEqualTypeOf<
      'title' | 'limit' | 'tags' | 'tag' | 'flags' | 'scores' | 'score' | 'since'
    >();
    // @ts-expect-error The limit is a number.
    r.limit('five');
    // @ts-expect-error The adder takes one value.
    r.tag(['a']);
    // @ts-expect-error A score is a number.
    r.score('ines', 'high');
  });
  // @ts-expect-error There is no such property.
  record.reset('colour');
  // @ts-expect-error The default must be of the property's type.
  scalar(types.number, { default: () => 'five' });
}

export function entriesNarrowByKind() {
  const target = project.targets.release;
  if (target?.kind === 'file') expectTypeOf(target.values.keep).toEqualTypeOf<boolean>();
  // @ts-expect-error Only a file has `keep`.
  if (target?.kind === 'task') target.values.keep;
}

export function schemasCanBeMadeAtRunTime(name: string, test: (value: unknown) => boolean) {
  const schema: Schema = { [name]: setOf({ name: 'a role', test }) };
  expectTypeOf(new Properties(schema).get(name)).toBeUnknown();
}

export function recipesAndPredicatesKeepTheirTypes() {
  const recipes = new Recipes('Rex', { sit: (): string => 'sits' });
  expectTypeOf(recipes.perform('show')).toEqualTypeOf<string[]>();
  // @ts-expect-error Rex has no such step.
  recipes.define('show', (rex) => rex.fly());
  // @ts-expect-error The test takes a number.
  new Predicates<[number]>('Rex').test('hungry', 'very');
}
