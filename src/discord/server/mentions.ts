import { type GuildBasedChannel, Role } from 'discord.js';
import type { Named } from '../../spell/read/spell.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { code, listed, shorten } from '../../spell/syntax/text.js';
import { unlessUnknown } from '../client/members/member-lists.js';
import { isAbsent } from './access.js';
import {
  BARE_ID,
  channelsNamed,
  isId,
  learnThreadsNamed,
  linkIn,
  membersNamed,
  readableMessage,
  rolesNamed,
  sole,
  visibleChannel,
} from './lookup.js';
import { learnThreadMembers } from './thread-members.js';
import type { Viewpoint } from './viewpoint.js';

/** With more unknown ids than this, they are taken for users without asking about each. */
const FEW_STRANGERS = 10;

export function kindOfChannel(channel: GuildBasedChannel | undefined): string {
  return channel?.isThread() ? 'threads' : 'channels';
}

/** What each mention, id or link points at in this server, or why it points at nothing. */
export async function resolveMentions(
  server: Viewpoint,
  mentions: readonly string[],
  kinds: ReadonlySet<string>,
): Promise<(Named | string)[]> {
  if (!server.serverId) return mentions.map(() => 'Mentions work only in a server.');
  const { guild, surroundings } = server;
  const isOpen = (id: string) =>
    isId(id) && !guild.roles.cache.has(id) && !guild.channels.cache.has(id);
  const strangers = (await surroundings.memberLists.find(guild, mentions.filter(isOpen))).filter(
    isAbsent,
  );
  const mayBe = (kind: string) => kinds.size === 0 || kinds.has(kind);

  const results: (Named | string)[] = [];
  for (const text of mentions) {
    try {
      const askAbout = strangers.length <= FEW_STRANGERS || !mayBe('members');
      const named = BARE_ID.test(text)
        ? await byId(server, text, mayBe, askAbout)
        : await byMark(server, text);
      results.push(named ?? `I find nothing like ${code(shorten(text, 90))} in this server.`);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      results.push(error.message);
    }
  }
  return results;
}

function namedChannel(channel: GuildBasedChannel | undefined): Named | undefined {
  return channel && { kind: kindOfChannel(channel), id: channel.id };
}

async function byMark(server: Viewpoint, text: string): Promise<Named | undefined> {
  const [, mark, id = ''] = /^<(@&|@!?|#)(\d+)>$/.exec(text) ?? [];
  if (mark && !isId(id)) return undefined;
  if (mark === '#') return namedChannel(await visibleChannel(server, id));
  if (mark === '@&') return server.guild.roles.cache.has(id) ? { kind: 'roles', id } : undefined;
  if (mark) return { kind: 'members', id };
  if (text.startsWith('#')) {
    await learnThreadsNamed(server, text);
    return namedChannel(sole(text, channelsNamed(server, text)));
  }
  if (text.startsWith('@')) {
    const members = text === '@everyone' ? [] : await membersNamed(server, text.slice(1));
    const found = sole(text, [...members, ...rolesNamed(server, text)]);
    return found && { kind: found instanceof Role ? 'roles' : 'members', id: found.id };
  }
  const [channelId = '', messageId] = linkIn(server, text);
  const channel = await visibleChannel(server, channelId);
  return channel && messageId
    ? { kind: 'messages', id: `${channelId}/${messageId}` }
    : namedChannel(channel);
}

/** A thread has the id of the message that it began with. That lies in its parent, or in a post. */
function homeOfStarter(channel: GuildBasedChannel | undefined): string | null {
  if (!channel?.isThread()) return null;
  return channel.parent?.isThreadOnly() ? channel.id : channel.parentId;
}

async function byId(
  server: Viewpoint,
  id: string,
  mayBe: (kind: string) => boolean,
  askAbout: boolean,
): Promise<Named | undefined> {
  if (!isId(id)) return undefined;
  const { guild, channelId } = server;
  const cached = guild.channels.cache.get(id);
  await learnThreadMembers(cached, server.caster.id);
  const fits: Named[] = [];
  if (guild.members.cache.has(id)) fits.push({ kind: 'members', id });
  if (guild.roles.cache.has(id)) fits.push({ kind: 'roles', id });
  if (cached && server.caster.sees(id, false)) fits.push({ kind: kindOfChannel(cached), id });

  const where = fits.length === 0 && askAbout ? channelId : homeOfStarter(cached);
  if (where && mayBe('messages') && (await readableMessage(server, where, id))) {
    fits.push({ kind: 'messages', id: `${where}/${id}` });
  }
  if (fits.length > 1) {
    const both = fits.map((fit) => fit.kind);
    throw new Refusal(`That id fits ${listed(both, 'and')}. Use a mention or a link.`);
  }
  if (fits.length > 0 || cached) return fits[0];
  const isUser = !askAbout || (await guild.client.users.fetch(id).catch(unlessUnknown));
  if (isUser) return { kind: 'members', id };
  return mayBe('threads') ? namedChannel(await visibleChannel(server, id)) : undefined;
}
