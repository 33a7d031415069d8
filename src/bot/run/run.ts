import type { Ritual } from '../../spell/syntax/ritual.js';
import type { Acting } from '../act/change-maker.js';
import { announce } from '../act/describe.js';
import { perform } from '../act/perform.js';
import type { CastRecord } from '../act/record.js';
import { Teller } from '../act/telling.js';
import type { Watched } from '../act/watchdog.js';
import { Watchdog } from '../act/watchdog.js';
import type { Reply } from '../model/answer.js';
import type { Request } from '../model/request.js';
import type { Failure } from '../model/server-view.js';
import type { Task } from '../model/task.js';
import { recheck } from '../permit/recheck.js';
import type { Planning } from '../plan/planning.js';
import { PlannedStates } from '../plan/planning.js';
import { explainError } from '../reply/faults.js';
import { ReplyWriter } from '../reply/reply-writer.js';
import { answeredPrivately } from '../settings/secrets.js';
import { Cast } from './cast.js';
import type { Services } from './services.js';

export interface Overseer {
  /** A cast has begun or ceased to wait for its caster. */
  waiting(run: Run, is: boolean): void;
  /** The journal holds a cast that nobody is performing. */
  leftUnfinished(): void;
}

/** A cast under way. It hands each step its share of the services, and no step is handed this. */
export class Run implements Watched {
  readonly cast: Cast;
  readonly writer: ReplyWriter;
  readonly watchdog: Watchdog;
  /** Its number in the journal, once it has begun to change things. */
  number: number | undefined;

  constructor(
    request: Request,
    readonly services: Services,
    private readonly overseer: Overseer,
  ) {
    this.cast = new Cast(request, services);
    const answered = this.cast.holdsSecret ? answeredPrivately(request) : request;
    this.writer = new ReplyWriter(answered, services.controls, services.logger);
    this.watchdog = new Watchdog(services.clock, this.cast.abort, this);
    this.cast.showProgress = (progress) => this.watchdog.report(progress);
  }

  isWaiting(): boolean {
    return this.cast.server.isWaiting();
  }

  hasSent(): boolean {
    return this.cast.meter.underWay > 0;
  }

  showProgress(progress: string): void {
    const { unattended, setup } = this.cast;
    if (!unattended) this.writer.progress(`${progress}… \`${setup.prefix}cancel\` stops it.`);
  }

  explain(error: unknown): Failure {
    return explainError(error, this.cast, this.services.logger);
  }

  /** For one round of planning. */
  planning(): Planning {
    const { cast: host, services } = this;
    const states = new PlannedStates(services.locks);
    return { host, journal: services.store.journal, states, ward: host.ward };
  }

  /** Resolves to whether the caster confirmed. */
  ask(question: Reply): Promise<boolean> {
    const waiting = (is: boolean) => this.overseer.waiting(this, is);
    this.watchdog.rest();
    return this.services.questions.ask(this.cast.server, this.writer, question, waiting);
  }

  /** Given the rituals behind the cast, it goes on only for as long as their rights and the caster's hold. */
  async perform(
    record: CastRecord,
    tasks: readonly Task[],
    rituals?: readonly Ritual[],
  ): Promise<void> {
    const { cast, watchdog, services } = this;
    let batches = 0;
    this.number = record.number;
    cast.meter.raiseLimit(Number.POSITIVE_INFINITY);
    const acting: Acting = {
      record,
      watchdog,
      locks: services.locks,
      signal: cast.abort.signal,
      explain: (error) => this.explain(error),
      metered: (work) => cast.server.metered(cast.meter, work),
      // The first batch has only just been planned.
      recheck: async (task, changes) =>
        rituals && batches++ > 0 ? recheck(cast, rituals, task, changes) : undefined,
      note: cast.note,
      gathering: cast.ward?.gathering,
      teller: new Teller(cast, cast.ward?.gathering),
      recorded: async (task, changes) =>
        announce(cast, services.events, await record.news(task, changes, services.events)),
      made: (task, change) => cast.ward?.recent.remember(task, change, cast.now),
    };
    const release = cast.ward?.recent.reserve(tasks);
    const { notes, unfinished } = await perform(acting, tasks).finally(release);
    for (const note of notes) cast.note(note);
    if (unfinished) this.overseer.leftUnfinished();
  }
}
