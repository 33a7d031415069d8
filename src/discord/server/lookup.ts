import type {
  Guild,
  GuildBasedChannel,
  GuildMember,
  GuildTextBasedChannel,
  Message,
  Role,
} from 'discord.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { parseLink } from '../../spell/syntax/scanner.js';
import { code, escapeText, fold, shorten } from '../../spell/syntax/text.js';
import { inSlices } from '../../time/pacing.js';
import { unlessUnknown } from '../client/members/member-lists.js';
import { isAbsent, isObfuscated } from './access.js';
import { learnThreadMembers } from './thread-members.js';
import type { Viewpoint } from './viewpoint.js';

const PAGE = 100;
const MOST_HITS = 1000;
const MOST_NAMESAKES = 10;
/** Twice what Discord allows, as folding can lengthen a name. */
const LONGEST_NAME = 64;

export const BARE_ID = /^\d{15,20}$/;

export function isId(text: string): boolean {
  return BARE_ID.test(text) && BigInt(text) < 1n << 63n;
}

function namesOfMember({ user, nickname }: GuildMember): string[] {
  return [user.username, user.globalName, nickname].filter((name) => typeof name === 'string');
}

export function labelOfMember(member: GuildMember): string {
  return member.nickname ?? member.user.globalName ?? member.user.username ?? member.id;
}

/** The one thing of that name, or undefined for none. Several are refused, with their ids. */
export function sole<T extends GuildMember | Role | GuildBasedChannel>(
  name: string,
  found: T[],
): T | undefined {
  if (found.length <= 1) return found[0];
  const candidates = found.slice(0, 6).map((it) => {
    const label = 'user' in it ? it.user.username : it.name;
    return `${escapeText(label)} (${it.id})`;
  });
  const more = found.length > 6 ? ` and ${found.length - 6} more` : '';
  throw new Refusal(
    `${code(shorten(name, 60))} is ambiguous: ${candidates.join(', ')}${more}. Use a mention or an id.`,
  );
}

/**
 * Discord's search knows only usernames and nicknames, as they are spelt. For any other name the
 * whole list is needed, or one of two namesakes could pass for the only one.
 */
export async function membersNamed(server: Viewpoint, name: string): Promise<GuildMember[]> {
  const { guild, surroundings } = server;
  const wanted = fold(name);
  if (name === '' || [...wanted].length > LONGEST_NAME) return [];
  if (!surroundings.memberLists.isComplete(guild)) {
    const hits = await guild.members.search({ query: name, limit: MOST_HITS });
    const isHit = ({ user, nickname }: GuildMember) =>
      [user.username, nickname ?? ''].some((it) => fold(it) === wanted);
    if (!hits.some(isHit) && server.hasIntent('GuildMembers'))
      await surroundings.memberLists.all(guild);
  }
  const isNamed = (it: GuildMember) => namesOfMember(it).some((each) => fold(each) === wanted);
  const found: GuildMember[] = [];
  await inSlices([...guild.members.cache.values()], (some) => found.push(...some.filter(isNamed)));
  if (server.hasIntent('GuildMembers')) return found;
  // The cache may hold a name that they have given up, or someone who has left.
  const fresh = await surroundings.memberLists.find(
    guild,
    found.map(({ id }) => id),
  );
  return fresh.filter((it) => !isAbsent(it) && isNamed(it));
}

export function rolesNamed({ guild }: Viewpoint, name: string): Role[] {
  const wanted = [fold(name), fold(name.replace(/^@?/, '@')), fold(name.replace(/^@/, ''))];
  return [...guild.roles.cache.filter((role) => wanted.includes(fold(role.name))).values()];
}

