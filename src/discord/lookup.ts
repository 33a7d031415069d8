import type { GuildBasedChannel, GuildMember, Message, Role } from 'discord.js';
import { Refusal } from '../spell/errors.js';
import { parseLink } from '../spell/scanner.js';
import { code, escapeText, fold, shorten } from '../spell/text.js';
import { inSlices } from '../time/pacing.js';
import { unlessUnknown } from './roster.js';
import type { DiscordScene } from './scene.js';

const PAGE = 100;

export const BARE_ID = /^\d{15,20}$/;

export function isId(text: string): boolean {
  return BARE_ID.test(text) && BigInt(text) < 1n << 63n;
}

export function namesOfMember({ user, nickname }: GuildMember): string[] {
  return [user.username, user.globalName, nickname].filter((name) => typeof name === 'string');
}

export function labelOfMember(member: GuildMember): string {
  return member.nickname ?? member.user.globalName ?? member.user.username ?? member.id;
}

/** The one thing of that name, or undefined for none. Several are refused, with their ids. */
export function sole<T extends GuildMember | Role | GuildBasedChannel>(name: string, found: T[]) {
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

export async function membersNamed({ guild, surroundings }: DiscordScene, name: string) {
  if (name.length <= 32 && !surroundings.rosters.isComplete(guild)) {
    await guild.members.search({ query: name, limit: PAGE });
  }
  const wanted = fold(name);
  const found: GuildMember[] = [];
  await inSlices([...guild.members.cache.values()], (members) => {
    found.push(...members.filter((it) => namesOfMember(it).some((each) => fold(each) === wanted)));
  });
  return found;
}

export function rolesNamed({ guild }: DiscordScene, name: string): Role[] {
  const wanted = [fold(name), fold(name.replace(/^@?/, '@')), fold(name.replace(/^@/, ''))];
  return [...guild.roles.cache.filter((role) => wanted.includes(fold(role.name))).values()];
}

export function channelsNamed({ guild, caster }: DiscordScene, name: string): GuildBasedChannel[] {
  const wanted = fold(name.replace(/^#/, ''));
  const found = guild.channels.cache.filter(
    (it) => fold(it.name) === wanted && caster.sees(it.id, false),
  );
  return [...found.values()];
}

/** A channel of this server. Archived threads are not cached, so an unknown id is asked about. */
export async function channelById({ guild }: Pick<DiscordScene, 'guild'>, id: string) {
  const cached = guild.client.channels.cache.get(id);
  const channel =
    cached ??
    (isId(id)
      ? await guild.client.channels.fetch(id, { allowUnknownGuild: true }).catch(unlessUnknown)
      : null);
  return channel && !channel.isDMBased() && channel.guildId === guild.id ? channel : undefined;
}

/** A hidden channel is as unknown as one that does not exist. */
export async function visibleChannel(scene: DiscordScene, id: string) {
  const channel = await channelById(scene, id);
  return channel && scene.caster.sees(id, false) ? channel : undefined;
}

/** The channel and message of a link, which must be into this server. */
export function linkIn(
  { guild }: DiscordScene,
  text: string,
): [channel?: string, message?: string] {
  const [server, channel, message] = parseLink(text);
  if (server && server !== guild.id) throw new Refusal('That link leads out of this server.');
  return [channel, message];
}

/** Messages by `channel/message`, in that order. Neighbours share a request. */
export async function findMessages(scene: DiscordScene, ids: readonly string[]) {
  const wanted = new Map<string, string[]>();
  for (const [channelId = '', id = ''] of ids.map((each) => each.split('/'))) {
    if (isId(id))
      wanted
        .set(channelId, wanted.get(channelId) ?? [])
        .get(channelId)
        ?.push(id);
  }
  const found = new Map<string, Message<true>>();
  for (const [channelId, messageIds] of wanted) {
    const channel = await channelById(scene, channelId);
    if (!channel?.isTextBased() || !scene.bot.sees(channelId, true)) continue;
    let left = messageIds.map(BigInt).sort((a, b) => (a > b ? -1 : 1));
    for (let [newest] = left; newest !== undefined; [newest] = left) {
      const single = { message: String(newest), force: true, cache: false };
      const many = { before: String(newest + 1n), limit: PAGE, cache: false };
      const page =
        left.length === 1
          ? [await channel.messages.fetch(single).catch(unlessUnknown)].filter(
              (it) => it !== undefined,
            )
          : [...(await channel.messages.fetch(many)).values()];
      for (const message of page) found.set(`${channelId}/${message.id}`, message);
      left = page.length < PAGE ? [] : left.filter((id) => page.every((it) => id < BigInt(it.id)));
    }
  }
  return ids.flatMap((id) => found.get(id) ?? []);
}

/** A message that the caster may read. */
export async function readableMessage(scene: DiscordScene, channelId: string, id: string) {
  const isReadable = (await channelById(scene, channelId)) && scene.caster.sees(channelId, true);
  return isReadable ? (await findMessages(scene, [`${channelId}/${id}`]))[0] : undefined;
}
