import { inSlices } from '../../time/pacing.js';
import type { Test } from '../read/spell.js';
import { callOf, type Host } from '../read/values/bind.js';
import type { AnyCall } from '../words/call.js';
import type { Awaitable } from '../words/context.js';
import { isPromise } from '../words/context.js';
import type { Spec } from '../words/definition.js';
import type { Kind } from '../words/kind.js';

export type Predicate = (item: unknown) => Awaitable<unknown>;

/** One function for filters joined by `or`. It returns a promise only if one of them does. */
export function predicateOf(
  tests: readonly Test[],
  host: Host,
  made?: (call: AnyCall) => void,
): Predicate {
  return anyOf(tests.map((test) => predicateOfOne(test, host, made)));
}

function predicateOfOne(
  { use, negated, through }: Test,
  host: Host,
  made?: (call: AnyCall) => void,
): Predicate {
  const { spec } = use.definition;
  const callWith = (value: unknown) => {
    const call = callOf(use, host, value);
    if (negated) Object.assign(call, { negated });
    made?.(call);
    return call;
  };
  const direct =
    spec.anyOf && use.values.length > 1
      ? testOfMany(spec, use.values, callWith(undefined))
      : anyOf(use.values.map((value) => testOf(spec, callWith(value))));
  const signed: Predicate = negated ? (item) => andThen(direct(item), (is) => !is) : direct;
  const spares = host.spares?.(use);
  const passes: Predicate = spares
    ? (item) => andThen(signed(item), (is) => is && andThen(spares(item), (spared) => !spared))
    : signed;
  return through ? onWhatItStandsFor(through, passes, callWith(undefined)) : passes;
}

function onWhatItStandsFor({ standsFor }: Kind, test: Predicate, call: AnyCall): Predicate {
  return (item) =>
    andThen(standsFor?.of(item, call), (meant) => meant !== undefined && test(meant));
}

export function andThen<T>(value: Awaitable<T>, next: (value: T) => unknown): unknown {
  return isPromise(value) ? value.then(next) : next(value);
}

function testOf({ prepare, test }: Spec, call: AnyCall): Predicate {
  const passes = test as NonNullable<Spec['test']>;
  if (!prepare) return (item) => passes(item, call, undefined);
  let prepared: { value: unknown } | undefined;
  const prepareFor = async (item: unknown) => {
    prepared = { value: await prepare(call) };
    return passes(item, call, prepared.value);
  };
  return (item) => (prepared ? passes(item, call, prepared.value) : prepareFor(item));
}

/** By the values that they were built from, which for a list last until it changes. */
const testsOfMany = new WeakMap<readonly unknown[], Awaitable<Predicate>>();

function testOfMany(spec: Spec, values: readonly unknown[], call: AnyCall): Predicate {
  const build = (): Awaitable<Predicate> => {
    const built = spec.anyOf?.(values, call) as Awaitable<Predicate>;
    testsOfMany.set(values, built);
    if (isPromise(built)) {
      built.then(
        (test) => testsOfMany.set(values, test),
        () => testsOfMany.delete(values),
      );
    }
    return built;
  };
  return (item) => andThen(testsOfMany.get(values) ?? build(), (test) => test(item));
}

/** A loop, as a list may have more values than the stack has room for. */
function anyOf(predicates: readonly Predicate[]): Predicate {
  const [only] = predicates;
  if (only && predicates.length === 1) return only;
  const from = (first: number, item: unknown): unknown => {
    for (let at = first; at < predicates.length; at++) {
      const verdict = (predicates[at] as Predicate)(item);
      if (isPromise(verdict)) return verdict.then((is) => is || from(at + 1, item));
      if (verdict) return true;
    }
    return false;
  };
  return (item) => from(0, item);
}

/** The items that pass every predicate, found without stalling the event loop. */
export async function filter(
  items: readonly unknown[],
  predicates: readonly Predicate[],
): Promise<unknown[]> {
  const kept: unknown[] = [];
  const sift = (slice: unknown[], from: number): Awaitable<void> => {
    let left = slice;
    for (let at = from; at < predicates.length; at++) {
      const passed = passing(left, predicates[at] as Predicate);
      if (isPromise(passed)) return passed.then((some) => sift(some, at + 1));
      left = passed;
    }
    for (const item of left) kept.push(item);
  };
  await inSlices(items, (slice) => sift(slice, 0));
  return kept;
}

function passing(items: unknown[], predicate: Predicate): Awaitable<unknown[]> {
  const passed: unknown[] = [];
  for (let at = 0; at < items.length; at++) {
    const verdict = predicate(items[at]);
    if (verdict === false) continue;
    if (isPromise(verdict)) return passingLater(items.slice(at), verdict, predicate, passed);
    if (verdict) passed.push(items[at]);
  }
  return passed;
}

/** One at a time, so that a test that asks Discord does not ask for a whole slice at once. */
async function passingLater(
  [first, ...others]: unknown[],
  verdict: Promise<unknown>,
  predicate: Predicate,
  passed: unknown[],
): Promise<unknown[]> {
  if (await verdict) passed.push(first);
  for (const item of others) if (await predicate(item)) passed.push(item);
  return passed;
}
