import type { Notice } from '../../session.js';
import type { Frame, Reply, Request, View } from '../protocol.js';

interface Listener {
  view(view: View): void;
  notice(notice: Notice): void;
  closed(): void;
}

export const STOPPED = 'The practice server has stopped. Start it again, and open its new address.';

/** The page's line to the process that runs the practice server. */
export class Connection {
  readonly #waiting = new Map<number, (reply: Reply) => void>();
  #socket: WebSocket | undefined;
  #tickets = 0;

  /** `first` is sent as soon as the line is open. */
  open(first: Request, listener: Listener): void {
    const socket = new WebSocket(`ws://${location.host}/live`);
    this.#socket = socket;
    socket.onopen = () => this.send(first);
    socket.onmessage = ({ data }) => {
      const frame: Frame = JSON.parse(data);
      if ('view' in frame) listener.view(frame.view);
      else if ('notice' in frame) listener.notice(frame.notice);
      else this.#settle(frame);
    };
    socket.onclose = () => {
      for (const ticket of this.#waiting.keys()) this.#settle({ ticket, error: STOPPED });
      listener.closed();
    };
  }

  async send(request: Request): Promise<Reply> {
    const ticket = ++this.#tickets;
    if (this.#socket?.readyState !== WebSocket.OPEN) return { ticket, error: STOPPED };
    this.#socket.send(JSON.stringify({ ...request, ticket }));
    return new Promise((resolve) => this.#waiting.set(ticket, resolve));
  }

  #settle(reply: Reply): void {
    this.#waiting.get(reply.ticket)?.(reply);
    this.#waiting.delete(reply.ticket);
  }
}
