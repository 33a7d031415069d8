import type { Logger } from 'pino';
import type { Spell, Use } from '../../spell/read/spell.js';
import type { TomeCall } from '../../spell/read/values/bind.js';
import type { SettingValues } from '../../spell/read/values/settings.js';
import { HostFields } from '../../spell/run/fields.js';
import type { SpellError } from '../../spell/syntax/errors.js';
import type { Ritual } from '../../spell/syntax/ritual.js';
import { code } from '../../spell/syntax/text.js';
import type { AnyCall } from '../../spell/words/call.js';
import type { Awaitable } from '../../spell/words/context.js';
import { checkOwnEvent, type Happening } from '../../spell/words/event.js';
import { THINGS } from '../../spell/words/kind.js';
import type { Permission } from '../../spell/words/needs.js';
import type { Tome } from '../../spell/words/tome.js';
import type { Vocabulary } from '../../spell/words/vocabulary.js';
import type { ServerActivity } from '../../store/activity/server-activity.js';
import type { ServerRecord } from '../../store/record/record.js';
import type { WordHost } from '../model/cast-facts.js';
import type { OutsideAction } from '../model/journal/outside.js';
import { isModerator } from '../model/moderators.js';
import type { Loan } from '../model/offer.js';
import type { SpellSource, WardMemory } from '../model/request.js';
import { RequestMeter } from '../model/request-meter.js';
import type { Actor, AttachedList, ServerView } from '../model/server-view.js';
import type { ServerSetup } from '../model/setup.js';
import { LISTS, RITUALS, type StoredList } from '../model/setup.js';
import type { Chain, WardEvent } from '../model/ward/happening.js';
import type { Past } from '../model/ward/past.js';
import type { Rights } from '../permit/rights.js';
import { namesOf } from '../permit/rights.js';
import { conversationIn } from '../plan/conversation.js';
import { type GivenName, namesGivenIn, namesInSaved } from '../read/saved-values.js';
import { describeMistake } from '../reply/mistakes.js';
import { isCounting } from '../settings/counting.js';
import { concealSecret } from '../settings/secrets.js';
import { StoredSetup } from '../settings/server-setup.js';
import { type Storage, TomeStorage } from '../settings/tome-storage.js';
import type { Services } from './services.js';

declare module '../../spell/words/context.js' {
  interface Context {
    /** Names this cast, and stays the same if it is finished after a crash. */
    readonly id: string;
    /** This tome's storage for this server. */
    readonly storage: Storage;
    readonly logger: Logger;
    /** Whether a rule keeps this word from the caster here. */
    withholds(word: string): boolean;
    /** What has set off the ward that is casting. */
    readonly event: WardEvent | undefined;
    /** Tells the server's wards of one of this tome's events. */
    fire(event: string, happening: Happening): void;
    /** @internal */
    readonly cast: Cast;
  }
}

/** How a spell that is only being checked will be cast when its time comes. */
export interface Prospect {
  readonly runner: 'schedule' | 'ward' | 'offer';
  readonly loan?: Loan | undefined;
  /** The kind of `here`, where it may be another than that of this channel. */
  readonly place?: string | undefined;
  /** The kind of `this`, where it is not known yet what it will point at. */
  readonly subject?: string | undefined;
  readonly event?: WardEvent | undefined;
}

const NO_SETTINGS = Object.freeze({});

