import type { Ritual } from '../../spell/syntax/ritual.js';
import type { Entries } from '../../store/entries.js';
import type { ServerSetup } from '../model/setup.js';
import { RITUALS } from '../model/setup.js';
import type { ServerSettings } from './server-settings.js';

/** The reading side of one server's settings and saved things. */
export class StoredSetup implements ServerSetup {
  constructor(
    private readonly serverId: string,
    private readonly entries: Entries,
    private readonly settings: ServerSettings,
    readonly isHouse: (tome: string) => boolean,
    private readonly supposed?: Ritual,
  ) {}

  get prefix(): string {
    return this.settings.prefix(this.serverId);
  }

  get timezone(): string {
    return this.settings.timezone(this.serverId);
  }

  get logChannelId(): string | undefined {
    return this.settings.logChannelId(this.serverId);
  }

  isDisabled(tome: string): boolean {
    return this.settings.isDisabled(this.serverId, tome);
  }

  saved<Value>(section: string): ReadonlyMap<string, Value> {
    return this.entries.section(this.serverId, section);
  }

  readonly ritual = (name: string): Ritual | undefined =>
    name === this.supposed?.name ? this.supposed : this.saved<Ritual>(RITUALS).get(name);
}
