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

  constructor(readonly recording: boolean) {}

  log(request: LoggedRequest): LoggedRequest {
    this.activity++;
    if (this.recording) this.requests.push(request);
    return request;
  }
}
