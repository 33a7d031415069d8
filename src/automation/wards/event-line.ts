import type { Gathering } from '../../bot/model/ward/gathering.js';
import { BulkSender } from './bulk-sender.js';

/** A flood beyond this is dropped, or it would fill the memory while Discord limits the rate. */
const MOST_EVENTS = 5000;

/** Lets those who wait go one at a time, in order. */
class Turns {
  #last: Promise<void> = Promise.resolve();

  /** Resolves to the function that ends the turn. */
  take(): Promise<() => void> {
    const before = this.#last;
    return new Promise((begin) => {
      this.#last = new Promise((end) => void before.then(() => begin(end)));
    });
  }
}

/**
 * Takes a ward's events in order. A cast that waits for a bulk request steps aside for the next
 * event, and does the rest of its work in a second line. So each event is a cast of its own, with
 * its own caps and its own undo, and yet the ward has few requests ahead of a moderator's.
 */
export class EventLine {
  readonly #front = new Turns();
  readonly #back = new Turns();
  readonly #sender = new BulkSender();
  /** The events that have not yet stepped aside or ended. */
  #inFront = 0;
  #open = 0;
  /** The most that were open at once, since the ward was last at rest. */
  #crowd = 0;

  get isFull(): boolean {
    return this.#open >= MOST_EVENTS;
  }

  async join(respond: (gathering: Gathering) => Promise<void>): Promise<void> {
    const sender = this.#sender;
    const opensBurst = this.#open++ === 0 && !sender.isBusy;
    this.#crowd = opensBurst ? 1 : Math.max(this.#crowd, this.#open);
    this.#inFront++;
    const leaveFront = await this.#front.take();
    let leave: (() => void) | undefined = () => {
      leaveFront();
      if (--this.#inFront === 0) sender.hurry();
    };
    const stepAside = () => {
      leave?.();
      leave = undefined;
    };
    const rejoin = async () => {
      leave = await this.#back.take();
    };
    const isCrowded = () => this.#open > 1 || sender.isBusy;
    const crowd = () => this.#crowd;
    try {
      await respond({
        get crowd() {
          return crowd();
        },
        get isWorthwhile() {
          return !opensBurst && isCrowded();
        },
        share(...request) {
          const shared = sender.add(...request);
          stepAside();
          return shared;
        },
        turn: () => (leave ? undefined : rejoin()),
      });
    } finally {
      stepAside();
      this.#open--;
    }
  }
}
