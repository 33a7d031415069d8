import type { Database } from '../database/backend.js';
import { Batch, hourOf, type Sighting } from './batch.js';
import { type Count, type CountQuery, countPages, lastMessages, writersSince } from './queries.js';
import {
  asOf,
  firstIdAt,
  laterOf,
  readWatch,
  timeOfId,
  type Watch,
  withGap,
  writeWatch,
} from './watch.js';

/** What one member has written. */
export interface Share {
  readonly messages: number;
  readonly lastAt: number | undefined;
}

/**
 * One server's counts. They gather in memory, and are stored together with the id of the last
 * message among them, so after a crash it is known where counting has to go on.
 */
export class ServerActivity {
  #batch = new Batch();
  /** What is to change in the stored watch with the next batch. */
  #edits: ((watch: Watch) => Watch)[] = [];
  #lastId = 0n;
  /** As this process last stored it. */
  #stored: Watch | undefined;
  #isDirty = false;
  #lastInLine: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly db: Database,
    private readonly serverId: string,
  ) {}

  /** Makes no query. */
  count(id: bigint, sighting: Sighting | undefined): void {
    if (sighting) this.#batch.add(sighting);
    if (id > this.#lastId) this.#lastId = id;
    this.#isDirty = true;
  }

  /**
   * Counting begins, or begins again, after the message `lastId`. If some before it were missed,
   * that time becomes a gap, and this resolves to the id after which they lie.
   */
  async resume(now: number, lastId: bigint): Promise<bigint | undefined> {
    const counted = this.#lastId;
    let missedAfter: bigint | undefined;
    this.#edits.push((watch) => {
      const from = laterOf(counted, watch.lastId);
      if (lastId <= from) return watch;
      missedAfter = from;
      return withGap(watch, [timeOfId(from), timeOfId(lastId)]);
    });
    this.count(lastId, undefined);
    await this.save(now, lastId);
    return missedAfter;
  }

  /** These are all the messages of the gap that `resume` made. */
  fill(missedAfter: bigint, lastId: bigint, sightings: Iterable<Sighting>): void {
    for (const sighting of sightings) this.#batch.add(sighting);
    const [start, end] = [timeOfId(missedAfter), timeOfId(lastId)];
    this.#edits.push((watch) => {
      const at = watch.gaps.findIndex(([from, to]) => from === start && to === end);
      return { ...watch, gaps: watch.gaps.filter((_, index) => index !== at) };
    });
    this.#isDirty = true;
  }

  /** Stores all that has gathered, or keeps it for the next try. `startId` is for a first watch. */
  save(now: number, startId = firstIdAt(now)): Promise<Watch> {
    return this.#inTurn(async () => {
      if (this.#stored && !this.#isDirty) return asOf(this.#stored, now);
      const [batch, edits, lastId] = [this.#batch, this.#edits, this.#lastId];
      [this.#batch, this.#edits, this.#isDirty] = [new Batch(), [], false];
      try {
        this.#stored = await this.db.transaction().execute(async (db) => {
          const found = await readWatch(db, this.serverId);
          let watch = found ? this.#withLossIn(found) : { since: now, lastId: startId, gaps: [] };
          for (const edit of edits) watch = edit(watch);
          watch = asOf({ ...watch, lastId: laterOf(lastId, watch.lastId) }, now);
          await batch.store(db, this.serverId);
          await writeWatch(db, this.serverId, watch);
          return watch;
        });
        return this.#stored;
      } catch (error) {
        for (const sighting of batch.sightings) this.#batch.add(sighting);
        this.#edits.unshift(...edits);
        this.#isDirty = true;
        throw error;
      }
    });
  }

  /** The watch, with no write where one is known. */
  async watch(now: number): Promise<Watch> {
    return this.#stored ? asOf(this.#stored, now) : this.save(now);
  }

  /** One member's share since that hour. It writes nothing, as a ward may ask at each message. */
  shareOf(memberId: string, fromHour: number, hiddenIds: readonly string[]): Promise<Share> {
    const query = { fromHour, toHour: 2 ** 31 - 1, memberIds: [memberId], hiddenIds, per: [] };
    return this.#inTurn(async () => {
      let messages = 0;
      for await (const [sum] of this.pages(query)) messages += sum?.messages ?? 0;
      let lastAt = (await lastMessages(this.db, this.serverId, hiddenIds, memberId)).get(memberId);
      for (const one of this.#batch.sightings) {
        if (one.memberId !== memberId || hiddenIds.includes(one.channelId)) continue;
        if (hourOf(one.sentAt) >= fromHour) messages += one.messages;
        lastAt = Math.max(lastAt ?? 0, one.sentAt);
      }
      return { messages, lastAt };
    });
  }

  // These read only what is stored: call `save` first.

  pages(query: CountQuery): AsyncGenerator<Count[]> {
    return countPages(this.db, this.serverId, query);
  }

  lastMessages(hiddenIds: readonly string[]): Promise<Map<string, number>> {
    return lastMessages(this.db, this.serverId, hiddenIds);
  }

  writersSince(since: number, hiddenIds: readonly string[]): Promise<(id: string) => boolean> {
    return writersSince(this.db, this.serverId, since, hiddenIds);
  }

  /** A backup that was restored under the running bot lacks what has been counted since. */
  #withLossIn(found: Watch): Watch {
    const lastId = this.#stored?.lastId ?? 0n;
    if (lastId <= found.lastId) return found;
    return withGap({ ...found, lastId }, [timeOfId(found.lastId), timeOfId(lastId)]);
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.#lastInLine.then(work);
    this.#lastInLine = turn.catch(() => {});
    return turn;
  }
}
