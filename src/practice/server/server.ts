import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, STATUS_CODES } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { WebSocketServer } from 'ws';
import type { Clock } from '../../time/clock.js';
import { Faults } from './faults.js';
import { Gateway } from './gateway/gateway.js';
import { World } from './model/world.js';
import { RestApi } from './rest/rest-api.js';
import { type OwnRoutes, Router } from './rest/router.js';
import { Traffic } from './traffic.js';

export interface ServerOptions {
  /** Enforces rate limits, in real time. Off unless told. */
  rateLimits?: boolean;
  /** False keeps no log of requests and answers, for benchmarks. */
  record?: boolean;
  /** The privileged intents that the developer portal grants. Both unless told. */
  intents?: { members?: boolean; content?: boolean };
  /** Routes that the server lacks, or that take the place of its own. */
  routes?: OwnRoutes;
}

/** Speaks Discord's REST and gateway protocols on a free loopback port. */
export class PracticeServer {
  readonly token = 'practice.server.token';
  readonly apiUrl: string;
  readonly world: World;
  readonly traffic: Traffic;
  readonly gateway: Gateway;
  readonly faults: Faults;
  readonly rest: RestApi;
  readonly #http: Server;
  readonly #sockets: WebSocketServer;

  static async start(clock: Clock, options: ServerOptions = {}): Promise<PracticeServer> {
    const router = new Router(options.routes);
    // An idle connection that the server closed would look like a fault nobody injected.
    const http = createServer({ keepAliveTimeout: 0, noDelay: true }).listen(0, '127.0.0.1');
    await once(http, 'listening');
    return new PracticeServer(http, clock, router, options);
  }

  private constructor(http: Server, clock: Clock, router: Router, options: ServerOptions) {
    const origin = `http://127.0.0.1:${(http.address() as AddressInfo).port}`;
    this.apiUrl = `${origin}/api`;
    this.world = new World(clock, origin);
    Object.assign(this.world.privilegedIntents, options.intents);
    this.traffic = new Traffic(options.record ?? true);
    this.gateway = new Gateway(this.world, this.token, this.traffic);
    this.faults = new Faults(this.gateway, this.world, router);
    this.rest = new RestApi(this.world, this.token, this.traffic, router, this.faults.intercept);
    this.rest.rateLimited = options.rateLimits ?? false;
    this.#http = http.on('request', (request, response) => this.rest.serve(request, response));
    this.#sockets = new WebSocketServer({ noServer: true });
    http.on('upgrade', (request, stream, head) => this.#upgrade(request, stream, head));
  }

  #upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    const refusal = this.gateway.knock();
    if (typeof refusal === 'number') {
      stream.on('error', () => stream.destroy());
      stream.end(`HTTP/1.1 ${refusal} ${STATUS_CODES[refusal]}\r\nConnection: close\r\n\r\n`, () =>
        stream.destroy(),
      );
      return;
    }
    this.#sockets.handleUpgrade(request, stream, head, (socket) =>
      refusal ? socket.terminate() : this.gateway.accept(socket),
    );
  }

  async close(): Promise<void> {
    for (const socket of this.#sockets.clients) socket.terminate();
    this.#sockets.close();
    const closed = new Promise((resolve) => this.#http.close(resolve));
    this.#http.closeAllConnections();
    await closed;
  }
}
