import { resolve } from 'node:path';
import { type Platform, proofread } from '../spell/hints/proofread.js';
import type { Tome } from '../spell/words/tome.js';
import { Vocabulary } from '../spell/words/vocabulary.js';
import { admit, replacedAmong } from './admission.js';
import { Compiler } from './build/compiler.js';
import { type Fault, faultOf } from './fault.js';
import { Lifetime } from './lifetime.js';
import type { FileSurroundings, TomeFile, Version } from './tome-file.js';
import { TomeFiles } from './tome-files.js';
import { Watcher } from './watcher.js';

export interface RegistryOptions extends FileSurroundings {
  /** House tomes and tomes given in code. They cannot be unloaded. */
  fixed: readonly Tome[];
  platform: Platform;
  shippedDir: string;
  pluginsDir: string;
  /** The npm packages that are tomes. */
  packages?: readonly string[] | undefined;
  /** Where builds are kept between starts, if anywhere. */
  cacheDir: string | undefined;
}

export interface Listing {
  name: string;
  file?: string;
  /** A tome that runs on after a broken save is `loaded`, and has a fault. */
  state: 'loaded' | 'unloaded' | 'replaced' | 'failed';
  tome?: Tome;
  fault?: Fault;
}

/** Keeps the vocabulary in step with the tome files, one whole change at a time. */
export class TomeRegistry {
  readonly #tomeFiles: TomeFiles;
  readonly #compiler: Compiler;
  readonly #fixedLifetimes: Lifetime[] = [];
  readonly #retiring = new Set<Promise<void>>();
  #running: Version[] = [];
  #vocabulary = new Vocabulary();
  #queue: Promise<unknown> = Promise.resolve();
  #watcher?: Watcher;
  #activate = false;
  #opened = false;
  #closed = false;

