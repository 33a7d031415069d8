import { Properties, type Schema, scalar, setOf } from '../../../dsl/index.js';
import { Refusal } from '../../syntax/errors.js';
import type { AnyCall } from '../../words/call.js';
import type { Tome } from '../../words/tome.js';
import type { ValueType } from '../../words/values.js';
import type { Vocabulary } from '../../words/vocabulary.js';
import { parseValue } from './bind.js';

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
