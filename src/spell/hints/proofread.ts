import { remedyFor } from '../declare/field-checks.js';
import { parseValue } from '../read/values/bind.js';
import { Refusal, TomeError } from '../syntax/errors.js';
import type { AnyCall } from '../words/call.js';
import type { Definition } from '../words/definition.js';
import type { Tome } from '../words/tome.js';
import type { ValueRef, ValueType } from '../words/values.js';
import type { Vocabulary } from '../words/vocabulary.js';
import { faultInRitual } from './examples.js';

/** The names that the bot's platform has. */
export interface Platform {
  readonly permissions: readonly string[];
  readonly events: readonly string[];
}

class NeedsServer extends Error {}

/** Lets a value type read text for as long as it asks nothing about a server. */
const CALL_WITHOUT_SERVER = new Proxy({ now: 0, timezone: 'UTC', pins: undefined } as AnyCall, {
  get(call, field: keyof AnyCall) {
    if (field in call) return call[field];
    throw new NeedsServer();
  },
});

/** Throws a `TomeError` for a mistake that would otherwise show only when the tome is used. */
export async function proofread(
  tome: Tome,
  vocabulary: Vocabulary,
  platform: Platform,
): Promise<void> {
  for (const definition of tome.definitions) {
    const fault =
      unknownPermission(definition, platform) ??
      lostTargets(definition, vocabulary) ??
      (await badDefault(definition.word, definition.spec, vocabulary));
    if (fault) throw new TomeError(fault, definition.declaredAt);
  }
  for (const [name, setting] of Object.entries(tome.settings)) {
    const fault = await badDefault(name, setting, vocabulary);
    if (fault) throw new TomeError(fault, tome.declaredAt);
  }
  for (const hook of tome.hooks) {
    if (hook.on !== 'event' || platform.events.includes(hook.event)) continue;
    const remedy = remedyFor(hook.event, platform.events);
    throw new TomeError(`There is no event "${hook.event}". ${remedy}`, hook.declaredAt);
  }
  for (const ritual of tome.rituals) {
    const fault = await faultInRitual(ritual, vocabulary);
    if (!fault) continue;
    throw new TomeError(`Mend the ritual "${ritual.name}". ${fault}`, ritual.declaredAt);
  }
}

function unknownPermission(definition: Definition, { permissions }: Platform): string | undefined {
  for (const name of [...definition.permissions, ...definition.botPermissions]) {
    if (permissions.includes(name)) continue;
    const remedy = remedyFor(name, ['none', ...permissions]);
    return `"${definition.word}" needs "${name}", which is no permission's name. ${remedy}`;
  }
  return undefined;
}

function lostTargets(definition: Definition, vocabulary: Vocabulary): string | undefined {
  if (!definition.reversible) return undefined;
  const { word, kinds, spec } = definition;
  const lost = [...kinds, spec.with].find((name) => name && !vocabulary.kind(name)?.find);
  return lost && `"${word}" can be undone, so give the kind "${lost}" a \`find\` function.`;
}

async function badDefault(
  name: string,
  declared: { readonly value?: ValueRef; readonly default?: string | readonly string[] },
  vocabulary: Vocabulary,
): Promise<string | undefined> {
  for (const text of [declared.default ?? []].flat()) {
    const type = vocabulary.valueType(declared.value) as ValueType;
    try {
      await parseValue({ text, quoted: true }, type, CALL_WITHOUT_SERVER);
    } catch (error) {
      if (error instanceof Refusal) return `Change the default of "${name}". ${error.message}`;
      if (!(error instanceof NeedsServer)) throw error;
    }
  }
  return undefined;
}
