import { Vigil } from '../act/watchdog.js';
import { Voice } from '../reply/reply-writer.js';
import { Cast, type Request } from './cast.js';
import type { Services } from './services.js';

export interface Outcome {
  readonly state:
    | 'done'
    | 'nothing'
    | 'previewed'
    | 'cancelled'
    | 'refused'
    | 'failed'
    | 'repeated';
  /** What was done, or why not. */
  readonly text: string;
  /** It was refused for a reason that will hold next time too. */
  readonly lasting?: boolean;
  /** Its number in the journal, if it set out to change something. */
  readonly number?: number | undefined;
}

export interface Overseer {
  /** A cast has begun or ceased to wait for its caster. */
  waiting(run: Run, is: boolean): void;
  /** The journal holds a cast that nobody is performing. */
  leftUnfinished(): void;
}

/** A cast under way, with its voice and its watchdog. */
export class Run {
  readonly cast: Cast;
  readonly voice: Voice;
  readonly vigil: Vigil;

  constructor(
    request: Request,
    services: Services,
    private readonly overseer: Overseer,
  ) {
    this.cast = new Cast(request, services);
    this.voice = new Voice(this.cast);
    this.vigil = new Vigil(this.cast, this.voice);
  }

  waiting(is: boolean): void {
    this.overseer.waiting(this, is);
  }

  leaveUnfinished(): void {
    this.overseer.leftUnfinished();
  }
}
