export const DISCORD_EPOCH = 1_420_070_400_000;

/** Makes ids that carry a time. Those of one millisecond sort in the order they were made. */
export class Snowflakes {
  #count = 0;

  at(time: number): string {
    if (time < DISCORD_EPOCH) throw new RangeError('Nothing on Discord is older than 2015.');
    this.#count = (this.#count + 1) % 2 ** 22;
    return String((BigInt(Math.floor(time) - DISCORD_EPOCH) << 22n) | BigInt(this.#count));
  }
}

export const compareIds = (a: string, b: string): number =>
  a.length - b.length || (a < b ? -1 : a > b ? 1 : 0);

export const shardOf = (guildId: string, shardCount: number): number =>
  shardCount === 1 ? 0 : Number((BigInt(guildId) >> 22n) % BigInt(shardCount));
