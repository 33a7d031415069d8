import type { Logger } from 'pino';

/** Work that nobody awaits: its failures are logged, and its end can be waited for. */
export class BackgroundTasks {
  readonly #open = new Set<Promise<unknown>>();

  constructor(private readonly logger: Logger) {}

  get count(): number {
    return this.#open.size;
  }

  readonly track = (work: Promise<unknown> | undefined): void => {
    if (!work) return;
    const end = () => this.#open.delete(task);
    const task: Promise<unknown> = work.then(end, (err: unknown) => {
      end();
      this.logger.error({ err }, 'Work in the background failed');
    });
    this.#open.add(task);
  };

  /** Resolves when one of them has ended. */
  next(): Promise<unknown> {
    return Promise.race(this.#open);
  }
}
