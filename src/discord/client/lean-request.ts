import { STATUS_CODES } from 'node:http';
import { DefaultRestOptions, type RESTOptions, type ResponseLike } from 'discord.js';

type Init = Parameters<RESTOptions['makeRequest']>[1];
type Dispatcher = NonNullable<RESTOptions['agent']>;

/** Where every copy of undici keeps the connections, or the proxy, that the process uses. */
const SHARED_DISPATCHER = Symbol.for('undici.globalDispatcher.1');

/**
 * Does what discord.js's own `makeRequest` does, on the same connections, without making a stream
 * of each small answer. That was a fifth of what a command cost. Uploads go the usual way.
 */
export function leanRequest(url: string, init: Init): Promise<ResponseLike> {
  const { method = 'GET', headers, body = null, signal } = init;
  const dispatcher = (init.dispatcher ?? Reflect.get(globalThis, SHARED_DISPATCHER)) as
    | Dispatcher
    | undefined;
  if (!dispatcher || (body !== null && typeof body !== 'string'))
    return DefaultRestOptions.makeRequest(url, init);

  const { origin, pathname, search } = new URL(url);
  const request = { origin, path: pathname + search, method, headers, body };
  return new Promise((resolve, reject) => {
    let head: [status: number, headers: Buffer[]] = [0, []];
    let breakOff: ((reason: Error) => void) | undefined;
    const chunks: Buffer[] = [];
    // discord.js's time limit, and a tome's own signal.
    signal?.addEventListener('abort', () => {
      breakOff?.(signal.reason);
      reject(signal.reason);
    });
    dispatcher.dispatch(request as Parameters<Dispatcher['dispatch']>[0], {
      onConnect(abort) {
        breakOff = abort;
        if (signal?.aborted) abort(signal.reason);
      },
      onHeaders(status, fields) {
        head = [status, fields];
        return true;
      },
      onData: (chunk) => chunks.push(chunk) > 0,
      onComplete: () => resolve(new WholeResponse(...head, Buffer.concat(chunks)) as never),
      onError: reject,
    });
  });
}

/** As much of a `Response` as discord.js reads. */
class WholeResponse {
  readonly headers: { get(name: string): string | null; has(name: string): boolean };
  readonly ok: boolean;
  readonly statusText: string | undefined;

  /** `fields` are names and values in turn. */
  constructor(
    readonly status: number,
    fields: readonly Buffer[],
    readonly bytes: Buffer,
  ) {
    const byName = new Map<string, string>();
    for (let at = 0; at < fields.length; at += 2)
      byName.set(String(fields[at]).toLowerCase(), String(fields[at + 1]));
    this.headers = {
      get: (name) => byName.get(name.toLowerCase()) ?? null,
      has: (name) => byName.has(name.toLowerCase()),
    };
    this.ok = status >= 200 && status < 300;
    this.statusText = STATUS_CODES[status];
  }

  async json(): Promise<unknown> {
    return JSON.parse(this.bytes.toString());
  }

  async text(): Promise<string> {
    return this.bytes.toString();
  }

  async arrayBuffer(): Promise<ArrayBuffer> {
    return new Uint8Array(this.bytes).buffer;
  }
}
