import type { FieldValue } from '../../spell/words/kind.js';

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
  readonly before?: FieldValue;
  readonly after?: FieldValue;
  /** Names the occurrence, so that a ward acts on it once even if it is told twice. */
  readonly key?: string | undefined;
  /** @internal A message as it was before. Unlike `before`, it knows its spoilers. */
  readonly earlier?: unknown;
  /** @internal Another bot, or a webhook, has done it. */
  readonly byBot?: boolean | undefined;
}

/** What a ward's words are told of the event that has set it off. */
export interface WardEvent extends Pick<Happening, 'actorId' | 'before' | 'after' | 'earlier'> {
  readonly name: string;
}

/** Wards that have set each other off, and what they have changed between them. */
export interface Chain {
  readonly wards: readonly string[];
  readonly changed: { readonly members: Set<string>; readonly others: Set<string> };
}

export function newChain(wards: readonly string[] = []): Chain {
  return { wards, changed: { members: new Set(), others: new Set() } };
}

/** The cast that has caused an occurrence. */
export interface Cause {
  readonly origin?: string | undefined;
  readonly chain?: Chain | undefined;
}

/** Where occurrences go. */
export interface EventSink {
  /** Whether a ward of the server is on this event, so that it is worth telling of. */
  watches(serverId: string | null | undefined, event: string): boolean;
  fire(serverId: string, event: string, happening: Happening, cause?: Cause): void;
}