/** Makes sure that `channelsNamed` knows who is in the private threads of that name. */
export async function learnThreadsNamed({ guild, caster }: Viewpoint, name: string): Promise<void> {
  const wanted = fold(name.replace(/^#/, ''));
  const threads = guild.channels.cache.filter((it) => it.isThread() && fold(it.name) === wanted);
  for (const thread of threads.first(MOST_NAMESAKES)) await learnThreadMembers(thread, caster.id);
}

export function channelsNamed({ guild, caster }: Viewpoint, name: string): GuildBasedChannel[] {
  const wanted = fold(name.replace(/^#/, ''));
  const found = guild.channels.cache.filter(
    (it) => fold(it.name) === wanted && !isObfuscated(it) && caster.sees(it.id, false),
  );
  return [...found.values()];
}

/**
 * A channel of this server, ready for asking who sees it. Archived threads are not cached, so an
 * unknown id is asked about.
 */
export async function channelById(
  { guild, caster }: { guild: Guild; caster?: { readonly id: string } },
  id: string,
): Promise<GuildBasedChannel | undefined> {
  if (!isId(id)) return undefined;
  const { channels } = guild.client;
  const channel = channels.cache.get(id) ?? (await channels.fetch(id).catch(unlessUnknown));
  if (!channel || channel.isDMBased() || channel.guildId !== guild.id) return undefined;
  await learnThreadMembers(channel, caster?.id);
  return channel;
}

/** A channel that is known to be hidden from the caster is as one that does not exist. */
export async function visibleChannel(
  server: Viewpoint,
  id: string,
): Promise<GuildBasedChannel | undefined> {
  const channel = await channelById(server, id);
  if (!channel || server.caster.lacks(['ViewChannel'], id).length === 0) return channel;
  if (isObfuscated(channel)) throw new Refusal(`I need View Channel in ${channel}.`);
  return undefined;
}

/** The channel and message of a link, which must be into this server. */
export function linkIn({ guild }: Viewpoint, text: string): [channel?: string, message?: string] {
  const [server, channel, message] = parseLink(text);
  if (server && server !== guild.id) throw new Refusal('That link leads out of this server.');
  return [channel, message];
}

/** Messages by `channel/message`, in that order. */
export async function findMessages(
  server: Viewpoint,
  ids: readonly string[],
): Promise<Message<true>[]> {
  const wanted = new Map<string, Set<bigint>>();
  for (const [channelId = '', id = ''] of ids.map((each) => each.split('/'))) {
    if (isId(id))
      wanted.set(channelId, (wanted.get(channelId) ?? new Set<bigint>()).add(BigInt(id)));
  }
  const found = new Map<string, Message<true>>();
  for (const [channelId, messageIds] of wanted) {
    const channel = await channelById(server, channelId);
    if (!channel?.isTextBased() || !server.bot.sees(channelId, true)) continue;
    for (const message of await fetchAround(channel, [...messageIds])) {
      found.set(`${channelId}/${message.id}`, message);
    }
  }
  return ids.flatMap((id) => found.get(id) ?? []);
}

/** These messages and some of their neighbours, as those that lie close share a request. */
async function fetchAround({ messages }: GuildTextBasedChannel, ids: readonly bigint[]) {
  const found: Message<true>[] = [];
  let left = ids.toSorted((a, b) => (a > b ? -1 : 1));
  while (left.length > 1) {
    const before = String((left[0] as bigint) + 1n);
    const page = await messages.fetch({ before, limit: PAGE, cache: false });
    found.push(...page.values());
    if (page.size < PAGE) return found;
    left = left.filter((id) => page.every((message) => id < BigInt(message.id)));
  }
  for (const id of left) {
    const single = { message: String(id), force: true, cache: false };
    const message = await messages.fetch(single).catch(unlessUnknown);
    if (message) found.push(message);
  }
  return found;
}

/** A message that the caster may read. */
export async function readableMessage(
  server: Viewpoint,
  channelId: string,
  id: string,
): Promise<Message<true> | undefined> {
  const isReadable = (await channelById(server, channelId)) && server.caster.sees(channelId, true);
  return isReadable ? (await findMessages(server, [`${channelId}/${id}`]))[0] : undefined;
}
