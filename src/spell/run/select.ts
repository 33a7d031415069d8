import {
  isTests,
  type SpellObject,
  type Step,
  type Test,
  typeOf,
  type Use,
} from '../read/spell.js';
import { callOf, type Host } from '../read/values/bind.js';
import { Refusal } from '../syntax/errors.js';
import { code, counted } from '../syntax/text.js';
import type { AnyCall } from '../words/call.js';
import type { Awaitable } from '../words/context.js';
import { isPromise } from '../words/context.js';
import { itemsOf, type Kind, THINGS } from '../words/kind.js';
import { andThen, filter, predicateOf } from './filters.js';

export interface Selecting extends Host {
  /** Leaves out what the caster may not see. It is asked whenever new things come in. */
  admit?(thing: unknown, kind: Kind | undefined, object: SpellObject): unknown;
}

/** How a note begins that tells of a set that is not whole. */
export const CUT_SHORT = 'This is not everything';
/** Of a history that has no limit of its own. */
const MOST_KEPT = 250_000;

type Lambda = (...args: unknown[]) => unknown;

/** What an object stands for. `previous` is the first object of the clause before. */
export async function select(
  object: SpellObject,
  host: Selecting,
  previous?: unknown,
): Promise<unknown> {
  const { steps } = object;
  let thing = sourceOf(object, host, previous);
  if (isPromise(thing)) thing = await thing;
  let at = 0;
  if (isPaged(thing)) {
    at = leadingTests(steps, 0).length;
    thing = await readPages(thing, object, host);
  } else if (host.admit) {
    thing = host.admit(thing, object.sourceKind, object);
  }

  while (at < steps.length) {
    const step = steps[at] as Step;
    if (isTests(step)) {
      const run = leadingTests(steps, at);
      const predicates = run.map((tests) => predicateOf(tests, host));
      const [{ use, through }] = step as [Test];
      thing = await filter(through ? itemsOf(thing) : itemsFor(use, thing), predicates);
      at += run.length;
      continue;
    }
    const { plain, spec } = step.definition;
    const spares = host.spares?.(step);
    if (spares) {
      thing = await filter(itemsOf(thing), [(item) => andThen(spares(item), (is) => !is)]);
    }
    thing = plain
      ? runPlain(step, host, thing)
      : spec.select?.(itemsFor(step, thing), callOf(step, host));
    if (isPromise(thing)) thing = await thing;
    if (host.admit && (plain || spec.gives)) {
      thing = host.admit(thing, host.vocabulary.kind(spec.gives), object);
    }
    at++;
  }
  return thing;
}

/** A plain function is handed the call only if it has a parameter for it. */
export function runPlain(use: Use, host: Host, ...args: unknown[]): unknown {
  const lambda = use.definition.lambda as Lambda;
  return lambda.length > args.length ? lambda(...args, callOf(use, host)) : lambda(...args);
}

/** The thing as an array. What a plain word yielded may turn out to be of another kind. */
export function itemsFor({ kind, definition }: Use, thing: unknown): unknown[] {
  const items = itemsOf(thing);
  if (items.length === 0 || (kind?.is?.(items[0]) ?? true)) return items;
  throw new Refusal(`${code(definition.word)} was given something other than ${kind?.name}.`);
}

function sourceOf(object: SpellObject, host: Host, previous: unknown): Awaitable<unknown> {
  const { source, sourceKind } = object;
  if (Array.isArray(source)) return sourceKind?.find?.(source, host.contextOf(''));
  const { plain, spec } = source.definition;
  if (plain) return runPlain(source, host);
  if (spec.standsFor === 'previous') return previous;
  const call = callOf(source, host);
  if (object.steps.length > 0) {
    call.hints = hintsOf(object.steps);
    call.filters = filtersIn(object.steps);
  }
  return spec.get?.(call);
}

function filtersIn(steps: readonly Step[]): string[] {
  const words: string[] = [];
  for (const tests of steps.filter(isTests)) {
    for (const { use, negated } of tests) if (!negated) words.push(use.definition.word);
  }
  return words;
}

function leadingTests(steps: readonly Step[], from: number): (readonly Test[])[] {
  const end = steps.findIndex((step, at) => at >= from && !isTests(step));
  return steps.slice(from, end < 0 ? undefined : end) as (readonly Test[])[];
}

/** The `last:N` that follows the leading filters, if one does. */
function limitOf(steps: readonly Step[]): Use | undefined {
  const next = steps[leadingTests(steps, 0).length] as Use | undefined;
  return next?.definition.spec.newest ? next : undefined;
}

function hintsOf(steps: readonly Step[]): AnyCall['hints'] {
  const leading = leadingTests(steps, 0);
  const later = limitOf(steps) ? leadingTests(steps, leading.length + 1) : [];
  const recent = later.filter((tests) => tests[0]?.use.definition.spec.recent);
  const hints: Record<string, unknown[]> = Object.create(null);
  for (const tests of [...leading, ...recent]) {
    const definition = tests[0]?.use.definition;
    const certain = tests.every(({ use, negated }) => !negated && use.definition === definition);
    if (!definition || !certain || definition.word in hints) continue;
    const values = tests.flatMap(({ use }) => use.values);
    // An empty list gives none, and the filter then turns everything away.
    if (values.length > 0) hints[definition.word] = values;
  }
  return hints;
}

function isPaged(thing: unknown): thing is AsyncIterable<readonly unknown[]> {
  return typeof thing === 'object' && thing !== null && Symbol.asyncIterator in thing;
}

/** Filters pages as they come, newest first, and stops once `last:` has enough. */
async function readPages(
  pages: AsyncIterable<readonly unknown[]>,
  object: SpellObject,
  host: Selecting,
): Promise<unknown[]> {
  const { steps, sourceKind } = object;
  const predicates = leadingTests(steps, 0).map((tests) => predicateOf(tests, host));
  const wanted = (limitOf(steps)?.values[0] as number | undefined) ?? Number.POSITIVE_INFINITY;
  const { signal, note } = host.contextOf(typeOf(object)?.definition.tome ?? '');
  const found: unknown[] = [];
  for await (const page of pages) {
    signal.throwIfAborted();
    const admitted = itemsOf(host.admit ? host.admit(page, sourceKind, object) : page);
    for (const item of await filter(admitted, predicates)) found.push(item);
    if (found.length >= wanted) break;
    if (found.length < MOST_KEPT) continue;
    note(`${CUT_SHORT}: I stopped at ${counted(found.length, sourceKind ?? THINGS)}.`);
    break;
  }
  return found.reverse();
}
