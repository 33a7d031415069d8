import { resolve } from 'node:path';
import { type Platform, proofread } from '../spell/proofread.js';
import type { Tome } from '../spell/tome.js';
import { Vocabulary } from '../spell/vocabulary.js';
import { admit } from './admission.js';
import { Compiler } from './compiler.js';
import { type Fault, faultOf } from './fault.js';
import { Lifetime } from './lifetime.js';
import type { Slot, SlotSurroundings, Version } from './slot.js';
import { Slots } from './slots.js';
import { Watcher } from './watcher.js';

export interface ShelfOptions extends SlotSurroundings {
  /** House tomes and tomes given in code. They cannot be unloaded. */
  fixed: readonly Tome[];
  platform: Platform;
  shippedDir: string;
  pluginsDir: string;
}

export interface Listing {
  name: string;
  file?: string;
  /** A tome that runs on after a broken save is `loaded`, and has a fault. */
  state: 'loaded' | 'unloaded' | 'failed';
  tome?: Tome;
  fault?: Fault;
}

/** Keeps the vocabulary in step with the tome files, one whole change at a time. */
export class Shelf {
  readonly #slots: Slots;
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

  constructor(private readonly options: ShelfOptions) {
    this.#slots = new Slots([resolve(options.shippedDir), resolve(options.pluginsDir)], options);
    this.#compiler = new Compiler(Object.keys(options.hostModules), resolve(options.shippedDir));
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
          await proofread(tome, this.#vocabulary, this.options.platform);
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
    return [
      ...this.options.fixed.map((tome): Listing => ({ name: tome.name, state: 'loaded', tome })),
      ...this.#slots.listed.map(({ name, file, running, unloaded, fault }): Listing => {
        const state = running ? 'loaded' : unloaded ? 'unloaded' : 'failed';
        return { name, file, state, tome: running?.tome, fault };
      }),
    ];
  }

  load(name: string): Promise<void> {
    return this.#change(name, (slot) => {
      slot.unloaded = false;
      if (!slot.running || slot.fault) slot.invalidate();
    });
  }

  reload(name: string): Promise<void> {
    return this.#change(name, (slot) => {
      if (slot.unloaded) throw new Error(`The tome ${slot.name} is unloaded; load it instead.`);
      slot.invalidate();
    });
  }

  unload(name: string): Promise<void> {
    return this.#change(name, (slot) => {
      // Throws, before anything has changed, if a fixed tome needs this one.
      const others = this.#running.filter((version) => version.slot !== slot);
      this.#vocabularyOf(admit(this.options.fixed, others, []).admitted);
      slot.unload();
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

  #change(name: string, change: (slot: Slot) => void): Promise<void> {
    return this.#inTurn(async () => {
      // A new file must be read before its tome can be found by name.
      this.#slots.scan();
      if (this.#slots.all.some((slot) => !slot.sources)) await this.#refresh();
      const slot = this.#slots.find(name);
      if (!slot) throw new Error(this.#whyNotFound(name));
      change(slot);
      await this.#refresh();
      if (slot.complaint) throw new Error(slot.complaint);
    });
  }

  #whyNotFound(name: string): string {
    if (this.options.fixed.some((tome) => tome.name.toLowerCase() === name.toLowerCase())) {
      return `The tome ${name} is part of the bot, and is always loaded.`;
    }
    const names = this.#slots.listed.map((slot) => slot.name).join(', ') || 'none';
    return `No tome or tome file is named ${name}. There are: ${names}.`;
  }

  async #refresh(): Promise<void> {
    this.#watcher?.follow(this.#slots.paths);
    this.#slots.scan();
    const stale = this.#slots.all.filter((slot) => slot.stale);
    if (this.#opened && stale.length === 0 && this.#staying().length === this.#running.length)
      return;

    const complaints = new Map(this.#slots.all.map((slot) => [slot, slot.complaint]));
    const due = this.#slots.all.filter(
      (slot) => stale.includes(slot) || slot.trouble === 'clashes',
    );
    await this.#swapIn(await this.#read(due));
    for (const slot of this.#slots.listed) {
      if (slot.complaint && (stale.includes(slot) || slot.complaint !== complaints.get(slot))) {
        this.options.logger.error({ tome: slot.name }, slot.complaint);
      }
    }

    // A helper that has just come to light was not watched while it was being read.
    this.#watcher?.follow(this.#slots.paths);
    if (this.#slots.all.some((slot) => slot.stale)) this.#watcher?.stir();
  }

  async #read(slots: Slot[]): Promise<Version[]> {
    const read = await Promise.all(slots.map((slot) => slot.read(this.#compiler)));
    const versions = read.filter((version) => version !== undefined);
    for (const version of versions) this.#slots.recognise(version);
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
      const hopeful = fresh.filter(({ slot }) => !slot.fault && !slot.unloaded);
      const { admitted, refused } = admit(this.options.fixed, this.#staying(), hopeful);
      const unprepared = admitted.filter((one) => !prepared.has(one));
      const vocabulary = this.#vocabularyOf(admitted);
      await Promise.all(unprepared.map((version) => this.#prepare(version, vocabulary)));
      for (const version of unprepared) prepared.add(version);
      if (unprepared.some(({ slot }) => slot.fault)) continue;

      for (const [{ slot, bundle }, error] of refused) {
        if (slot.trouble !== 'broken') slot.fail('clashes', faultOf(error, bundle));
      }
      return admitted;
    }
  }

  async #prepare(version: Version, vocabulary: Vocabulary): Promise<void> {
    const { slot, tome, bundle } = version;
    try {
      await proofread(tome, vocabulary, this.options.platform);
    } catch (error) {
      // A word that a ritual lacks may yet come with another tome.
      slot.fail('clashes', faultOf(error, bundle));
      return;
    }
    if (this.#activate) await slot.prepare(version);
  }

  /** Synchronous, so that no cast or event meets half a change. */
  #commit(chosen: Version[]): void {
    const next = this.#slots.all.flatMap((slot) => chosen.filter((one) => one.slot === slot));
    const leaving = this.#running.filter((version) => !next.includes(version));
    const coming = next.filter((version) => !this.#running.includes(version));
    if (this.#opened && leaving.length + coming.length === 0) return;

    this.#vocabulary = this.#vocabularyOf(next);
    this.#running = next;
    for (const { slot, lifetime } of leaving) {
      slot.running = undefined;
      this.#retire(lifetime);
      if (!next.some((one) => one.slot === slot)) this.options.logger.info(`Unloaded ${slot.name}`);
    }
    for (const version of coming) {
      version.slot.start(version);
      this.options.logger[this.#opened ? 'info' : 'debug'](`Loaded ${version.tome.name}`);
    }
  }

  /** The running versions whose file is still there, and still wanted. */
  #staying(): Version[] {
    const { listed } = this.#slots;
    return this.#running.filter(({ slot }) => !slot.unloaded && listed.includes(slot));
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
