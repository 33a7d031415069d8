import type { Logger } from 'pino';
import type { Vocabulary } from '../../spell/words/vocabulary.js';
import type { Store } from '../../store/store.js';
import type { Clock } from '../../time/clock.js';
import type { Facets } from '../act/state-locks.js';
import type { Controls } from '../reply/controls.js';
import type { Questions } from '../reply/questions.js';
import type { ServerSettings } from '../settings/server-settings.js';

/** What every cast is handed. */
export interface Services {
  readonly clock: Clock;
  readonly logger: Logger;
  loggerOf(tome: string): Logger;
  readonly store: Store;
  readonly settings: ServerSettings;
  readonly controls: Controls;
  readonly questions: Questions;
  readonly facets: Facets;
  /** The words as they are now. A cast asks once, and so ends on the tomes it began with. */
  vocabulary(): Vocabulary;
  /** House tomes cannot be disabled, and no rule lends their permissions. */
  isHouse(tome: string): boolean;
  /** Stores a job that will end what a cast did `for:` a time. */
  endAt(serverId: string, cast: number, dueAt: number): Promise<void>;
}
