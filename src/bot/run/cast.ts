import type { Logger } from 'pino';
import type { Host, TomeCall } from '../../spell/read/bind.js';
import type { SettingValues } from '../../spell/read/settings.js';
import type { Ritual } from '../../spell/syntax/ritual.js';
import type { AnyCall } from '../../spell/words/call.js';
import { THINGS } from '../../spell/words/kind.js';
import type { Tome } from '../../spell/words/tome.js';
import type { Vocabulary } from '../../spell/words/vocabulary.js';
import type { Cooldown } from '../model/recent-changes.js';
import type { Outlet, Scene } from '../model/server-view.js';
import type { Prepared } from '../read/prepare.js';
import { type Storage, TomeStorage } from '../settings/tome-storage.js';
import type { Services } from './services.js';

declare module '../../spell/words/context.js' {
  interface Context {
    /** Names this cast, and stays the same if it is finished after a crash. */
    readonly id: string;
    /** This tome's storage for this server. */
    readonly storage: Storage;
    readonly logger: Logger;
    /** @internal */
    readonly cast: Cast;
  }
}

export interface Request {
  /** The spell, without the prefix. */
  readonly text: string;
  /** The message, interaction or run. A spell that changes something acts once for each. */
  readonly sourceId: string;
  readonly scene: Scene;
  readonly outlet: Outlet;
  /** The schedule, ward or timer that casts it. With one, nobody is there to confirm. */
  readonly origin?: string | undefined;
  /** The rituals that saved this schedule or ward. Their editors' rights still count. */
  readonly via?: readonly Ritual[] | undefined;
  /** A ward's spell is checked once, and its targets are not punished twice. */
  readonly ward?: { readonly prepared: Prepared; readonly cooldown: Cooldown };
}

export const RITUALS = 'rituals';
const NO_SETTINGS = Object.freeze({});

/** All that belongs to one cast. */
export class Cast implements Host {
  readonly scene: Scene;
  readonly vocabulary: Vocabulary;
  /** Where its state is stored. Direct messages have a place for each user. */
  readonly serverId: string;
  readonly notes = new Set<string>();
  readonly abort = new AbortController();
  now: number;
  /** Its number in the journal, once it has one. */
  number: number | undefined;
  readonly #contexts = new Map<string, TomeCall>();
  readonly #settings = new Map<string, SettingValues>();

  constructor(
    readonly request: Request,
    readonly services: Services,
  ) {
    this.scene = request.scene;
    this.serverId = this.scene.serverId ?? `direct:${this.scene.caster.id}`;
    this.vocabulary = services.vocabulary();
    this.now = services.clock.now();
  }

  get unattended(): boolean {
    return this.request.origin !== undefined;
  }

  get prefix(): string {
    return this.services.settings.prefix(this.scene.serverId);
  }

  readonly note = (text: string): void => void this.notes.add(text);

  readonly ritual = (name: string): Ritual | undefined =>
    this.services.store.entries.get<Ritual>(this.serverId, RITUALS, name);

  contextOf(tome: string): TomeCall {
    const context = this.#contexts.get(tome) ?? this.#context(tome, this.scene);
    this.#contexts.set(tome, context);
    return context;
  }

  /** Makes the tome's settings ready for its words. Returns a promise only if they must be read. */
  ready(name: string): Promise<unknown> | undefined {
    const tome = this.vocabulary.tome(name);
    if (!tome?.hasSettings || this.#settings.has(name)) return undefined;
    const adopt = (settings: SettingValues): undefined => {
      this.#settings.set(name, settings);
      this.#contexts.delete(name);
      for (const setting of settings.misfits.keys()) {
        this.note(`The setting ${name} ${setting} no longer fits, so its default is used.`);
      }
    };
    const known = this.services.settings.known(this.serverId, tome);
    return known ? adopt(known) : this.parseSettings(tome).then(adopt);
  }

  parseSettings(tome: Tome): Promise<SettingValues> {
    const call = { ...this.#context(tome.name, this.scene.asBot()), kind: THINGS } as AnyCall;
    return this.services.settings.parse(this.serverId, tome, this.vocabulary, call);
  }

  /** Time has passed, as while a question waited. */
  setTime(now: number): void {
    this.now = now;
    this.#contexts.clear();
  }

  #context(tome: string, scene: Scene): TomeCall {
    const { store, loggerOf, settings } = this.services;
    // The spread comes last, as in `callOf`, for speed.
    return {
      id: this.request.sourceId,
      now: this.now,
      timezone: settings.timezone(scene.serverId),
      signal: this.abort.signal,
      note: this.note,
      settings: this.#settings.get(tome)?.values ?? NO_SETTINGS,
      storage: new TomeStorage(store.entries, this.serverId, tome),
      logger: loggerOf(tome),
      cast: this,
      ...(scene.context as Partial<TomeCall>),
    } as TomeCall;
  }
}
