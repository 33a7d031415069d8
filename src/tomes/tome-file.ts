import type { Module } from 'node:module';
import { basename } from 'node:path';
import type { Tome } from '../spell/words/tome.js';
import type { Bundle } from './build/build-cache.js';
import type { Compiler } from './build/compiler.js';
import { Sources } from './build/sources.js';
import { evaluate, exportedTome, type HostModules } from './evaluate.js';
import { describeFault, type Fault, faultOf } from './fault.js';
import { type Found, withoutExtension } from './find-files.js';
import { Lifetime, type Surroundings } from './lifetime.js';

export interface FileSurroundings extends Surroundings {
  hostModules: HostModules;
}

/** A tome as one save of its file declared it. */
export interface Version {
  readonly tomeFile: TomeFile;
  readonly tome: Tome;
  readonly bundle: Bundle;
  /** Held only to keep its source map alive. */
  readonly module: Module;
  readonly lifetime: Lifetime;
}

/** One file name in the plugins folders: what runs from it, and how its last load went. */
export class TomeFile {
  running?: Version;
  sources?: Sources;
  fault?: Fault;
  /** Why the last load gave no tome. One that `clashes` or is `replaced` may load later. */
  trouble?: 'broken' | 'clashes' | 'replaced' | 'no tome';

  unloaded = false;
  /** The name of the tome last seen here, or else of the file. */
  name: string;
  #invalid = true;

  constructor(
    readonly stem: string,
    private found: Found,
    private readonly surroundings: FileSurroundings,
  ) {
    this.name = stem;
  }

  get stale(): boolean {
    return !this.unloaded && (this.#invalid || this.sources?.changed === true);
  }

  get file(): string {
    return this.found.file;
  }

  /** Makes the next refresh read it again. */
  invalidate(): void {
    this.#invalid = true;
  }

  moveTo(found: Found): void {
    if (found.file !== this.file) this.invalidate();
    this.found = found;
  }

  unload(): void {
    this.unloaded = true;
    this.fault = this.trouble = undefined;
  }

  giveWayToCopy({ name }: Tome): void {
    this.name = name;
    this.trouble = 'replaced';
  }

  isFileNamed(name: string): boolean {
    return [this.stem, basename(this.file)].some((own) => own.toLowerCase() === name);
  }

  /** Builds and runs the file, leaving the running version alone. */
  async read(compiler: Compiler): Promise<Version | undefined> {
    const { file, missing, isShipped, isPackage } = this.found;
    const build = missing
      ? { sources: new Sources(file), fault: { file, message: missing } }
      : await compiler.compile(file);
    this.sources = build.sources;
    this.#invalid = false;
    this.fault = this.trouble = undefined;
    if ('fault' in build) {
      this.fail('broken', build.fault);
      return undefined;
    }
    const lifetime = new Lifetime(this.stem, this.surroundings);
    try {
      const module = await evaluate(build, this.surroundings.hostModules, lifetime.timers);
      const tome = exportedTome(module);
      if (tome) {
        tome.builtIn = isShipped;
        if (!isPackage) tome.fileName = basename(withoutExtension(file));
        if (!this.running) this.name = tome.name;
        return { tomeFile: this, tome, bundle: build, module, lifetime };
      }
      this.fail('no tome', {
        file: this.file,
        message: isPackage ? 'This package exports no tome.' : NO_TOME,
      });
    } catch (error) {
      this.fail('broken', faultOf(error, build));
    }
    await lifetime.dispose();
    return undefined;
  }

  async prepare({ tome, bundle, lifetime }: Version): Promise<void> {
    await lifetime.prepare(tome).catch((error) => this.fail('broken', faultOf(error, bundle)));
  }

  start(version: Version): void {
    this.running = version;
    this.name = version.tome.name;
    version.lifetime.start();
  }

  fail(trouble: NonNullable<TomeFile['trouble']>, fault: Fault): void {
    this.trouble = trouble;
    this.fault = fault;
  }

  /** The last load's fault as a sentence, which says whether an earlier version carries on. */
  get complaint(): string | undefined {
    const outcome = this.running ? 'keeps its last good version' : 'is not loaded';
    return this.fault && `The tome ${this.name} ${outcome}. ${describeFault(this.fault)}`;
  }
}

const NO_TOME =
  'This file exports no tome; add `export default tome(...)`, or begin its name with _ if it is a helper.';
