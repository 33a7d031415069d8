import {
  type Guild,
  type GuildBasedChannel,
  type GuildMember,
  type NonThreadGuildBasedChannel,
  OverwriteType,
  type Role,
  Routes,
  type Webhook,
} from 'discord.js';
import type {
  OutsideAction,
  Overwrite,
  Remains,
  Wording,
} from '../../bot/model/journal/outside.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { code } from '../../spell/syntax/text.js';
import type { ActionBody, ActionTraits } from '../../spell/words/action-spec.js';
import type { ActionCall } from '../../spell/words/call.js';
import type { Context, Json } from '../../spell/words/context.js';
import { Definition, type Spec } from '../../spell/words/definition.js';
import { defineKind, type Kind, type KindSpec } from '../../spell/words/kind.js';
import type { Permission } from '../../spell/words/needs.js';
import { unlessUnknown } from '../client/members/member-lists.js';
import { channelById } from '../server/lookup.js';
import { findMembers, holds } from '../words/tome-helpers.js';
import { objectionToBits, objectionToOverwrite } from './powers.js';
import { overwriteOf } from './remains.js';
import { objectionToChannel, remakeChannel } from './remake-channel.js';
import { objectionToRole, remakeRole } from './remake-role.js';
import { readSetting, SETTINGS, type Setting, sentValue } from './settings.js';
import { sendOverwrite } from './successors.js';

type Body<Item> = ActionTraits & ActionBody<Item, ActionCall<string>, Json> & { value?: 'text' };

const WORDINGS: Readonly<Record<string, Wording>> = {
  create: { would: 'remove', did: 'Removed' },
  delete: { would: 'bring back', did: 'Brought back' },
};

/** A kind that only these actions know, under the name that their reports use. */
function kindOf<Item extends { id: string }>(name: string, spec: Omit<KindSpec<Item>, 'id'>) {
  return defineKind<Item>(name, { id: ({ id }) => id, ...spec });
}

function action<Item>(
  word: string,
  kind: Kind<Item>,
  permission: Permission,
  body: Body<Item>,
): OutsideAction {
  const spec = { ...body, permission } as Spec;
  const details = {
    tome: 'changes',
    kinds: [kind.name],
    spec,
    about: {},
    needs: {},
    declaredAt: undefined,
  };
  const definition = new Definition(word, 'action', () => {}, undefined, details);
  return { definition, kind, wording: WORDINGS[word] };
}

const roles = kindOf<Role>('roles', {
  find: (ids, { guild }) => ids.flatMap((id) => guild.roles.cache.get(id) ?? []),
});

const [channels, threads] = ['channels', 'threads'].map((name) =>
  kindOf<GuildBasedChannel>(name, { channel: ({ id }) => id, find: findChannels }),
) as [Kind<GuildBasedChannel>, Kind<GuildBasedChannel>];

const servers = kindOf<Guild>('servers', { find: (_, { guild }) => [guild] });

const bots = kindOf<GuildMember>('members', { find: (ids, call) => findMembers(call, ids) });

const webhooks = kindOf<Webhook>('webhooks', {
  channel: ({ channelId }) => channelId,
  async find(ids, call) {
    if (!holds(call, 'bot', 'ManageWebhooks')) throw new Refusal('I need Manage Webhooks.');
    const all = await call.guild.fetchWebhooks();
    return ids.flatMap((id) => all.get(id) ?? []);
  },
});

interface Slot {
  readonly id: string;
  readonly channel: NonThreadGuildBasedChannel;
  readonly holderId: string;
}

const overwrites = kindOf<Slot>('overwrites', {
  channel: ({ channel }) => channel.id,
  find: (ids, { guild }) =>
    ids.flatMap((id) => {
      const [channelId = '', holderId = ''] = id.split('/');
      const channel = guild.channels.cache.get(channelId);
      return channel && !channel.isThread() ? { id, channel, holderId } : [];
    }),
});

/** What is deleted is known only by its id. */
const gone = (name: string) =>
  kindOf<{ id: string }>(name, { find: (ids) => ids.map((id) => ({ id })) });

async function findChannels(ids: readonly string[], call: Context): Promise<GuildBasedChannel[]> {
  const found = [];
  for (const id of ids) found.push(await channelById(call, id));
  return found.filter((channel) => channel !== undefined);
}

