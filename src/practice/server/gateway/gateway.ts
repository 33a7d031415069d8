import {
  GatewayCloseCodes as Close,
  type GatewayIdentifyData,
  GatewayIntentBits,
  type GatewayResumeData,
  type GatewaySendPayload,
  GatewayOpcodes as Op,
} from 'discord-api-types/v10';
import type { WebSocket } from 'ws';
import type { EventName, GatewayEvent } from '../model/events.js';
import type { World } from '../model/world.js';
import type { Traffic } from '../traffic.js';
import { intentsGranted } from './intents.js';
import { MemberRequests } from './member-requests.js';
import { gatewayUrl, Session } from './session.js';

const HEARTBEAT_INTERVAL = 41_250;
const PAYLOAD_LIMIT = 4096;
const GUILDS_PER_SHARD = 2500;
const FORFEITING_CODES = [1000, 1001];

/** Cuts each connection as soon as it is open, or refuses to open it with this HTTP status. */
export type GatewayRefusal = 'drop' | number;

const send = (socket: WebSocket, op: Op, d?: unknown) => socket.send(JSON.stringify({ op, d }));

export class Gateway {
  readonly sessions = new Map<string, Session>();
  readonly memberRequests: MemberRequests;
  /** The last event of each name that was not the bot's own. */
  readonly latest = new Map<EventName, GatewayEvent>();
  /** One for each of the next resumes, whose RESUMED waits for it. */
  readonly resumeDelays: (() => Promise<void>)[] = [];
  refusal: { how: GatewayRefusal; times: number } | undefined;
  /** How often a client has tried to connect. */
  attempts = 0;

  constructor(
    private readonly world: World,
    private readonly token: string,
    private readonly traffic: Traffic,
  ) {
    this.memberRequests = new MemberRequests(world, traffic);
    world.on('event', (event) => this.broadcast(event));
  }

  /** How many shards are connected now. */
  get connections(): number {
    return [...this.sessions.values()].filter((session) => session.socket).length;
  }

  /** Resolves when every client has read all that was sent to it. */
  async delivered(): Promise<void> {
    await Promise.all([...this.sessions.values()].map((session) => session.delivered()));
  }

  broadcast(event: GatewayEvent): void {
    if (this.sessions.size === 0) return;
    // A guild that is still being built is announced whole, afterwards.
    if (event.guild && !this.world.guilds.get(event.guild.id)) return;
    if (event.guild?.available === false) return;
    if (event.channel && !event.channel.visibleToBot) return;
    this.traffic.stir();
    if (!event.own) this.latest.set(event.name, event);
    for (const session of this.sessions.values()) {
      session.offer(event);
      if (session.lost) this.sessions.delete(session.id);
    }
  }

  /** Counts an attempt to connect, and says how it is refused, if it is. */
  knock(): GatewayRefusal | undefined {
    this.attempts++;
    this.traffic.stir();
    return this.refusal && this.refusal.times-- > 0 ? this.refusal.how : undefined;
  }

  accept(socket: WebSocket): void {
    let session: Session | undefined;
    socket.on('message', (data) => {
      const payload = decode(String(data));
      if (!payload) return socket.close(Close.DecodeError);
      if (payload.op === Op.Heartbeat) return send(socket, Op.HeartbeatAck);
      if (payload.op === Op.Identify || payload.op === Op.Resume) {
        if (session) return socket.close(Close.AlreadyAuthenticated);
        if (payload.d.token.replace(/^Bot /, '') !== this.token) {
          return socket.close(Close.AuthenticationFailed);
        }
        session =
          payload.op === Op.Identify
            ? this.#identify(socket, payload.d)
            : this.#resume(socket, payload.d);
        this.traffic.stir();
      } else if (!session) {
        socket.close(Close.NotAuthenticated);
      } else if (payload.op === Op.RequestGuildMembers) {
        this.memberRequests.answer(session, payload.d);
      } else if (payload.op !== Op.PresenceUpdate) {
        this.traffic.defects.push(new Error(`The practice server has no opcode ${payload.op}`));
      }
    });
    socket.on('close', (code) => {
      if (session?.socket !== socket) return;
      session.detach();
      if (FORFEITING_CODES.includes(code)) this.sessions.delete(session.id);
    });
    socket.on('error', () => socket.terminate());
    send(socket, Op.Hello, { heartbeat_interval: HEARTBEAT_INTERVAL });
  }

  /** Ends every session, so that nothing missed is replayed. */
  invalidateSessions(): void {
    for (const session of this.sessions.values()) {
      const socket = session.detach();
      if (socket) send(socket, Op.InvalidSession, false);
    }
    this.sessions.clear();
  }

  #identify(socket: WebSocket, { intents, shard = [0, 1] }: GatewayIdentifyData) {
    const { world } = this;
    if (!(shard[0] >= 0 && shard[0] < shard[1])) return void socket.close(Close.InvalidShard);
    if (!Number.isInteger(intents)) return void socket.close(Close.InvalidIntents);
    if (!intentsGranted(world, intents)) return void socket.close(Close.DisallowedIntents);
    const session = new Session(socket, intents, shard);
    const guilds = world.guilds.all.filter((guild) => session.serves(guild));
    if (guilds.length > GUILDS_PER_SHARD) return void socket.close(Close.ShardingRequired);

    this.sessions.set(session.id, session);
    const flags = world.applicationFlags;
    session.send('READY', {
      v: 10,
      user: world.bot.payload(),
      guilds: guilds.map(({ id }) => ({ id, unavailable: true })),
      session_id: session.id,
      resume_gateway_url: gatewayUrl(world),
      shard,
      application: { id: world.bot.id, flags, flags_new: String(flags) },
    });
    if (intents & GatewayIntentBits.Guilds) {
      for (const guild of guilds) {
        if (guild.available) session.send('GUILD_CREATE', guild.arrivalPayload());
      }
    }
    return session;
  }

  #resume(socket: WebSocket, { session_id, seq }: GatewayResumeData) {
    const session = this.sessions.get(session_id);
    if (!session?.canResumeFrom(seq)) return void send(socket, Op.InvalidSession, false);
    session.resume(socket, seq, this.resumeDelays.shift());
    return session;
  }
}

function decode(text: string): GatewaySendPayload | undefined {
  try {
    return Buffer.byteLength(text) > PAYLOAD_LIMIT ? undefined : JSON.parse(text);
  } catch {
    return undefined;
  }
}
