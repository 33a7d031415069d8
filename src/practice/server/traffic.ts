import { setImmediate } from 'node:timers/promises';

export const MEMBER_REQUEST = 'GATEWAY members';

export interface LoggedRequest {
  /** An HTTP method, or `GATEWAY` for a request for members (opcode 8). */
  method: string;
  path: string;
  /** Such as `PUT /guilds/:guild/bans/:user`, or `GATEWAY members`. */
  route: string;
  query: Record<string, string>;
  body: unknown;
  /** What the audit log would show. */
  reason: string | undefined;
  /** Zero while there is no response, and when it was lost. */
  status: number;
}

/** What the bot has asked of the server. */
export class Traffic {
  readonly requests: LoggedRequest[] = [];
  /** Routes that the server lacks, and its own faults. The test kit throws them. */
  readonly defects: Error[] = [];
  /** Rises with every request and event, recorded or not. */
  activity = 0;
  readonly #waiting: (() => void)[] = [];

  constructor(readonly recording: boolean) {}

  log(request: LoggedRequest): LoggedRequest {
    this.stir();
    if (this.recording) this.requests.push(request);
    return request;
  }

  /** Notes that something has happened, so that whoever waits looks again. */
  stir(): void {
    this.activity++;
    for (const wake of this.#waiting.splice(0)) wake();
  }

  async until(test: () => unknown): Promise<void> {
    while (!test()) {
      await new Promise<void>((wake) => this.#waiting.push(wake));
      await setImmediate();
    }
  }
}
