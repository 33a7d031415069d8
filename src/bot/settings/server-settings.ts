import { parseSettings, type SettingValues } from '../../spell/read/values/settings.js';
import type { AnyCall } from '../../spell/words/call.js';
import type { Tome } from '../../spell/words/tome.js';
import type { Vocabulary } from '../../spell/words/vocabulary.js';
import type { Entries } from '../../store/entries.js';

export const SETTINGS = 'settings';
export const DISABLED_TOMES = 'disabled-tomes';

interface Parsed {
  version: number;
  readonly stored: string;
  readonly values: SettingValues;
}

/** What each server has chosen with `!config` and `!tome`. Values are stored as text. */
export class ServerSettings {
  /** By tome, so that a reloaded tome reads its settings afresh and the old ones are let go. */
  #parsed = new WeakMap<Tome, Map<string, Parsed>>();

  constructor(
    private readonly entries: Entries,
    private readonly usualPrefix: string,
    /** Told of each secret before a tome gets it. */
    readonly keepFromLog: (secret: string) => void,
  ) {}

  prefix(serverId: string | undefined): string {
    return this.#own(serverId, 'bot.prefix') ?? this.usualPrefix;
  }

  timezone(serverId: string | undefined): string {
    return this.#own(serverId, 'bot.timezone') ?? 'UTC';
  }

  logChannelId(serverId: string): string | undefined {
    return this.#own(serverId, 'bot.log-channel');
  }

  stored(serverId: string, tome: string, name: string): readonly string[] | undefined {
    return this.entries.get(serverId, SETTINGS, `${tome}.${name}`);
  }

  /** Undefined brings back the default. */
  store(serverId: string, tome: string, name: string, texts?: readonly string[]): Promise<void> {
    const key = `${tome}.${name}`;
    return texts
      ? this.entries.set(serverId, SETTINGS, key, texts)
      : this.entries.delete(serverId, SETTINGS, key);
  }

  isDisabled(serverId: string | undefined, tome: string): boolean {
    return serverId !== undefined && this.entries.section(serverId, DISABLED_TOMES).has(tome);
  }

  setDisabled(serverId: string, tome: string, disabled: boolean): Promise<void> {
    return disabled
      ? this.entries.set(serverId, DISABLED_TOMES, tome, true)
      : this.entries.delete(serverId, DISABLED_TOMES, tome);
  }

  /** The tome's values, if they have been parsed since they last changed. */
  known(serverId: string, tome: Tome): SettingValues | undefined {
    const parsed = this.#parsed.get(tome)?.get(serverId);
    const version = this.entries.version(serverId);
    if (parsed && parsed.version !== version && parsed.stored === this.stamp(serverId)) {
      parsed.version = version;
    }
    return parsed?.version === version ? parsed.values : undefined;
  }

  /** `call` is the bot's, as a setting may name a channel that the caster cannot see. */
  async parse(
    serverId: string,
    tome: Tome,
    vocabulary: Vocabulary,
    call: AnyCall,
  ): Promise<SettingValues> {
    const version = this.entries.version(serverId);
    const stored = this.stamp(serverId);
    for (const [name, { secret }] of Object.entries(tome.settings)) {
      if (secret)
        for (const text of this.stored(serverId, tome.name, name) ?? []) this.keepFromLog(text);
    }
    const values = await parseSettings(tome, vocabulary, call, (name) =>
      this.stored(serverId, tome.name, name),
    );
    const servers = this.#parsed.get(tome) ?? new Map<string, Parsed>();
    this.#parsed.set(tome, servers.set(serverId, { version, stored, values }));
    return values;
  }

  /** Call it when a role or channel has gone that a value may hold. */
  forget(): void {
    this.#parsed = new WeakMap();
  }

  /** Changes whenever one of the server's settings does. */
  stamp(serverId: string): string {
    return JSON.stringify([...this.entries.section(serverId, SETTINGS)]);
  }

  #own(serverId: string | undefined, key: string): string | undefined {
    return serverId && this.entries.get<string[]>(serverId, SETTINGS, key)?.[0];
  }
}
