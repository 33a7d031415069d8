import {
  type APIChannel,
  ChannelType,
  type GuildBasedChannel,
  OverwriteType,
  PermissionFlagsBits,
  Routes,
} from 'discord.js';
import type { Remains } from '../../bot/model/journal/outside.js';
import { escapeText } from '../../spell/syntax/text.js';
import type { ActionCall } from '../../spell/words/call.js';
import type { Context } from '../../spell/words/context.js';
import { isObfuscated } from '../server/access.js';
import { holds } from '../words/tome-helpers.js';
import { objectionToOverwrite } from './powers.js';
import { bodyOf } from './settings.js';
import { conclude, makeOnce, overwritesFor, owe, successorOf } from './successors.js';

const VIEW = String(PermissionFlagsBits.ViewChannel);

/** Why the channel cannot be made again. It also says what will be missing. */
export function objectionToChannel(
  id: string,
  remains: Remains,
  call: Context,
): string | undefined {
  const name = escapeText(String(remains.settings.name));
  if (remains.lost) call.note(`The channel ${name} comes back without ${remains.lost}.`);
  if (!remains.overwrites) call.note(`Who could see ${name} is unknown, so it comes back hidden.`);
  if (!remains.children) call.note('Messages, threads, invites and webhooks do not come back.');
  call.note('What is made again has a new id, so old mentions, wards and settings miss it.');
  const overwrites = overwritesFor(call, id, remains);
  if (overwrites.length > 0 && !holds(call, 'caster', 'ManageRoles')) {
    return 'you need Manage Roles for its overwrites';
  }
  return overwrites.map((it) => objectionToOverwrite(call, it.overwrite, null)).find(Boolean);
}

export async function remakeChannel(
  oldId: string,
  remains: Remains,
  call: ActionCall,
): Promise<void> {
  const { guild, client, storage, auditReason: reason } = call;
  const { name, type, position, tags } = remains.settings;
  const overwrites = overwritesFor(call, oldId, remains);
  const isHeld = ({ holderId, overwrite }: (typeof overwrites)[number]) =>
    overwrite[2] === OverwriteType.Member || guild.roles.cache.has(holderId);
  const known = overwrites.filter(isHeld).map(({ holderId, overwrite: [allow, deny, type] }) => ({
    id: holderId,
    type,
    allow,
    deny,
  }));
  const hidden = [
    { id: guild.id, type: OverwriteType.Role, deny: VIEW },
    { id: client.user.id, type: OverwriteType.Member, allow: VIEW },
    { id: call.caster.id, type: OverwriteType.Member, allow: VIEW },
  ];
  const body = {
    name: 'restored',
    ...bodyOf('channels', remains.settings),
    type,
    position,
    parent_id: categoryFor(oldId, remains, call),
    available_tags: tags ?? undefined,
    permission_overwrites: remains.overwrites ? known : hidden,
  };
  // One that is hidden from the bot shows a false name.
  const isNamesake = (it: GuildBasedChannel) =>
    it.type === type && (it.name === name || isObfuscated(it));
  const id = await makeOnce(call, oldId, {
    namesakes: () => [...guild.channels.cache.filter(isNamesake).keys()],
    remove(twinId) {
      const twin = guild.channels.cache.get(twinId);
      return twin && !isObfuscated(twin) ? twin.delete(reason) : undefined;
    },
    async make() {
      const made = await client.rest.post(Routes.guildChannels(guild.id), { body, reason });
      // The cache has it at once, for the channels that are made in it next.
      Reflect.get(client.channels, '_add').call(client.channels, made, guild);
      return (made as APIChannel).id;
    },
  });
  for (const it of overwrites) {
    const wasOwed = it.key.startsWith('owed:');
    if (isHeld(it) && wasOwed) await storage.delete(it.key);
    if (!isHeld(it) && !wasOwed) await owe(call, it.id, it.overwrite);
  }
  await storage.delete(`category:${oldId}`);
  await adoptChildren(id, remains, call);
  await conclude(call, oldId, id, remains);
}

/** A channel whose category was deleted before it had none, but that category has left word. */
function categoryFor(id: string, { settings }: Remains, call: Context): string | undefined {
  const stood = (settings.category as string | null) ?? call.storage.get<string>(`category:${id}`);
  const category = stood ? call.guild.channels.cache.get(successorOf(call, stood)) : undefined;
  return category?.type === ChannelType.GuildCategory ? category.id : undefined;
}

/** Those that somebody has put into another category meanwhile stay there. */
async function adoptChildren(
  id: string,
  { children = [] }: Remains,
  call: ActionCall,
): Promise<void> {
  for (const childId of children.map((it) => successorOf(call, it))) {
    const child = call.guild.channels.cache.get(childId);
    if (!child) await call.storage.set(`category:${childId}`, id);
    if (!child || child.parentId) continue;
    if ((['caster', 'bot'] as const).every((who) => holds(call, who, 'ManageChannels', child))) {
      const options = { body: { parent_id: id }, reason: call.auditReason };
      await call.client.rest.patch(Routes.channel(childId), options);
    } else {
      call.note('Some channels are out of reach, and are not back in their category.');
    }
  }
}
