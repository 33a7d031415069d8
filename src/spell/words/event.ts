import type { Intent } from './context.js';
import type { KindRef } from './kind.js';
import type { Permission } from './needs.js';
import type { ValueRef } from './values.js';

/** Something that happens, on which a ward can be saved. */
export interface EventSpec {
  readonly description: string;
  /** The kind of `this`. */
  readonly kind: KindRef;
  /** The value type of `of:`, if that narrows the event. Its `store`, or else its text, is compared. */
  readonly of?: ValueRef;
  readonly intent?: Intent;
  /** What a ward's author needs in order to hear of it. */
  readonly permission?: Permission;
  /** It has `{this.before}` and `{this.after}`. */
  readonly changes?: boolean;
  /** It is heard even when a ward or a schedule causes it. */
  readonly chains?: boolean;
  /** @internal Only a change to a member who is cached can be told, so the member list is needed. */
  readonly comparesMembers?: boolean;
}

export interface EventDefinition extends EventSpec {
  readonly name: string;
  readonly kind: string;
  readonly tome: string;
}

/** A tome tells only of the events that it has declared. */
export function checkOwnEvent(
  events: ReadonlyMap<string, EventDefinition>,
  tome: string,
  name: string,
): void {
  if (events.get(name)?.tome === tome) return;
  throw new Error(`The tome ${tome} has no event "${name}". Declare it with t.event.`);
}
