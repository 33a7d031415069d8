import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { dirname } from 'node:path';
import { createInterface, type Interface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { type Practice, type PracticeOptions, practice } from 'arcana-bot/testing';

export const path = (file: string): string => fileURLToPath(new URL(file, import.meta.url));

const PROGRAMS = {
  floor: [path('programs/floor.js')],
  sapphire: [path('programs/sapphire.js')],
  arcana: [path('../dist/cli/main.js'), 'run'],
};

export type Name = keyof typeof PROGRAMS;
type Reading = 'cpu' | 'heap' | 'rss' | 'watchStalls' | 'longestStall';

/** One bot, as its own process, with a practice server to itself. */
export class Contender {
  /** From starting the process to being logged in. */
  loginMs = 0;
  /** The warnings and errors that it has logged. */
  readonly complaints: string[] = [];
  readonly #output: Interface;
  #talked = 0;

  private constructor(
    readonly kit: Practice,
    private readonly child: ChildProcess,
  ) {
    this.#output = createInterface(child.stdout as NodeJS.ReadableStream);
    this.#output.on('line', (line) => /^\{"level":[456]/.test(line) && this.complaints.push(line));
  }

  static async start(
    name: Name,
    options: PracticeOptions = {},
    before?: (kit: Practice) => unknown,
  ) {
    const kit = await practice({ ...options, bot: false, record: false });
    await before?.(kit);
    return Contender.join(name, kit);
  }

  /** Starts a bot on a practice server that may have others. */
  static async join(
    name: Name,
    kit: Practice,
    env: Record<string, string> = {},
  ): Promise<Contender> {
    const start = performance.now();
    const flags = [
      '--expose-gc',
      '--import',
      path('programs/probe.js'),
      ...process.execArgv.filter(isProfiling),
    ];
    const child = spawn(process.execPath, [...flags, ...PROGRAMS[name]], {
      cwd: dirname(kit.env.ARCANA_DATA_DIR ?? ''),
      env: { ...kit.env, ...env },
      stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
    });
    const contender = new Contender(kit, child);
    await contender.printed('Ready');
    contender.loginMs = performance.now() - start;
    return contender;
  }

  printed(text: string): Promise<void> {
    return new Promise((resolve, reject) => {
      const died = () => reject(new Error(`The bot ended before it printed "${text}".`));
      const read = (line: string) => {
        if (!line.includes(text)) return;
        this.#output.off('line', read).off('close', died);
        resolve();
      };
      this.#output.on('line', read).on('close', died);
    });
  }

  async read(reading: Reading): Promise<number> {
    this.child.send(reading);
    const [value] = await once(this.child, 'message');
    return value;
  }

  /** Resolves to the text of the bot's next message that is no progress report. */
  async ask(spell: string): Promise<string> {
    const { world } = this.kit.server;
    const answer = once(world, 'botWrote');
    const question = this.kit.mod.post(spell);
    const [message] = await answer;
    await this.kit.until(() => !message.content.includes('cancel` stops it'));
    for (const { id } of [question, message]) question.channel.history.delete(id);
    return message.content;
  }

  /** Sends ordinary messages, to each channel in turn, and waits until the bot has read them. */
  async chatter(count: number, places = [this.kit.guild], talkers = 1): Promise<void> {
    for (let sent = 1; sent <= count; sent++) {
      const guild = places[sent % places.length] ?? this.kit.guild;
      const turn = Math.floor(this.#talked++ / places.length) % talkers;
      const { id, channel } = guild
        .member(talkers > 1 ? `talker${turn + 1}` : 'member')
        .post(`Has anyone tried level ${sent} of the new map?`);
      channel.history.delete(id);
      if (sent % 100 === 0 || sent === count) await this.kit.server.gateway.delivered();
    }
  }

  async kill(): Promise<void> {
    this.child.kill('SIGKILL');
    await once(this.child, 'exit');
  }

  async stop(): Promise<void> {
    this.child.disconnect();
    await once(this.child, 'exit');
  }

  async close(): Promise<void> {
    await this.stop();
    await this.kit.close();
  }
}

/** `--cpu-prof` and its kin, with any value after `=`, are handed on, so that the bots can be profiled. */
function isProfiling(flag: string): boolean {
  return flag.startsWith('--cpu-prof');
}
