import {
  type AnyThreadChannel,
  type GuildTextBasedChannel,
  type Message,
  SnowflakeUtil,
} from 'discord.js';
import { type Use, usesOf } from '../../spell/read/spell.js';
import { timestamp } from '../../spell/syntax/text.js';
import type { Context } from '../../spell/words/context.js';
import { HOUR, MINUTE } from '../../time/duration.js';
import { cacheThread, newMessage } from '../client/internals.js';
import { MessageSearch, SEARCH_PAGE } from '../client/messages/message-search.js';
import { serverOf } from '../server/server-view.js';
import {
  floorOf,
  type HistoryBounds,
  idOf,
  isOpenToCaster,
  newestFirst,
  noteScanLimit,
  readableOf,
  recalled,
  roofOf,
} from './history.js';
import { writerOf } from './writer.js';

const MOST_AUTHORS = 100;
/** Messages may reach the index out of order, so it is never trusted for the last moments. */
const UNSETTLED = MINUTE;
/** The last hour of so few channels is read as quickly as it is searched. */
const FEW_CHANNELS = 3;
/** What a member's own app posted is filed under the app, among all that bots have posted. */
const APPS = { author_type: ['bot', 'webhook'] };
const MOST_APP_PAGES = 8;

export interface SearchBounds extends Omit<HistoryBounds, 'whole'> {
  readonly authorIds: readonly string[];
  /** Whether an archived thread is to be searched too. */
  covers(thread: AnyThreadChannel): boolean;
  /** Whether this built-in word can do without reactions, which the search leaves out. */
  allows(word: string, values: readonly unknown[]): boolean;
}

type Pages = AsyncGenerator<Message<true>[]>;

/**
 * What `history` would give of these members' messages, from Discord's search and the newest
 * messages, which its index may lack. Resolves to undefined where reading is the better way.
 */
export async function searchHistory(
  call: Context,
  channels: readonly GuildTextBasedChannel[],
  bounds: SearchBounds,
): Promise<Pages | undefined> {
  const { guild } = call;
  const floor = floorOf(bounds.after ?? []);
  if (!maySearch(call, bounds) || isQuickToRead(call, channels, floor)) return undefined;

  const everything = new MessageSearch(guild, {}, floor, idOf(call.now - UNSETTLED));
  const [newest] = (await everything.next())?.messages ?? [];
  if (!newest) return undefined;
  const edge = BigInt(newest.id);
  const roof = roofOf(call, bounds.before ?? []) ?? idOf(call.now + MINUTE);
  const ceiling = roof <= edge ? roof : edge + 1n;
  const own = new MessageSearch(guild, { author_id: bounds.authorIds }, floor, ceiling);
  const apps = new MessageSearch(guild, APPS, floor, ceiling);

  const finder = new Finder(call, channels, bounds);
  if (!(await finder.turn(own)) || !(await finder.turn(apps))) return undefined;
  const readsInstead = channels.length + everything.total / 100;
  const isWorse =
    apps.total > MOST_APP_PAGES * SEARCH_PAGE || own.total / SEARCH_PAGE > readsInstead;
  if (isWorse && everything.total <= bounds.most) return undefined;
  await finder.recall(edge, roof);
  return finder.pages(own, apps);
}

/** A ward has what it needs in memory, and must not wait for an index. */
function maySearch(call: Context, { authorIds, allows }: SearchBounds): boolean {
  const { ward, spell, vocabulary } = call.cast;
  const isAllowed = ({ definition, kind, values, parts = [], argParts = {} }: Use) => {
    // A place in a text can name any field.
    const texts = [parts, ...Object.values(argParts)].flat();
    if (texts.some(({ text }) => text.includes('{'))) return false;
    const getsNone = ['type', 'refinement'].includes(definition.category);
    if (getsNone || (kind && kind.name !== 'messages')) return true;
    return vocabulary.tome(definition.tome)?.builtIn && allows(definition.word, values);
  };
  if (ward || !spell || authorIds.length > MOST_AUTHORS) return false;
  return usesOf(spell).every(isAllowed) && serverOf(call).hasIntent('MessageContent');
}

