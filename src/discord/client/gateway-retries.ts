import { setTimeout } from 'node:timers/promises';
import { type Client, SimpleShardingStrategy } from 'discord.js';
import type { Logger } from 'pino';
import { MINUTE, SECOND } from '../../time/duration.js';

type Manager = ConstructorParameters<typeof SimpleShardingStrategy>[0];

/** An ordinary reconnection takes this many tries: one to resume, and one for a new session. */
const QUICK_TRIES = 2;
const LONGEST_WAIT = MINUTE;

interface Trouble {
  failures: number;
  /** The pause before the next try has not been taken yet. */
  owesPause: boolean;
  cause?: string;
}

/**
 * Keeps trying a gateway that cannot be reached, ever more slowly, and says so. Left alone,
 * discord.js tries twice a second in silence, and gives up a login that is refused once.
 * It runs on real time, as discord.js's own pauses do.
 */
export class PatientStrategy extends SimpleShardingStrategy {
  readonly #troubles = new Map<number, Trouble>();
  #life = new AbortController();

  constructor(
    manager: Manager,
    client: Client,
    private readonly logger: Logger,
  ) {
    super(manager);
    client.on('shardError', ({ message }, shard) => {
      this.#troubleOf(shard).cause = message;
    });
    client.on('shardReconnecting', (shard) => {
      const trouble = this.#troubleOf(shard);
      trouble.failures++;
      trouble.owesPause = true;
    });
    client.on('shardReady', (shard) => this.#recovered(shard));
    client.on('shardResume', (shard) => this.#recovered(shard));

    // A shard awaits this just before it connects, and offers no other place to hold it back.
    const { retrieveSessionInfo } = manager.options;
    manager.options.retrieveSessionInfo = (shard) => {
      const trouble = this.#troubles.get(shard);
      if (!trouble?.owesPause) return retrieveSessionInfo(shard);
      return this.#pause(shard, trouble).then(() => retrieveSessionInfo(shard));
    };
  }

  override spawn(shards: number[]): Promise<void> {
    this.#life = new AbortController();
    return super.spawn(shards);
  }

  /** A shard that fails goes on trying, and a final refusal comes as `shardDisconnect`. */
  override async connect(): Promise<void> {
    await super.connect().catch(() => {});
  }

  override destroy(options?: Parameters<SimpleShardingStrategy['destroy']>[0]): Promise<void> {
    this.#life.abort();
    return super.destroy(options);
  }

  /** Never resolves once the client is destroyed, or a shard between two tries would live on. */
  async #pause(shard: number, trouble: Trouble): Promise<void> {
    const { signal } = this.#life;
    const { failures, cause = 'the connection was closed' } = trouble;
    Object.assign(trouble, { owesPause: false, cause: undefined });
    if (failures > QUICK_TRIES && !signal.aborted) {
      const ms = Math.min(SECOND * 2 ** (failures - QUICK_TRIES - 1), LONGEST_WAIT);
      this.logger.warn(
        { shard },
        `Discord's gateway cannot be reached (${cause}): trying again in ${ms / SECOND} s.`,
      );
      await setTimeout(ms, undefined, { signal }).catch(() => {});
    }
    if (signal.aborted) await new Promise(() => {});
  }

  #troubleOf(shard: number): Trouble {
    const trouble = this.#troubles.get(shard) ?? { failures: 0, owesPause: false };
    this.#troubles.set(shard, trouble);
    return trouble;
  }

  #recovered(shard: number): void {
    const { failures } = this.#troubleOf(shard);
    this.#troubles.delete(shard);
    if (failures > QUICK_TRIES) this.logger.info({ shard }, "Discord's gateway is back.");
  }
}
