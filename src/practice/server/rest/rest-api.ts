import type { IncomingMessage, ServerResponse } from 'node:http';
import type { World } from '../model/world.js';
import type { LoggedRequest, Traffic } from '../traffic.js';
import { Call, Created } from './call.js';
import { RateLimits } from './rate-limits.js';
import { type Body, readBody } from './read-body.js';
import { Refusal, type Reply, refuse, refuseField } from './refusal.js';
import type { Match, Router } from './router.js';
import { Accepted } from './routes/search.js';

const REQUEST_SIZE_LIMIT = 25 * 2 ** 20;
const ATTACHMENT_PATH = /^\/attachments\/(\d+)\//;
const UNAUTHORIZED: Reply = { status: 401, body: { code: 0, message: '401: Unauthorized' } };

/** Stands between a request and its route. No reply closes the socket. */
export type Interceptor = (
  request: LoggedRequest,
  proceed: () => Reply,
) => Promise<Reply | undefined>;

/** The way of one HTTP request: read, log, faults, token, rate limits, route, reply. */
export class RestApi {
  rateLimited = false;
  /** How many requests a fault or a hook is keeping. */
  held = 0;
  readonly #limits = new RateLimits();

  constructor(
    private readonly world: World,
    private readonly token: string,
    private readonly traffic: Traffic,
    private readonly router: Router,
    private readonly intercept: Interceptor,
  ) {}

  async serve(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const fileId = ATTACHMENT_PATH.exec(incoming.url ?? '')?.[1];
    if (fileId) {
      const file = this.world.files.get(fileId);
      if (file) response.setHeader('content-type', file.contentType).end(file.data);
      else response.writeHead(404).end();
      return;
    }
    const reply = await this.#answer(incoming).catch(() => new Refusal(50109).reply);
    if (!reply) {
      response.destroy();
    } else if (reply.body === undefined) {
      response.writeHead(reply.status, reply.headers).end();
    } else {
      response.writeHead(reply.status, { 'content-type': 'application/json', ...reply.headers });
      response.end(JSON.stringify(reply.body));
    }
  }

  /** Rejects only when the request cannot be read. */
  async #answer(incoming: IncomingMessage): Promise<Reply | undefined> {
    const { method = 'GET', headers } = incoming;
    const url = new URL(incoming.url ?? '/', this.world.origin);
    const path = decodeURIComponent(url.pathname.replace(/^\/api\/v10/, ''));
    const match = this.router.find(method, path);
    const body = await readBody(incoming);
    const reason = headers['x-audit-log-reason'];
    const request = this.traffic.log({
      method,
      path,
      route: match?.route ?? `${method} ${path}`,
      query: queryOf(url),
      body: body.json,
      reason: typeof reason === 'string' ? decodeURIComponent(reason) : undefined,
      status: 0,
    });
    const proceed = (): Reply => {
      if (!match) {
        const remedy = 'Add it with the option `routes`.';
        return this.#fail(new Error(`The practice server has no ${request.route}. ${remedy}`));
      }
      const signed = 'token' in match.params || headers.authorization === `Bot ${this.token}`;
      if (!signed) return UNAUTHORIZED;
      const run = () => this.#run(match, request, body);
      return this.rateLimited ? this.#limits.admit(match, run) : run();
    };
    this.held++;
    const reply = await this.intercept(request, proceed).catch((error) => this.#fail(error));
    this.held--;
    request.status = reply?.status ?? 0;
    return reply;
  }

  #run({ handle, params }: Match, request: LoggedRequest, { uploads, size }: Body): Reply {
    try {
      if (size > REQUEST_SIZE_LIMIT) refuse(40005);
      if ([...(request.reason ?? '')].length > 512) refuseField('reason', 'At most 512 characters');
      const body = handle(new Call(this.world, params, request, uploads));
      if (body instanceof Accepted) return { status: 202, body: body.body };
      if (body instanceof Created) return { status: 201, body: body.body };
      return { status: body === undefined ? 204 : 200, body };
    } catch (error) {
      if (error instanceof Refusal) return error.reply;
      throw error;
    }
  }

  /** Not a 5xx, which discord.js would retry and then report without the message. */
  #fail(error: Error): Reply {
    this.traffic.defects.push(error);
    return { status: 404, body: { code: 0, message: error.message } };
  }
}

/** A list is sent by repeating its key, and is given here with commas. */
function queryOf({ searchParams }: URL): Record<string, string> {
  return Object.fromEntries(
    [...searchParams.keys()].map((key) => [key, searchParams.getAll(key).join()]),
  );
}
