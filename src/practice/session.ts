import { EventEmitter } from 'node:events';
import { type Environment, readSettings } from '../app/settings/settings.js';
import { type LogRecord, type Practice, practice } from './kit/practice.js';
import { arrangeScenarios } from './scenarios.js';

const WARNING = 40;
/** Of an error's stack, only the author's own frames are shown. */
const MOST_FRAMES = 3;

/** Something from the bot's log that whoever practises should see. */
export interface Notice {
  text: string;
  isFault: boolean;
}

/** The made-up community with the real bot in it, which the terminal and the page both show. */
export class Session extends EventEmitter<{ notice: [Notice] }> {
  /** A page that opens later still learns of a tome that did not load. */
  lastNotice: Notice | undefined;
  #kit: Practice | undefined;

  get kit(): Practice {
    if (!this.#kit) throw new Error('The practice server has not started.');
    return this.#kit;
  }

  async start(env: Environment): Promise<void> {
    // Only these are taken, so the real bot's token, store and shards stay out of reach.
    const { ARCANA_PLUGINS, ARCANA_PREFIX, ARCANA_TOMES } = env;
    const { pluginsDir } = readSettings({ ARCANA_PLUGINS, ARCANA_PREFIX });
    this.#kit = await practice({
      community: true,
      arrange: arrangeScenarios,
      realTime: true,
      record: false,
      plugins: pluginsDir,
      env: { ARCANA_PREFIX, ARCANA_TOMES, DATABASE_URL: '' },
      onLog: (record) => {
        const notice = noticeOf(record, pluginsDir);
        if (!notice) return;
        this.lastNotice = notice;
        this.emit('notice', notice);
      },
    });
  }
}

/** What goes wrong, and the comings and goings of tomes that an author is saving. */
function noticeOf({ level, msg = '', err }: LogRecord, folder: string): Notice | undefined {
  if (level < WARNING) {
    return /^(Loaded|Unloaded) /.test(msg) ? { text: msg, isFault: false } : undefined;
  }
  const { message: cause, stack = '' } = (err ?? {}) as Partial<Error>;
  const frames = stack.split('\n').filter((line) => /^\s+at /.test(line) && line.includes(folder));
  const headline = cause && cause !== msg ? `${msg}: ${cause}` : msg;
  return { text: [headline, ...frames.slice(0, MOST_FRAMES)].join('\n'), isFault: true };
}
