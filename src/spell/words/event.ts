import type { Awaitable, Context, Intent } from './context.js';
import type { FieldValue, KindRef } from './kind.js';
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
  /** Its occurrences since a time, as far as they can be told, for a backtest. Note what is missing. */
  past?(call: Context, since: number): Awaitable<readonly PastHappening[]>;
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

/** One occurrence of an event, as a tome tells of it. */
export interface Happening {
  /** What `this` will be: an item of the event's kind. */
  readonly subject: unknown;
  /** What `here` will be. Without one it is where the ward was saved. */
  readonly channelId?: string | null | undefined;
  /** Who did it, if that is known. */
  readonly actorId?: string | null | undefined;
  /** Whom a `cooldown:` is kept for. By default it is a member that is the subject, else the actor. */
  readonly memberId?: string | null | undefined;
  /** What `of:` is compared with. */
  readonly of?: readonly string[] | undefined;
  /** What has happened, in plain text, as `show` heads the card. Defaults to the event's name. */
  readonly headline?: string | undefined;
  readonly before?: FieldValue;
  readonly after?: FieldValue;
  /** Names the occurrence, so that a ward acts on it once even if it is told twice. */
  readonly key?: string | undefined;
  /** @internal A message as it was before. Unlike `before`, it knows its spoilers. */
  readonly earlier?: unknown;
  /** @internal The channels that it tells of. `show` passes over it if a reader cannot see one. */
  readonly reveals?: readonly string[] | undefined;
  /** @internal Another bot, or a webhook, has done it. */
  readonly byBot?: boolean | undefined;
}

export interface PastHappening extends Happening {
  readonly at: number;
}
