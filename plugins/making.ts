import { type ActionCall, type Context, escapeText, fold, holds, Refusal, tome } from 'arcana-bot';
import {
  type AnyThreadChannel,
  type CategoryChannel,
  ChannelType,
  PermissionFlagsBits as Flags,
  type GuildBasedChannel,
  GuildChannel,
  type OverwriteData,
  OverwriteType,
} from 'discord.js';
import { unlessGone } from './lib/posts.js';

const LONGEST_NAME = 100;
const MOST_CHANNELS = 500;
const MOST_IN_CATEGORY = 50;
const MOST_ROLES = 250;
const SMALLEST_CROWD = 10;
const PAGE = 100;

/** The filters that describe the new thing, as in `channels voice private create:x`. */
const likeness = ({ options }: { options: object }) =>
  options as { private?: true; voice?: true; forum?: true };

const creating = {
  value: 'text',
  plainText: true,
  done: 'Created',
  harmless: true,
  opposite: 'delete',
  synonyms: ['make', 'new'],
  check({ value, options }: ActionCall<string>) {
    if (options.for) return 'Nothing is deleted unattended, so `create` takes no `for:`.';
    return value.length > LONGEST_NAME && `A name can have at most ${LONGEST_NAME} characters.`;
  },
} as const;

/** Places may have made it longer, and a form may have put line breaks in it. */
const nameOf = ({ value }: { value: string }) =>
  value
    .replace(/\s+/g, ' ')
    .trim()
    .slice(0, LONGEST_NAME)
    .replace(/\p{Cs}/gu, '');

const categoryOf = (site: unknown) =>
  site instanceof GuildChannel && site.type === ChannelType.GuildCategory
    ? (site as CategoryChannel)
    : undefined;

/** Many servers hide everything from @everyone, and open it with a role that most members have. */
function isForAll({ guild }: Context, id: string): boolean {
  const { size } = guild.members.cache;
  const holders = guild.roles.cache.get(id)?.members.size ?? 0;
  return id === guild.id || (size >= SMALLEST_CROWD && holders > size / 2);
}

/** Those whom the category lets in by name or by role, the caster and the bot, and nobody else. */
function privateOverwrites(call: Context, category: CategoryChannel | undefined): OverwriteData[] {
  const { guild, client, caster, offerer } = call;
  // Discord refuses a new channel whose overwrites name a permission that the bot lacks.
  const own = guild.members.me?.permissions;
  const settable = own?.has('Administrator') ? -1n : (own?.bitfield ?? 0n) & ~Flags.ManageRoles;
  const all = new Map<string, { id: string; type: OverwriteType; allow: bigint; deny: bigint }>();
  for (const { id, type, allow, deny } of category?.permissionOverwrites.cache.values() ?? []) {
    const allowed = isForAll(call, id) ? allow.bitfield & ~Flags.ViewChannel : allow.bitfield;
    all.set(id, { id, type, allow: allowed & settable, deny: deny.bitfield & settable });
  }
  const set = (id: string, type: OverwriteType, side: 'allow' | 'deny') => {
    const overwrite = all.get(id) ?? { id, type, allow: 0n, deny: 0n };
    overwrite[side] |= Flags.ViewChannel;
    all.set(id, overwrite);
  };
  set(guild.id, OverwriteType.Role, 'deny');
  set(client.user.id, OverwriteType.Member, 'allow');
  for (const maker of offerer ? [caster, offerer] : [caster])
    if (!maker.permissions.has('Administrator')) set(maker.id, OverwriteType.Member, 'allow');
  return [...all.values()];
}

async function isUsed(channel: GuildBasedChannel): Promise<boolean> {
  if (channel.isVoiceBased() && channel.members.size > 0) return true;
  if ('threads' in channel) {
    // Archived ones are not cached.
    const { cache } = channel.threads;
    if (cache.size > 0 || (await channel.threads.fetchArchived({ limit: 2 })).threads.size > 0)
      return true;
  }
  if (!channel.isTextBased()) return false;
  const messages = await channel.messages.fetch({ limit: PAGE, cache: false });
  return (
    messages.size === PAGE || messages.some(({ author }) => author.id !== channel.client.user.id)
  );
}

async function deleteUnused(id: string, call: Context & { auditReason: string }): Promise<void> {
  const channel = await call.guild.channels.fetch(id).catch(unlessGone);
  if (!channel) return;
  // Without that permission Discord gives an empty history, and no error.
  if (!holds(call, 'bot', 'ReadMessageHistory', channel))
    throw new Refusal('I cannot tell whether it has been used');
  if (await isUsed(channel)) throw new Refusal('it has been used, so only `delete` removes it');
  await channel.delete(call.auditReason);
}

function homeOf(site: GuildBasedChannel): GuildBasedChannel {
  return (site.isThread() && site.parent) || site;
}

function cannotHoldThread(
  home: GuildBasedChannel,
  isPrivate: boolean,
  call: Context,
): string | false {
  if (home.type === ChannelType.GuildCategory)
    return 'a category; use `channels category:NAME create:…`';
  if (!('threads' in home)) return 'that channel has no threads';
  if (isPrivate && home.type !== ChannelType.GuildText)
    return 'only a text channel has private threads';
  const needed = home.isThreadOnly()
    ? 'SendMessages'
    : isPrivate
      ? 'CreatePrivateThreads'
      : 'CreatePublicThreads';
  const name = needed.replace(/\B(?=[A-Z])/g, ' ');
  if (!holds(call, 'bot', needed, home)) return `I need ${name} there`;
  const mayMake =
    holds(call, 'caster', needed, home) || !holds(call, 'caster', 'ManageThreads', home);
  return !mayMake && `you need ${name} there`;
}

