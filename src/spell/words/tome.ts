import type { Ritual } from '../syntax/ritual.js';
import type { Definition } from './definition.js';
import type { EventDefinition } from './event.js';
import type { AddedField } from './field.js';
import type { Hook } from './hooks.js';
import type { Kind } from './kind.js';
import type { Settings } from './setting.js';
import type { ValueType } from './values.js';

export interface TomeOptions<S> {
  readonly description?: string;
  /** What a server can set with `!config`. */
  readonly settings?: S & Settings;
}

/** A plugin: some words, and what they need. Make one with `tome()`. */
export class Tome {
  readonly description: string | undefined;
  readonly definitions: Definition[] = [];
  /** @internal */
  readonly settings: Settings;
  /** @internal */
  readonly hasSettings: boolean;
  /** @internal */
  readonly hooks: Hook[] = [];
  /** @internal */
  readonly kinds: Kind[] = [];
  /** @internal */
  readonly fields: AddedField[] = [];
  /** @internal */
  readonly events: EventDefinition[] = [];
  /** @internal */
  readonly values: [name: string, type: ValueType][] = [];
  /** @internal */
  readonly rituals: (Ritual & { readonly declaredAt: Error })[] = [];
  /** @internal */
  readonly declaredAt = new Error();
  /** @internal It comes with the bot, so its newer names give way to an owner's. */
  builtIn = false;
  /** @internal The name of the file that it was loaded from, without its extension. */
  fileName: string | undefined;

  constructor(
    readonly name: string,
    options: TomeOptions<Settings>,
  ) {
    this.description = options.description;
    this.settings = options.settings ?? {};
    this.hasSettings = Object.keys(this.settings).length > 0;
  }
}

export function builtIn(tome: Tome): Tome {
  tome.builtIn = true;
  return tome;
}
