import { inSlices } from '../../time/pacing.js';
import { callOf, type Host } from '../read/bind.js';
import type { Test } from '../read/spell.js';
import type { AnyCall } from '../words/call.js';
import type { Awaitable } from '../words/context.js';
import { isPromise } from '../words/context.js';
import type { Spec } from '../words/definition.js';

export type Predicate = (item: unknown) => Awaitable<unknown>;

/** One function for filters joined by `or`. It returns a promise only if one of them does. */
export function predicateOf(
  tests: readonly Test[],
  host: Host,
  made?: (call: AnyCall) => void,
): Predicate {
  return anyOf(
    tests.map(({ use, negated }) => {
      const { spec } = use.definition;
      const matches = anyOf(
        use.values.map((value) => {
          const call = callOf(use, host, value);
          made?.(call);
          return testOf(spec, call);
        }),
      );
      if (!negated) return matches;
      return (item: unknown) => {
        const verdict = matches(item);
        return isPromise(verdict) ? verdict.then((passed) => !passed) : !verdict;
      };
    }),
  );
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

function anyOf(predicates: readonly Predicate[]): Predicate {
  return predicates.reduce((first, second) => (item) => {
    const verdict = first(item);
    return isPromise(verdict) ? verdict.then((is) => is || second(item)) : verdict || second(item);
  });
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