/** One spell as its words see it: it makes the call that each of them is handed. */
export class Cast implements WordHost, SpellSource {
  readonly text: string;
  /** The value of a secret setting, which has been taken out of `text`. */
  readonly secret: string | undefined;
  /** Such a value has been taken out, even if from a spell inside this one. */
  readonly holdsSecret: boolean;
  readonly sourceId: string;
  readonly server: ServerView;
  readonly origin: string | undefined;
  readonly via: readonly Ritual[] | undefined;
  readonly ward: WardMemory | undefined;
  readonly loan: Loan | undefined;
  readonly supposed: Ritual | undefined;
  readonly event: WardEvent | undefined;
  readonly chain: Chain | undefined;
  readonly discreet: boolean | undefined;
  readonly draftId: string | undefined;
  readonly vocabulary: Vocabulary;
  readonly setup: ServerSetup;
  readonly serverId: string;
  readonly notes = new Set<string>();
  readonly abort = new AbortController();
  readonly meter = new RequestMeter(this.abort.signal);
  pins: Map<string, string> | undefined;
  /** Known once the spell has been permitted. */
  rights: Rights | undefined;
  /** Known from then on too, so that a type can read less for what the clauses will do. */
  spell: Spell | undefined;
  now: number;
  /** For a word that works long by itself: tells the caster how far it is, and that it has not stalled. */
  showProgress: (progress: string) => void = () => {};
  readonly #services: Services;
  readonly #fields = new HostFields(this);
  readonly #contexts = new Map<string, TomeCall>();
  readonly #settings = new Map<string, SettingValues>();

  constructor(
    source: SpellSource,
    services: Services,
    readonly prospect?: Prospect,
    readonly outer?: Cast,
  ) {
    const { store, settings, isHouse } = services;

    this.sourceId = source.sourceId;
    this.server = source.server;
    this.origin = source.origin;
    this.via = source.via;
    this.ward = source.ward;
    this.loan = prospect?.loan ?? source.loan;
    this.event = prospect?.event ?? source.event;
    this.chain = source.chain;
    this.discreet = source.discreet;
    this.pins = source.pins;
    this.draftId = source.draftId;
    this.serverId = source.draftId ?? this.server.serverId ?? `direct:${this.server.caster.id}`;
    this.supposed = source.supposed;
    this.setup = new StoredSetup(this.serverId, store.entries, settings, isHouse, this.supposed);
    this.vocabulary = services.vocabulary().beside(this.setup.saved(RITUALS));
    const concealed = concealSecret(source.text, this.vocabulary);
    this.text = concealed?.text ?? source.text;
    this.secret = concealed?.secret;
    this.holdsSecret = concealed !== undefined;
    this.now = services.clock.now();
    this.#services = services;
  }

  get past(): Past | undefined {
    return this.ward?.past;
  }

  get unattended(): boolean {
    return this.origin !== undefined;
  }

  get editorContexts(): readonly object[] {
    return this.server.editorContexts;
  }

  get isInner(): boolean {
    return this.outer !== undefined;
  }

  /** The files of the caster's own message. A spell that is saved for later has none. */
  get attached(): AttachedList | undefined {
    const { attached } = this.server;
    return attached?.spell === this.text && !this.isInner ? attached : undefined;
  }

  get lists(): ReadonlyMap<string, StoredList> {
    return this.setup.saved(LISTS);
  }

  get isStaff(): boolean {
    return isModerator(this.server.caster, this.server.channelId);
  }

  willMake(action: string, value: string): boolean {
    const isIt = ({ word, name }: GivenName) => word === action && name === value;
    if (namesGivenIn(this.text).some(isIt)) return true;
    return this.outer ? this.outer.willMake(action, value) : namesInSaved(this.setup).some(isIt);
  }

  get outside(): readonly OutsideAction[] {
    return this.#services.outside;
  }

  get record(): ServerRecord {
    return this.#services.store.record;
  }