function isQuickToRead(call: Context, channels: readonly GuildTextBasedChannel[], floor: bigint) {
  const active = channels.filter(({ lastMessageId }) => BigInt(lastMessageId ?? 0) > floor);
  const isRecent = floor >= idOf(call.now - HOUR) - 1n;
  return floor >= idOf(call.now - UNSETTLED) - 1n || (isRecent && active.length <= FEW_CHANNELS);
}

/** Gathers the members' messages from several sources, and gives them out newest first. */
class Finder {
  #found: Message<true>[] = [];

  constructor(
    private readonly call: Context,
    private readonly channels: readonly GuildTextBasedChannel[],
    private readonly bounds: SearchBounds,
  ) {}

  /** Takes in the messages between the index's edge and the roof. */
  async recall(edge: bigint, roof: bigint): Promise<void> {
    const { call, bounds } = this;
    const archived = call.guild.channels.cache
      .filter((it) => it.isThread())
      .filter((it) => it.archived && bounds.covers(it));
    const readable = await readableOf(call, [...this.channels, ...archived.values()]);
    if (roof <= edge + 1n) return;
    for await (const page of recalled(call, readable, edge, bounds)) {
      this.#found.push(...page.filter((it) => BigInt(it.id) < roof && this.#isTheirs(it)));
    }
  }

  /** Takes in a search's next page, and resolves to whether there was one to be had. */
  async turn(search: MessageSearch): Promise<boolean> {
    const { call, bounds } = this;
    call.signal.throwIfAborted();
    const page = await search.next();
    for (const thread of page?.threads ?? []) await cacheThread(call.guild, thread);
    for (const data of page?.messages ?? []) {
      const channel = call.guild.channels.cache.get(data.channel_id);
      if (!channel?.isTextBased()) continue;
      const isMeant =
        this.channels.includes(channel) || (channel.isThread() && bounds.covers(channel));
      const message = isMeant && newMessage(call.client, data);
      if (!message || !this.#isTheirs(message) || !(await isOpenToCaster(call, channel))) continue;
      if (!this.#found.some(({ id }) => id === message.id)) this.#found.push(message);
    }
    return page !== undefined;
  }

  async *pages(own: MessageSearch, apps: MessageSearch): Pages {
    const { call, bounds } = this;
    const { meter } = call.cast;
    for (let appPages = 1; ; ) {
      const open = [own, apps].filter(({ isAtEnd }) => !isAtEnd);
      const [next] = open.sort((a, b) => (a.ceiling > b.ceiling ? -1 : 1));
      const isDue = ({ id }: Message) => !next || BigInt(id) >= next.ceiling;
      const due = this.#found.filter(isDue).sort(newestFirst);
      this.#found = this.#found.filter((it) => !isDue(it));
      const room = Math.max(0, bounds.most - meter.scanned);
      meter.scanned += due.length;
      if (due.length > 0) yield due.slice(0, room);
      if (due.length > room) return noteScanLimit(call, bounds.most);
      if (!next) return;
      if (!meter.mayRead) return call.note(`This is not everything: I stopped at ${meter.limit}.`);

      const when = timestamp(SnowflakeUtil.timestampFrom(String(next.ceiling)), 'f');
      if (next === apps && ++appPages > MOST_APP_PAGES) {
        apps.isAtEnd = true;
        call.note(
          `This is not everything, if they posted through an app of their own before ${when}.`,
        );
      } else if (!(await this.turn(next))) {
        return call.note(
          `This is not everything: Discord's search gave nothing from before ${when}.`,
        );
      }
    }
  }

  #isTheirs(message: Message): boolean {
    return this.bounds.authorIds.includes(writerOf(message).id);
  }
}