/** A forum's post needs a first message. Through an offer its name is a member's text. */
function openingOf(name: string, { offerer, user }: Context): string {
  return offerer ? `${escapeText(name)}\n-# From ${escapeText(user.username)} (${user})` : name;
}

function startThread(home: GuildBasedChannel, call: ActionCall<string>): Promise<AnyThreadChannel> {
  const thread = { name: nameOf(call), reason: call.auditReason };
  if (home.isThreadOnly())
    return home.threads.create({ ...thread, message: { content: openingOf(thread.name, call) } });
  if (home.type === ChannelType.GuildAnnouncement) return home.threads.create(thread);
  if (home.type !== ChannelType.GuildText) throw new Refusal(`${home} has no threads.`);
  if (!likeness(call).private) return home.threads.create(thread);
  return home.threads.create({ ...thread, type: ChannelType.PrivateThread, invitable: false });
}

export default tome('making', { description: 'New channels, threads and roles' }, (t) => {
  t.action('create', {
    ...creating,
    description:
      'Makes a channel. A private one is open to you and to those whom its category names',
    examples: ['channels create:news', 'channels category:Archive create:plans private'],
    kind: 'channels',
    makes: 'channels',
    site: { type: 'server', filter: 'category', like: ['private', 'text', 'voice', 'forum'] },
    permission: 'ManageChannels',
    skip(site, { guild }) {
      if ((categoryOf(site)?.children.cache.size ?? 0) >= MOST_IN_CATEGORY)
        return `a category holds at most ${MOST_IN_CATEGORY} channels`;
      const isFull = guild.channels.cache.filter((it) => !it.isThread()).size >= MOST_CHANNELS;
      return isFull && `a server holds at most ${MOST_CHANNELS} channels`;
    },
    async apply(site, call) {
      const { voice, forum, private: isPrivate } = likeness(call);
      const parent = categoryOf(site);
      const { id } = await call.guild.channels.create({
        name: nameOf(call),
        type: voice
          ? ChannelType.GuildVoice
          : forum
            ? ChannelType.GuildForum
            : ChannelType.GuildText,
        parent,
        permissionOverwrites: isPrivate && privateOverwrites(call, parent),
        reason: call.auditReason,
      });
      return id;
    },
    reverse: (_, id: string, call) => deleteUnused(id, call),
  });

  t.action('create', {
    ...creating,
    description: 'Makes a thread in a channel, or a post in a forum',
    examples: [
      'here create:Plans',
      'threads create:Ticket private then it add:@x then it say:Hello',
    ],
    kind: 'threads',
    makes: 'threads',
    site: { type: 'here', filter: 'in', kinds: ['channels', 'threads'], like: ['private'] },
    permission: 'ManageThreads',
    botPermission: 'none',
    skip: (site, call) => cannotHoldThread(homeOf(site), Boolean(likeness(call).private), call),
    async apply(site, call) {
      const thread = await startThread(homeOf(site), call);
      // Whoever made it must be able to go on in it.
      for (const [who, { id }] of [
        ['bot', call.client.user],
        ['caster', call.offerer ?? call.caster],
      ] as const) {
        if (!likeness(call).private || holds(call, who, 'ManageThreads', homeOf(site))) continue;
        if (who === 'caster') await thread.members.add(id);
        await thread.members.fetch({ member: id });
      }
      return thread.id;
    },
    reverse: (_, id: string, call) => deleteUnused(id, call),
  });

  t.action('create', {
    ...creating,
    description: 'Makes a role with no permissions, below all others',
    examples: ['roles create:Artist then @x grant:it'],
    kind: 'roles',
    makes: 'roles',
    site: { type: 'server', like: ['mentionable'] },
    permission: 'ManageRoles',
    skip(_, call) {
      const { cache } = call.guild.roles;
      // A namesake would make the name ambiguous in every spell.
      if (cache.some(({ name }) => fold(name) === fold(nameOf(call))))
        return 'a role has that name already';
      return cache.size >= MOST_ROLES && `a server holds at most ${MOST_ROLES} roles`;
    },
    async apply(_, call) {
      const { guild, options, auditReason: reason } = call;
      const mentionable = 'mentionable' in options;
      return (
        await guild.roles.create({ name: nameOf(call), permissions: 0n, mentionable, reason })
      ).id;
    },
    async reverse(_, id: string, { guild, auditReason }) {
      const role = guild.roles.cache.get(id);
      if (!role) return;
      const isNamed = guild.channels.cache.some(
        (it) => !it.isThread() && it.permissionOverwrites.cache.has(id),
      );
      // The cache may still show holders whom this very undo has just relieved of it.
      const isInUse =
        isNamed || role.permissions.bitfield || (await guild.roles.fetchMemberCounts()).get(id);
      if (isInUse) throw new Refusal('it has been used, so only `delete` removes it');
      await role.delete(auditReason);
    },
  });
});
