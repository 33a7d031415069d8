import type { EventSink } from '../../bot/model/ward/happening.js';
import type { Surroundings } from '../client/surroundings.js';

/** What the listeners need in order to tell the wards of an event. */
export interface Feed extends Surroundings {
  readonly wards: EventSink;
  track(work: Promise<unknown> | undefined): void;
}

/** How many events of a sort are kept in mind, so that one that comes twice is told once. */
export const REMEMBERED = 5000;
