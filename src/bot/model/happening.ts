import type { FieldValue } from '../../spell/words/kind.js';
import type { SpellSource } from './request.js';

/** One occurrence of an event, as a tome tells of it. */
export interface Happening {
  /** What `this` will be: an item of the event's kind. */
  readonly subject: unknown;
  /** What `here` will be. Without one it is where the ward was saved. */
  readonly channelId?: string | null | undefined;
  /** Who did it, if that is known. */
  readonly actorId?: string | null | undefined;
  /** What `of:` is compared with. */
  readonly of?: readonly string[] | undefined;
  readonly before?: FieldValue;
  readonly after?: FieldValue;
  /** Names the occurrence, so that a ward acts on it once even if it is told twice. */
  readonly key?: string | undefined;
}

/** The cast that has caused an occurrence. */
export type Cause = Pick<SpellSource, 'origin' | 'ward'>;

/** Where occurrences go. */
export interface EventSink {
  /** Whether a ward of the server is on this event, so that it is worth telling of. */
  watches(serverId: string | null | undefined, event: string): boolean;
  fire(serverId: string, event: string, happening: Happening, cause?: Cause): void;
}
