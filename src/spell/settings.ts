import { Properties, type Schema, scalar, setOf } from '../dsl/index.js';
import { parseValue } from './bind.js';
import type { AnyCall } from './call.js';
import { Refusal } from './errors.js';
import type { Tome } from './tome.js';
import type { ValueOf, ValueRef, ValueType } from './values.js';
import type { Vocabulary } from './vocabulary.js';

export interface Setting {
  readonly value: ValueRef;
  readonly description?: string;
  /** As it would be typed in chat. */
  readonly default?: string | readonly string[];
  /** A set of values, changed with `add` and `remove`. */
  readonly many?: boolean;
}

export type Settings = Readonly<Record<string, Setting>>;

export type SettingsOf<S> = {
  readonly [Name in keyof S]: S[Name] extends { value: infer V }
    ? S[Name] extends { many: true }
      ? readonly ValueOf<V>[]
      : ValueOf<V> | (S[Name] extends { default: string } ? never : undefined)
    : never;
};

export interface SettingValues {
  readonly values: Readonly<Record<string, unknown>>;
  /** Why a stored value no longer fits, by setting. The default stands in for it. */
  readonly misfits: ReadonlyMap<string, string>;
}

/** Reads a tome's settings from the text in which they are stored. */
export async function parseSettings(
  tome: Tome,
  vocabulary: Vocabulary,
  call: AnyCall,
  stored: (name: string) => readonly string[] | undefined,
): Promise<SettingValues> {
  const schema: Record<string, Schema[string]> = {};
  const chosen = new Map<string, unknown>();
  const misfits = new Map<string, string>();

  for (const [name, setting] of Object.entries(tome.settings)) {
    const type = vocabulary.valueType(setting.value) as ValueType;
    const parse = async (texts: readonly string[] | undefined) => {
      try {
        if (texts && texts.length > 1 && !setting.many) throw new Refusal('It takes one value.');
        const values = texts?.map((text) => parseValue({ text, quoted: true }, type, call));
        return values && (await Promise.all(values));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        misfits.set(name, error.message);
        return undefined;
      }
    };
    const usual = (await parse([setting.default ?? []].flat())) ?? [];
    const parsed = { name: type.description, test: () => true };
    schema[name] = setting.many
      ? setOf(parsed, { default: () => usual })
      : scalar(parsed, { default: () => usual[0] });
    const values = await parse(stored(name));
    if (values) chosen.set(name, setting.many ? values : values[0]);
  }

  const properties = new Properties(schema);
  for (const [name, value] of chosen) properties.set(name, value);
  return { values: properties.read(), misfits };
}
