import { setTimeout as pause } from 'node:timers/promises';
import type { Change } from '../../bot/model/journal/change.js';
import type { BulkRequest, Gathering } from '../../bot/model/ward/gathering.js';

/** Real time, as it paces requests and is no moment on the clock. */
const GAP_PER_REQUEST_MS = 300;
/** A raid that goes on is met with fewer and fuller requests. */
const GROWTH_MS = 60;
const LONGEST_GAP_MS = 1200;

interface Share {
  readonly changes: readonly Change[];
  resolve(refused: readonly unknown[] | undefined): void;
  reject(error: unknown): void;
}

interface Bulk {
  readonly shares: Share[];
  readonly send: BulkRequest;
  size: number;
}

/** Collects one ward's targets, and sends them in few requests. */
export class BulkSender {
  readonly #open = new Map<string, Bulk>();
  #isPacing = false;
  #hurry: (() => void) | undefined;

  /** Whether it has sent something a moment ago, or is about to. */
  get isBusy(): boolean {
    return this.#isPacing;
  }

  add(
    key: string,
    most: number,
    changes: readonly Change[],
    send: BulkRequest,
  ): ReturnType<Gathering['share']> {
    if ((this.#open.get(key)?.size ?? 0) + changes.length > most) void this.#send(key);
    const bulk = this.#open.get(key) ?? { shares: [], send, size: 0 };
    this.#open.set(key, bulk);
    bulk.size += changes.length;
    if (!this.#isPacing) void this.#pace();
    return new Promise((resolve, reject) => bulk.shares.push({ changes, resolve, reject }));
  }

  /** No more is coming for now, so the first bulk need not wait. */
  hurry(): void {
    this.#hurry?.();
  }

  async #pace(): Promise<void> {
    this.#isPacing = true;
    await Promise.race([
      pause(GAP_PER_REQUEST_MS),
      new Promise<void>((resolve) => {
        this.#hurry = resolve;
      }),
    ]);
    for (let growth = 0; this.#open.size > 0; growth += GROWTH_MS) {
      if ([...this.#open.values()].every(({ size }) => size === 1)) growth = 0;
      const gap = Math.min(LONGEST_GAP_MS, this.#open.size * GAP_PER_REQUEST_MS + growth);
      const sending = [...this.#open.keys()].map((key) => this.#send(key));
      await Promise.all([...sending, pause(gap)]);
    }
    this.#isPacing = false;
  }

  async #send(key: string): Promise<void> {
    const bulk = this.#open.get(key);
    if (!bulk) return;
    this.#open.delete(key);
    const changes = bulk.shares.flatMap((share) => share.changes);
    try {
      const refused = changes.length > 1 ? ((await bulk.send(changes)) ?? []) : undefined;
      for (const { resolve } of bulk.shares) resolve(refused);
    } catch (error) {
      for (const { reject } of bulk.shares) reject(error);
    }
  }
}
