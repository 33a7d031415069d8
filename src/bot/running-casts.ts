import { setTimeout as pause } from 'node:timers/promises';
import { Refusal, SpellError } from '../spell/syntax/errors.js';
import { StoreError } from '../store/error.js';
import type { Outcome, Request } from './model/request.js';
import { TIMER } from './model/request.js';
import { Stop } from './model/stop.js';
import { ANSWERING } from './permit/cast-rate.js';
import { MemberTurns } from './permit/member-turns.js';
import { Forbidden } from './permit/rights.js';
import type { Cast } from './run/cast.js';
import { type Overseer, Run } from './run/run.js';
import type { Services } from './run/services.js';
import { way } from './way.js';

/** Both in real time: together they stay under the ten seconds that a container gets to stop. */
const GRACE_MS = 4000;
const LAST_REQUEST_MS = 3000;

/** Every cast that is under way in this process. */
export class RunningCasts implements Overseer {
  readonly outcomes: Record<string, number> = {};
  readonly #running = new Map<Run, Promise<unknown>>();
  readonly #waiting = new Set<Run>();
  readonly #turns = new MemberTurns();
  /** The casts that have a turn, with their casters. */
  readonly #inTurn = new Map<Run, string>();
  #onChange: (() => void)[] = [];
  #closed = false;

  constructor(
    private readonly services: Services,
    /** Called when the journal may hold a cast that should be resumed. */
    readonly leftUnfinished: () => void,
  ) {}

  /** Not counting those that wait for an answer. */
  get busy(): number {
    return this.#running.size - this.#waiting.size;
  }

  /** How many wait for an answer. */
  get asking(): number {
    return this.#waiting.size;
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** Never rejects. A cast that someone typed has been answered when it resolves. */
  start(request: Request, course: (run: Run) => Promise<Outcome> = way): Promise<Outcome> {
    const run = new Run(request, this.services, this);
    const outcome = this.#follow(run, course);
    this.#running.set(run, outcome);
    return outcome;
  }

  waiting(run: Run, is: boolean): void {
    this.#waiting[is ? 'add' : 'delete'](run);
    if (is) this.#endTurn(run);
    this.#changed();
  }

  isRunning(serverId: string, sourceId: string): boolean {
    return [...this.#running.keys()].some(
      ({ cast }) => cast.serverId === serverId && cast.sourceId === sourceId,
    );
  }

  /** The casts in a server that could be stopped. The end of a `for:` is owed, and cannot be. */
  stoppable(asking: Cast): Run[] {
    return [...this.#running.keys()].filter(
      (run) =>
        run.cast !== asking &&
        !this.#waiting.has(run) &&
        run.cast.serverId === asking.serverId &&
        run.cast.origin !== TIMER,
    );
  }

  /** Resolves when the casts that are under way now have ended. */
  async drained(): Promise<void> {
    await Promise.all(this.#running.values());
  }

  /** Resolves when a cast has ended, or has begun or ceased to wait. */
  nextChange(): Promise<void> {
    return new Promise((resolve) => this.#onChange.push(resolve));
  }

  /** Gives running casts a moment to end, then leaves them in the journal to be resumed. */
  async close(): Promise<void> {
    this.#closed = true;
    for (const ms of [GRACE_MS, LAST_REQUEST_MS]) {
      this.services.questions.closeAll();
      await Promise.race([this.drained(), pause(ms, null, { ref: false })]);
      for (const run of this.#running.keys()) run.watchdog.stop('shutdown');
    }
    this.#running.clear();
  }

  async #follow(run: Run, course: (run: Run) => Promise<Outcome>): Promise<Outcome> {
    let outcome: Outcome;
    try {
      const { unattended, text, serverId, server, abort } = run.cast;
      // Whoever has many casts running must still be able to stop them.
      if (!unattended && !ANSWERING.test(text)) {
        const member = `${serverId} ${server.caster.id}`;
        const turn = this.#turns.take(member);
        this.#inTurn.set(run, member);
        if (turn) await turn;
        abort.signal.throwIfAborted();
      }
      outcome = await course(run);
    } catch (error) {
      run.watchdog.rest();
      outcome = await outcomeOf(run, error);
      if (error instanceof StoreError) this.leftUnfinished();
      if (!run.cast.unattended) await run.writer.say({ text: outcome.text, private: true });
    }
    run.watchdog.rest();
    this.outcomes[outcome.state] = (this.outcomes[outcome.state] ?? 0) + 1;
    this.#endTurn(run);
    this.#running.delete(run);
    this.#changed();
    return outcome;
  }

  #endTurn(run: Run): void {
    const member = this.#inTurn.get(run);
    if (this.#inTurn.delete(run)) this.#turns.release(member as string);
  }

  #changed(): void {
    if (this.#onChange.length === 0) return;
    for (const listener of this.#onChange.splice(0)) listener();
  }
}

async function outcomeOf(run: Run, error: unknown): Promise<Outcome> {
  const { cast } = run;
  if (error instanceof SpellError) {
    const text = cast.unattended ? error.message : await cast.describeMistake(error);
    return { state: 'refused', text, lasting: true };
  }
  if (error instanceof Refusal) {
    return { state: 'refused', text: error.message, lasting: error instanceof Forbidden };
  }
  if (error instanceof Stop && error.why !== 'stalled') {
    const why = error.why === 'shutdown' ? 'I am restarting.' : 'Cancelled.';
    return { state: 'cancelled', text: `${why} Nothing was changed.` };
  }
  const { reason } = run.explain(error);
  const sentence = reason.endsWith('.') ? reason : `That failed: ${reason}.`;
  return {
    state: 'failed',
    text: error instanceof StoreError ? `${sentence} Nothing was changed.` : sentence,
  };
}
