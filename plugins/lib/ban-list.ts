import { DiscordAPIError, type Guild, type GuildBan, RESTJSONErrorCodes } from 'discord.js';

const PAGE = 1000;
/** After asking about this many users one by one, the whole list is the cheaper way. */
const MOST_SINGLES = 5;

interface Known {
  whole?: Promise<void> | undefined;
  readonly asked: Set<string>;
}

/** What has been fetched of each server's bans. Events keep discord.js's cache true from then on. */
export class BanList {
  readonly #servers = new Map<string, Known>();

  /** After a new session, events may have been missed. */
  forget(guild: Guild): void {
    this.#servers.delete(guild.id);
    guild.bans.cache.clear();
  }

  async all(guild: Guild): Promise<GuildBan[]> {
    const known = this.#known(guild);
    known.whole ??= fetchAll(guild).catch((error: unknown) => {
      known.whole = undefined;
      throw error;
    });
    await known.whole;
    return [...guild.bans.cache.values()];
  }

  async has(guild: Guild, id: string): Promise<boolean> {
    if (guild.bans.cache.has(id)) return true;
    const known = this.#known(guild);
    if (guild.members.cache.has(id) || known.asked.has(id)) return false;
    if (known.whole) await known.whole;
    else if (known.asked.size >= MOST_SINGLES) await this.all(guild);
    else {
      await guild.bans.fetch(id).catch((error: unknown) => {
        const unknown = [RESTJSONErrorCodes.UnknownBan, RESTJSONErrorCodes.UnknownUser];
        if (!(error instanceof DiscordAPIError && unknown.includes(Number(error.code))))
          throw error;
      });
      known.asked.add(id);
    }
    return guild.bans.cache.has(id);
  }

  #known({ id }: Guild): Known {
    const known = this.#servers.get(id) ?? { asked: new Set() };
    this.#servers.set(id, known);
    return known;
  }
}

async function fetchAll(guild: Guild): Promise<void> {
  let after: string | undefined;
  do {
    const page = await guild.bans.fetch({ limit: PAGE, after });
    after = page.size === PAGE ? page.lastKey() : undefined;
  } while (after);
}
