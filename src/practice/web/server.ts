import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';
import type { World } from '../server/model/world.js';
import type { Session } from '../session.js';
import { type Asset, loadAssets } from './assets.js';
import { isFromOurPage, SAFETY_HEADERS } from './guard.js';
import { LARGEST_REQUEST } from './protocol.js';
import { serveTab } from './tab.js';
import { Whispers } from './whispers.js';

/** Any other attachment is only downloaded, so that none can run as a part of the page. */
const PICTURE = /^image\/(png|jpeg|gif|webp)$/;

export interface WebServer {
  url: string;
  close(): Promise<void>;
}

/** Serves the practice server as a page, on a free loopback port. */
export async function serveWeb(session: Session): Promise<WebServer> {
  const { world } = session.kit.server;
  const assets = await loadAssets();
  const whispers = new Whispers(world);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LARGEST_REQUEST });

  const http = createServer((request, response) => answer(request, response, assets, world));
  http.on('upgrade', (request, stream, head) => {
    if (isFromOurPage(request) && request.url === '/live') {
      sockets.handleUpgrade(request, stream, head, (socket) => serveTab(socket, session, whispers));
      return;
    }
    stream.on('error', () => stream.destroy());
    stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => stream.destroy());
  });
  await once(http.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${(http.address() as AddressInfo).port}/`,
    async close() {
      for (const socket of sockets.clients) socket.terminate();
      const closed = new Promise((resolve) => http.close(resolve));
      http.closeAllConnections();
      await closed;
    },
  };
}

function answer(
  request: IncomingMessage,
  response: ServerResponse,
  assets: Map<string, Asset>,
  world: World,
): void {
  const send = (status: number, { type, body }: Asset) =>
    void response.writeHead(status, { ...SAFETY_HEADERS, 'Content-Type': type }).end(body);
  const refuse = (status: number, body: string) => send(status, { type: 'text/plain', body });

  const [path = ''] = (request.url ?? '').split('?');
  const asset = assets.get(path) ?? attachmentAt(path, world);
  if (!isFromOurPage(request)) refuse(403, 'This server answers only its own page.');
  else if (request.method !== 'GET') refuse(405, 'This server answers only GET.');
  else if (!asset) refuse(404, 'There is nothing here.');
  else send(200, asset);
}

function attachmentAt(path: string, world: World): Asset | undefined {
  const file = world.files.get(/^\/attachments\/(\d+)\//.exec(path)?.[1] ?? '');
  if (!file) return undefined;
  const type = PICTURE.test(file.contentType) ? file.contentType : 'application/octet-stream';
  return { type, body: file.data };
}