  constructor(private readonly options: RegistryOptions) {
    this.#tomeFiles = new TomeFiles(
      [resolve(options.shippedDir), resolve(options.pluginsDir)],
      options.packages ?? [],
      options,
    );
    this.#compiler = new Compiler(
      Object.keys(options.hostModules),
      resolve(options.shippedDir),
      options.cacheDir,
    );
  }

  /** A snapshot: a cast that holds it ends on the versions it began with. */
  get vocabulary(): Vocabulary {
    return this.#vocabulary;
  }

  /** Rejects for a fault in a fixed tome. Faults in files are logged and listed. */
  async open({ watch, activate }: { watch: boolean; activate: boolean }): Promise<void> {
    this.#activate = activate;
    if (watch) this.#watcher = new Watcher(() => this.idle(), this.options.logger);
    try {
      await this.#inTurn(async () => {
        for (const tome of activate ? this.options.fixed : []) {
          const lifetime = new Lifetime(tome.name, this.options);
          this.#fixedLifetimes.push(lifetime);
          await lifetime.prepare(tome);
        }
        await this.#refresh();
        for (const tome of this.options.fixed) {
          await proofread(this.#vocabulary.formOf(tome), this.#vocabulary, this.options.platform);
        }
        for (const lifetime of this.#fixedLifetimes) lifetime.start();
        this.#opened = true;
      });
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  list(): Listing[] {
    const fixed = this.options.fixed.map((tome) => this.#vocabulary.formOf(tome));
    return [
      ...fixed.map((tome): Listing => ({ name: tome.name, state: 'loaded', tome })),
      ...this.#tomeFiles.listed.map(
        ({ name, file, running, unloaded, trouble, fault }): Listing => {
          const absent = trouble === 'replaced' ? trouble : 'failed';
          const state = running ? 'loaded' : unloaded ? 'unloaded' : absent;
          return {
            name,
            file,
            state,
            tome: running && this.#vocabulary.formOf(running.tome),
            fault,
          };
        },
      ),
    ];
  }

  load(name: string): Promise<void> {
    return this.#change(name, (tomeFile) => {
      tomeFile.unloaded = false;
      if (!tomeFile.running || tomeFile.fault) tomeFile.invalidate();
    });
  }

  reload(name: string): Promise<void> {
    return this.#change(name, (tomeFile) => {
      if (tomeFile.unloaded)
        throw new Error(`The tome ${tomeFile.name} is unloaded; load it instead.`);
      tomeFile.invalidate();
    });
  }

  unload(name: string): Promise<void> {
    return this.#change(name, (tomeFile) => {
      // Throws, before anything has changed, if a fixed tome needs this one.
      const others = this.#running.filter((version) => version.tomeFile !== tomeFile);
      this.#vocabularyOf(admit(this.options.fixed, others, []).admitted);
      tomeFile.unload();
    });
  }

  /** Resolves once each change so far, and each save if watching, has loaded or failed. */
  async idle(): Promise<void> {
    if (this.#closed) return;
    await this.#inTurn(async () => this.#watcher && this.#refresh()).catch((err: unknown) =>
      this.options.logger.error({ err }, 'Could not bring the tomes up to date'),
    );
  }

  /** Resolves once running casts have ended and every tome has cleaned up. */
  async close(): Promise<void> {
    this.#closed = true;
    this.#watcher?.close();
    this.#watcher = undefined;
    await this.#queue;
    for (const { lifetime } of this.#running.splice(0)) this.#retire(lifetime);
    for (const lifetime of this.#fixedLifetimes.splice(0)) this.#retire(lifetime);
    await Promise.all(this.#retiring);
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    if (this.#closed) return Promise.reject(new Error('The bot is shutting down.'));
    // The compiler starts fast enough that an idle bot need not keep its process.
    const done = this.#queue.then(work).finally(() => this.#compiler.stop());
    this.#queue = done.catch(() => {});
    return done;
  }

  #change(name: string, change: (tomeFile: TomeFile) => void): Promise<void> {
    return this.#inTurn(async () => {
      // A new file must be read before its tome can be found by name.
      this.#tomeFiles.scan();
      if (this.#tomeFiles.all.some((tomeFile) => !tomeFile.sources)) await this.#refresh();
      const tomeFile = this.#tomeFiles.find(name);
      if (!tomeFile) throw new Error(this.#whyNotFound(name));
      change(tomeFile);
      await this.#refresh();
      if (tomeFile.complaint) throw new Error(tomeFile.complaint);
    });
  }

  #whyNotFound(name: string): string {
    const fixed = this.options.fixed.map((tome) => this.#vocabulary.formOf(tome));
    if (fixed.some((tome) => tome.name.toLowerCase() === name.toLowerCase())) {
      return `The tome ${name} is part of the bot, and is always loaded.`;
    }
    const names = this.#tomeFiles.listed.map((tomeFile) => tomeFile.name).join(', ') || 'none';
    return `No tome or tome file is named ${name}. There are: ${names}.`;
  }

  async #refresh(): Promise<void> {
    this.#watcher?.follow(this.#tomeFiles.paths);
    this.#tomeFiles.scan();
    const stale = this.#tomeFiles.all.filter((tomeFile) => tomeFile.stale);
    if (this.#opened && stale.length === 0 && this.#staying().length === this.#running.length)
      return;

    const complaints = new Map(
      this.#tomeFiles.all.map((tomeFile) => [tomeFile, tomeFile.complaint]),
    );
    const due = this.#tomeFiles.all.filter(
      (tomeFile) =>
        stale.includes(tomeFile) ||
        tomeFile.trouble === 'clashes' ||
        tomeFile.trouble === 'replaced',
    );
    await this.#swapIn(await this.#read(due));
    for (const tomeFile of this.#tomeFiles.listed) {
      if (
        tomeFile.complaint &&
        (stale.includes(tomeFile) || tomeFile.complaint !== complaints.get(tomeFile))
      ) {
        this.options.logger.error({ tome: tomeFile.name }, tomeFile.complaint);
      }
    }

    // A helper that has just come to light was not watched while it was being read.
    this.#watcher?.follow(this.#tomeFiles.paths);
    if (this.#tomeFiles.all.some((tomeFile) => tomeFile.stale)) this.#watcher?.stir();
  }

  async #read(tomeFiles: TomeFile[]): Promise<Version[]> {
    const read = await Promise.all(tomeFiles.map((tomeFile) => tomeFile.read(this.#compiler)));
    const versions = read.filter((version) => version !== undefined);
    for (const version of versions) this.#tomeFiles.recognise(version);
    return versions;
  }

  async #swapIn(fresh: Version[]): Promise<void> {
    try {
      this.#commit(await this.#choose(fresh));
    } finally {
      // No cast has seen these, so there is none to wait for.
      const unused = fresh.filter((version) => !this.#running.includes(version));
      await Promise.all(unused.map(({ lifetime }) => lifetime.dispose()));
    }
  }

  /** Sets up the fresh versions that fit, and chooses again whenever one proves faulty. */
  async #choose(fresh: Version[]): Promise<Version[]> {
    const prepared = new Set(this.#running);
    for (;;) {
      const hopeful = fresh.filter(({ tomeFile }) => !tomeFile.fault && !tomeFile.unloaded);
      const staying = this.#staying();
      const replaced = replacedAmong([...staying, ...hopeful]);
      const wanted = (versions: Version[]) =>
        versions.filter((one) => !replaced.some(({ tomeFile }) => tomeFile === one.tomeFile));
      const { admitted, refused } = admit(this.options.fixed, wanted(staying), wanted(hopeful));
      const unprepared = admitted.filter((one) => !prepared.has(one));
      const vocabulary = this.#vocabularyOf(admitted);
      await Promise.all(unprepared.map((version) => this.#prepare(version, vocabulary)));
      for (const version of unprepared) prepared.add(version);
      if (unprepared.some(({ tomeFile }) => tomeFile.fault)) continue;

      for (const { tomeFile, tome } of replaced) tomeFile.giveWayToCopy(tome);
      for (const [{ tomeFile, bundle }, error] of refused) {
        if (tomeFile.trouble !== 'broken') tomeFile.fail('clashes', faultOf(error, bundle));
      }
      return admitted;
    }
  }

  async #prepare(version: Version, vocabulary: Vocabulary): Promise<void> {
    const { tomeFile, tome, bundle } = version;
    try {
      await proofread(vocabulary.formOf(tome), vocabulary, this.options.platform);
    } catch (error) {
      // A word that a ritual lacks may yet come with another tome.
      tomeFile.fail('clashes', faultOf(error, bundle));
      return;
    }
    if (this.#activate) await tomeFile.prepare(version);
  }

  /** Synchronous, so that no cast or event meets half a change. */
  #commit(chosen: Version[]): void {
    const next = this.#tomeFiles.all.flatMap((tomeFile) =>
      chosen.filter((one) => one.tomeFile === tomeFile),
    );
    const leaving = this.#running.filter((version) => !next.includes(version));
    const coming = next.filter((version) => !this.#running.includes(version));
    if (this.#opened && leaving.length + coming.length === 0) return;

    this.#vocabulary = this.#vocabularyOf(next);
    this.#running = next;
    for (const { tomeFile, lifetime } of leaving) {
      tomeFile.running = undefined;
      this.#retire(lifetime);
      if (!next.some((one) => one.tomeFile === tomeFile))
        this.options.logger.info(`Unloaded ${tomeFile.name}`);
    }
    for (const version of coming) {
      version.tomeFile.start(version);
      this.options.logger[this.#opened ? 'info' : 'debug'](`Loaded ${version.tome.name}`);
    }
    for (const { tomeFile, tome } of next) tomeFile.name = this.#vocabulary.formOf(tome).name;
  }

  /** The running versions whose file is still there, and still wanted. */
  #staying(): Version[] {
    const { listed } = this.#tomeFiles;
    return this.#running.filter(({ tomeFile }) => !tomeFile.unloaded && listed.includes(tomeFile));
  }

  #vocabularyOf(versions: Version[]): Vocabulary {
    return new Vocabulary([...this.options.fixed, ...versions.map(({ tome }) => tome)]);
  }

  /** Never awaited by a change: the cast that asked for it is among those to be waited for. */
  #retire(lifetime: Lifetime): void {
    lifetime.stop();
    const done = this.options.host
      .drained()
      .then(() => lifetime.dispose())
      .finally(() => this.#retiring.delete(done));
    this.#retiring.add(done);
  }
}
