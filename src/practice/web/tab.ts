import type { WebSocket } from 'ws';
import { z } from 'zod';
import type { Notice, Session } from '../session.js';
import { perform } from './actions.js';
import { type Frame, requestSchema } from './protocol.js';
import { viewOf } from './view.js';
import { Visitor } from './visitor.js';
import type { Whispers } from './whispers.js';

/** A burst of events is drawn once. */
const GATHER_MS = 25;
/** No event tells of a timeout that ends, or of an ephemeral answer that is deleted. */
const HEARTBEAT_MS = 500;

const ticketed = z.looseObject({ ticket: z.number() });

/** Keeps one browser tab up to date, and does what it asks. */
export function serveTab(socket: WebSocket, session: Session, whispers: Whispers): void {
  const { world } = session.kit.server;
  const visitor = new Visitor(session.kit, whispers);
  const send = (frame: Frame) => socket.send(JSON.stringify(frame));
  let shown = '';
  let timer: NodeJS.Timeout | undefined;

  function draw(): void {
    clearTimeout(timer);
    timer = undefined;
    if (socket.readyState !== socket.OPEN) return;
    const frame = JSON.stringify({ view: viewOf(visitor) } satisfies Frame);
    if (frame !== shown) socket.send(frame);
    shown = frame;
  }
  const drawSoon = () => {
    timer ??= setTimeout(draw, GATHER_MS);
  };
  const tell = (notice: Notice) => send({ notice });

  async function receive(data: string): Promise<void> {
    const { ticket, ...fields } = ticketed.parse(JSON.parse(data));
    const { data: request, error } = requestSchema.safeParse(fields);
    if (!request) return send({ ticket, error: error.issues[0]?.message });
    const outcome = await perform(visitor, request).catch(({ message }: Error) => ({
      error: message,
    }));
    // The page may count on seeing what it has done by the time of the reply.
    if (request.do !== 'advise') draw();
    send({ ticket, ...outcome });
  }

  const heartbeat = setInterval(drawSoon, HEARTBEAT_MS);
  world.on('event', drawSoon).on('botWrote', drawSoon);
  session.on('notice', tell);
  if (session.lastNotice?.isFault) tell(session.lastNotice);

  socket.on('message', (data) => receive(String(data)).catch(() => socket.terminate()));
  socket.on('error', () => socket.terminate());
  socket.on('close', () => {
    clearInterval(heartbeat);
    world.off('event', drawSoon).off('botWrote', drawSoon);
    session.off('notice', tell);
  });
}
