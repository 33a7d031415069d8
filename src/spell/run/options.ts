import type { Clause, Use } from '../read/spell.js';
import { asEveryone, callOf, type Host } from '../read/values/bind.js';
import { Refusal, SpellError } from '../syntax/errors.js';
import { code, exampleOf } from '../syntax/text.js';
import type { AnyCall, OpenOptions } from '../words/call.js';
import type { Awaitable } from '../words/context.js';
import { isPromise } from '../words/context.js';
import { itemsOf } from '../words/kind.js';
import { runPlain } from './select.js';

/** What a clause's refinements write, left to right. */
export function optionsOf(
  refinements: readonly Use[],
  host: Host,
  options: OpenOptions = {},
): Awaitable<OpenOptions> {
  for (let at = 0; at < refinements.length; at++) {
    const use = refinements[at] as Use;
    const { plain, word } = use.definition;
    if (!plain) options[word] = use.values[0] ?? true;
    const pending = plain ? runPlain(use, host, options) : undefined;
    if (isPromise(pending)) {
      return pending.then(() => optionsOf(refinements.slice(at + 1), host, options));
    }
  }
  return options;
}

export function actionCall(action: Use, host: Host, options: OpenOptions): AnyCall {
  const call = callOf(action, host);
  call.options = options;
  return call;
}

/** Lets an action refuse its values and options before any word runs. */
export async function checkAction({ action, refinements }: Clause, host: Host): Promise<void> {
  const { definition } = action;
  if (!definition.spec.check) return;
  const declared = refinements.filter((use) => !use.definition.plain);
  const call = actionCall(action, host, await optionsOf(declared, host));
  let objection: Awaited<ReturnType<typeof definition.spec.check>>;
  try {
    for (const each of asEveryone(call, host)) objection ||= await definition.spec.check(each);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    objection = error.message;
  }
  if (objection) throw new SpellError('value', action, objection, exampleOf(definition));
}

/** The items that each target is paired with: those of `with`, or else one undefined. */
export function othersOf({ definition, parts, values }: Use, things: readonly unknown[]) {
  const { with: kind, withOne } = definition.spec;
  if (!kind) return [undefined];
  const others = parts ? [...new Set(values)] : itemsOf(things[1]);
  if (withOne && others.length !== 1) {
    throw new Refusal(
      `${code(definition.word)} needs exactly one of ${kind}, not ${others.length}.`,
    );
  }
  return others;
}
