import { randomUUID } from 'node:crypto';
import { GatewayIntentBits, GatewayOpcodes } from 'discord-api-types/v10';
import type { WebSocket } from 'ws';
import type { EventData, EventName, GatewayEvent } from '../model/events.js';
import type { Guild } from '../model/guild.js';
import { shardOf } from '../model/snowflakes.js';
import type { World } from '../model/world.js';
import { wantsEvent } from './intents.js';

const REPLAY_LIMIT = 10_000;

export const gatewayUrl = (world: World): string => world.origin.replace('http', 'ws');

/** One identified shard. It outlives its socket, so that a client can resume. */
export class Session {
  readonly id = randomUUID();
  sequence = 0;
  readonly #recent = new Map<number, string>();
  #lastDelivered = 0;
  #replaying: Promise<void> | undefined;

  constructor(
    public socket: WebSocket | undefined,
    readonly intents: number,
    readonly shard: [id: number, count: number],
  ) {}

  /** It has missed more than can be replayed. */
  get lost(): boolean {
    return this.sequence - this.#lastDelivered > REPLAY_LIMIT;
  }

  serves(guild: Guild | undefined): boolean {
    const [id, count] = this.shard;
    return id === (guild ? shardOf(guild.id, count) : 0);
  }

  offer(event: GatewayEvent): void {
    if (!this.serves(event.guild) || !wantsEvent(this.intents, event)) return;
    this.send(event.name, event.data((this.intents & GatewayIntentBits.MessageContent) !== 0));
  }

  send<Name extends EventName>(name: Name, data: EventData[Name]): void {
    const s = ++this.sequence;
    const frame = JSON.stringify({ op: GatewayOpcodes.Dispatch, t: name, s, d: data });
    this.#recent.set(s, frame);
    this.#recent.delete(s - REPLAY_LIMIT);
    if (!this.socket) return;
    this.socket.send(frame);
    this.#lastDelivered = s;
  }

  async delivered(): Promise<void> {
    await this.#replaying;
    await this.#read();
  }

  /** A pong follows all earlier frames and, unlike a heartbeat, uses none of the client's allowance. */
  #read(): Promise<void> {
    const { socket } = this;
    if (!socket) return Promise.resolve();
    const mark = randomUUID();
    return new Promise((resolve) => {
      const done = () => {
        socket.off('pong', check).off('close', done);
        resolve();
      };
      const check = (echo: Buffer) => String(echo) === mark && done();
      socket.setMaxListeners(0).on('pong', check).on('close', done).ping(mark);
    });
  }

  canResumeFrom(sequence: number): boolean {
    return sequence === this.sequence || this.#recent.has(sequence + 1);
  }

  /** RESUMED follows once the client has read the replay, and `delay` has passed if given. */
  resume(socket: WebSocket, sequence: number, delay?: () => Promise<void>): void {
    this.socket = socket;
    for (const [s, frame] of this.#recent) if (s > sequence) socket.send(frame);
    const finish = () => {
      if (this.socket === socket) this.send('RESUMED', undefined as never);
    };
    this.#replaying = this.#read().then(() => (delay ? void delay().then(finish) : finish()));
  }

  /** Lets go of the socket, so that later events wait for a resume. */
  detach(): WebSocket | undefined {
    const { socket } = this;
    this.socket = undefined;
    return socket;
  }
}
