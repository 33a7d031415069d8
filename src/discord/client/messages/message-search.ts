import {
  type APIMessage,
  type APIThreadChannel,
  type Guild,
  type RESTGetAPIGuildMessagesSearchResult,
  Routes,
} from 'discord.js';
import { explainFailure } from '../failures.js';

export const SEARCH_PAGE = 25;

/** Discord's own filters, each with the values of which one must hold. */
type Filters = Record<string, readonly string[]>;

/** One search in Discord's index of a server's messages, read page by page from the newest. */
export class MessageSearch {
  /** How many messages match in all, roughly. Known after the first page. */
  total = 0;
  isAtEnd = false;
  #offset = 0;

  constructor(
    private readonly guild: Guild,
    private readonly filters: Filters,
    private readonly floor: bigint,
    /** All that is still unread is older than this. */
    public ceiling: bigint,
  ) {}

  /** Resolves to undefined if the index is not whole, or Discord does not answer. */
  async next(): Promise<{ messages: APIMessage[]; threads: APIThreadChannel[] } | undefined> {
    const answer = await this.#ask();
    if (!answer || !('messages' in answer) || answer.doing_deep_historical_index) return undefined;
    const messages = answer.messages.flat();
    this.total ||= answer.total_results;
    // Discord drops from a page what it cannot find any more, so a short page need not be the last.
    this.isAtEnd =
      messages.length < SEARCH_PAGE && answer.total_results <= this.#offset + SEARCH_PAGE;
    const oldest = messages.at(-1);
    if (oldest) this.ceiling = BigInt(oldest.id);
    this.#offset = oldest ? 0 : this.#offset + SEARCH_PAGE;
    return { messages, threads: answer.threads ?? [] };
  }

  async #ask(): Promise<RESTGetAPIGuildMessagesSearchResult | undefined> {
    const query = new URLSearchParams({ include_nsfw: 'true', max_id: String(this.ceiling) });
    if (this.floor > 0n) query.set('min_id', String(this.floor));
    if (this.#offset > 0) query.set('offset', String(this.#offset));
    for (const [name, values] of Object.entries(this.filters)) {
      for (const value of values) query.append(name, value);
    }
    try {
      const { client, id } = this.guild;
      const answer = await client.rest.get(Routes.guildMessagesSearch(id), { query });
      return answer as RESTGetAPIGuildMessagesSearchResult;
    } catch (error) {
      if (!explainFailure(error)) throw error;
      return undefined;
    }
  }
}