  /** Undefined while the server has counting switched off. */
  get activity(): ServerActivity | undefined {
    const { store } = this.#services;
    return isCounting(this.#services, this.serverId) ? store.activity.of(this.serverId) : undefined;
  }

  isOff(tome: string): boolean {
    return this.setup.isDisabled(tome);
  }

  objectionToField(name: string, permission: Permission): string | undefined {
    const lacking = this.server.caster.lacks([permission]);
    return lacking.length > 0 ? `The field ${code(name)} needs ${namesOf(lacking)}.` : undefined;
  }

  isPublic(channelId = this.server.channelId): boolean {
    return this.server.isPublic(channelId);
  }

  spares(use: Use): ((item: unknown) => Awaitable<boolean>) | undefined {
    return conversationIn(this, use);
  }

  readonly note = (text: string): void => void this.notes.add(text);

  readonly withholds = (word: string): boolean =>
    this.vocabulary.lookUp(word).some((it) => this.rights?.denial(it));

  /** The cast of a spell that stands inside this one, as after `later`. */
  inner(text: string, via = this.via, prospect?: Prospect): Cast {
    const { sourceId, server, origin, event, loan, supposed, draftId } = this;
    // A spell that is to be stored keeps to the things that it names now.
    if (prospect) this.pins ??= new Map();
    return new Cast(
      { text, sourceId, server, origin, event, loan, supposed, draftId, via, pins: this.pins },
      this.#services,
      prospect && { place: this.prospect?.place, ...prospect },
      this,
    );
  }

  as(actor: Actor): Cast {
    const { text, sourceId } = this;
    const cast = new Cast({ text, sourceId, server: this.server.as(actor) }, this.#services);
    for (const [tome, settings] of this.#settings) cast.#settings.set(tome, settings);
    return cast;
  }

  /** This cast as it would be once that ritual is saved. */
  supposing(ritual: Ritual): Cast {
    const { text, sourceId, server, origin, via, draftId } = this;
    const source = { text, sourceId, server, origin, via, draftId, supposed: ritual };
    return new Cast(source, this.#services, this.prospect, this.outer);
  }

  /** Quotes the spell, marks the mistake, and offers a way on. */
  describeMistake(error: SpellError): Promise<string> {
    return describeMistake(this, this.text, error, this.#services.logger);
  }

  contextOf(tome: string): TomeCall {
    const context = this.#contexts.get(tome) ?? this.#context(tome, this.server);
    this.#contexts.set(tome, context);
    return context;
  }

  loadSettings(name: string): Promise<unknown> | undefined {
    const tome = this.vocabulary.tome(name);
    if (!tome?.hasSettings || this.#settings.has(name)) return undefined;
    const adopt = (settings: SettingValues): undefined => {
      this.#settings.set(name, settings);
      this.#contexts.delete(name);
      for (const setting of settings.misfits.keys()) {
        this.note(`The setting ${name} ${setting} no longer fits, so its default is used.`);
      }
    };
    const known = this.#services.settings.known(this.serverId, tome);
    return known ? adopt(known) : this.parseSettings(tome).then(adopt);
  }

  parseSettings(tome: Tome): Promise<SettingValues> {
    const call = {
      ...this.#context(tome.name, this.server.as(this.server.bot)),
      kind: THINGS,
    } as AnyCall;
    return this.#services.settings.parse(this.serverId, tome, this.vocabulary, call);
  }

  /** Time has passed, as while a question waited. */
  setTime(now: number): void {
    this.now = now;
    this.#contexts.clear();
  }

  #context(tome: string, server: ServerView): TomeCall {
    const { store, loggerOf } = this.#services;
    // The spread comes last, as in `callOf`, for speed.
    return {
      id: this.sourceId,
      now: this.now,
      timezone: this.setup.timezone,
      signal: this.abort.signal,
      note: this.note,
      fields: this.#fields,
      withholds: this.withholds,
      event: this.event,
      fire: (event: string, happening: Happening) => {
        checkOwnEvent(this.vocabulary.events, tome, event);
        this.#services.events.fire(this.serverId, event, happening, this);
      },
      pins: this.pins,
      settings: this.#settings.get(tome)?.values ?? NO_SETTINGS,
      storage: new TomeStorage(store.entries, this.serverId, tome),
      logger: loggerOf(tome),
      cast: this,
      ...(server.context as Partial<TomeCall>),
    } as TomeCall;
  }
}