/** Sets the one setting that its value names. */
function edit<Item extends object>(
  kind: Kind<Item>,
  permission: Permission,
  routeOf: (item: Item) => `/${string}`,
): OutsideAction {
  const settingOf = (field: string) =>
    SETTINGS[kind.name]?.find((it) => it.field === field) as Setting;
  const read = (item: Item, { value }: { value: string }) => readSetting(item, settingOf(value));
  return action('edit', kind, permission, {
    value: 'text',
    read,
    obstacle(item, state, call) {
      if (call.value !== 'permissions') return undefined;
      const given = BigInt(String(state)) & ~BigInt(String(read(item, call)));
      return objectionToBits(call, given, given);
    },
    write(item, state, { value, client, auditReason: reason }) {
      const body = { [settingOf(value).key]: sentValue(value, state) };
      return client.rest.patch(routeOf(item), { body, reason });
    },
  });
}

/** Removes what was added. A rule that withholds the typed word holds here too. */
function create<Item>(
  kind: Kind<Item>,
  permission: Permission,
  typed: string,
  remove: (item: Item, reason: string) => unknown,
  objection?: (item: Item, call: Context) => string | false | undefined,
): OutsideAction {
  return action('create', kind, permission, {
    repeatable: true,
    obstacle: (item, _, call) =>
      call.withholds(typed) ? `a rule keeps ${code(typed)} from you` : objection?.(item, call),
    reverse: (item, _, { auditReason }) => remove(item, auditReason),
  });
}

function warnOfMessages(_: unknown, { note }: Context): undefined {
  note('A channel that is removed takes its messages with it.');
}

function readOverwrite({ channel, holderId }: Slot): Overwrite | null {
  const overwrite = channel.permissionOverwrites.cache.get(holderId);
  return overwrite ? overwriteOf(overwrite) : null;
}

const remainsIn = (state: Json) => state as unknown as Remains;

/** The actions under which the record keeps what was done to roles, channels and the server by hand. */
export const OUTSIDE_ACTIONS: readonly OutsideAction[] = [
  edit(roles, 'ManageRoles', ({ guild, id }) => Routes.guildRole(guild.id, id)),
  edit(channels, 'ManageChannels', ({ id }) => Routes.channel(id)),
  edit(threads, 'ManageThreads', ({ id }) => Routes.channel(id)),
  edit(servers, 'ManageGuild', ({ id }) => Routes.guild(id)),
  action('edit', overwrites, 'ManageRoles', {
    read: readOverwrite,
    obstacle(slot, state, call) {
      const isRole = (state as Overwrite | null)?.[2] === OverwriteType.Role;
      if (isRole && !call.guild.roles.cache.has(slot.holderId)) return 'its role is gone';
      return objectionToOverwrite(call, state, readOverwrite(slot), slot.channel);
    },
    write: ({ channel, holderId }, state, call) =>
      sendOverwrite(call, channel.id, holderId, state as Overwrite | null),
  }),
  create(
    roles,
    'ManageRoles',
    'delete',
    (role, reason) => role.delete(reason),
    (role) => role.managed && 'it goes with its bot',
  ),
  create(channels, 'ManageChannels', 'delete', (it, reason) => it.delete(reason), warnOfMessages),
  create(threads, 'ManageThreads', 'delete', (it, reason) => it.delete(reason), warnOfMessages),
  create(webhooks, 'ManageWebhooks', 'delete', (webhook, reason) =>
    webhook.client.rest.delete(Routes.webhook(webhook.id), { reason }).catch(unlessUnknown),
  ),
  create(bots, 'KickMembers', 'kick', (bot, reason) => bot.kick(reason)),
  action('delete', gone('roles'), 'ManageRoles', {
    repeatable: true,
    obstacle: (_, state, call) => objectionToRole(remainsIn(state), call),
    reverse: ({ id }, state, call) => remakeRole(id, remainsIn(state), call),
  }),
  action('delete', gone('channels'), 'ManageChannels', {
    repeatable: true,
    obstacle: ({ id }, state, call) => objectionToChannel(id, remainsIn(state), call),
    reverse: ({ id }, state, call) => remakeChannel(id, remainsIn(state), call),
  }),
];
