import type { Logger } from 'pino';
import type { Vocabulary } from '../../spell/words/vocabulary.js';
import type { Recorder } from '../act/record.js';
import type { OutsideAction } from '../model/journal/outside.js';
import type { EventSink } from '../model/ward/happening.js';
import type { Controls } from '../reply/controls/controls.js';
import type { Questions } from '../reply/controls/questions.js';
import type { ServerSettings } from '../settings/server-settings.js';

/** The long-lived parts that casts share. Each step is handed only those that it needs. */
export interface Services extends Recorder {
  readonly logger: Logger;
  loggerOf(tome: string): Logger;
  readonly settings: ServerSettings;
  readonly controls: Controls;
  readonly questions: Questions;
  readonly events: EventSink;
  readonly outside: readonly OutsideAction[];
  /** The words as they are now. A cast asks once, and so ends on the tomes it began with. */
  vocabulary(): Vocabulary;
  isHouse(tome: string): boolean;
}
