import type { Collection, Guild, GuildMember, Role } from 'discord.js';
import { GatewayDispatchEvents, type GatewayGuildMemberUpdateDispatchData } from 'discord.js';
import { MINUTE } from '../../time/duration.js';
import { rolesDeed } from '../client/own-deeds.js';
import { Recent } from '../client/recent.js';
import { type Feed, REMEMBERED } from './feed.js';
import { eventsTome } from './tome.js';

const LONGEST_REPLAY = 15 * MINUTE;

export function feedComingAndGoing({ client, transport, clock, wards }: Feed): void {
  /** The last thing heard of each member: when they joined, or that they left. */
  const latest = new Recent<string>(REMEMBERED);
  client.on('guildMemberAdd', (member) => {
    const { guild, id, joinedTimestamp } = member;
    // Discord also sends this for members who are in the server already.
    if (clock.now() - (joinedTimestamp ?? 0) > LONGEST_REPLAY) return;
    const join = `${id}:${joinedTimestamp}`;
    const before = latest.get(`${guild.id} ${id}`);
    latest.set(`${guild.id} ${id}`, join);
    // Someone may leave and be back within one tick of Discord's clock.
    const key = before ? undefined : join;
    if (before !== join)
      wards.fire(guild.id, 'join', {
        subject: member,
        headline: 'Joined the server',
        actorId: id,
        key,
      });
  });
  client.on('guildMemberRemove', (member) => {
    const { guild, id } = member;
    if (latest.get(`${guild.id} ${id}`) === 'left') return;
    latest.set(`${guild.id} ${id}`, 'left');
    if (id === client.user?.id || transport.deeds.take(`leave ${guild.id} ${id}`)) return;
    wards.fire(guild.id, 'leave', { subject: member, headline: 'Left the server' });
  });
  client.on('voiceStateUpdate', (old, { guild, id, member, channelId, channel }) => {
    if (old.channelId === channelId || !member) return;
    if (transport.deeds.take(`voice ${guild.id} ${id}`)) return;
    wards.fire(guild.id, 'voice', {
      subject: member,
      headline: `${!channelId ? 'Left' : old.channelId ? 'Moved in' : 'Joined'} voice`,
      channelId: channelId ?? old.channelId,
      reveals: [old.channelId, channelId].filter((it) => it !== null),
      // Only into a channel does nobody else put them.
      actorId: old.channelId ? undefined : id,
      before: old.channel?.name,
      after: channel?.name,
    });
  });
}

export function feedMemberChanges(feed: Feed): void {
  const { client, wards, memberLists, track } = feed;
  const compared = eventsTome().events.filter((event) => event.comparesMembers);
  // Discord sends only the member as they now are, so a change shows only against the cache.
  const fillCache = (guild: Guild) => {
    const isWanted = compared.some(({ name }) => wards.watches(guild.id, name));
    if (isWanted && client.options.intents.has('GuildMembers')) track(memberLists.all(guild));
  };
  client.once('clientReady', () => {
    for (const guild of client.guilds.cache.values()) if (guild.available) fillCache(guild);
    client.on('guildAvailable', fillCache);
    client.on('guildCreate', fillCache);
  });

  client.on('guildMemberUpdate', (old, member) => {
    if (member.id === client.user?.id) return;
    if (old.partial) return fillCache(member.guild);
    tellOfName(feed, old, member);
    tellOfRoles(feed, old, member);
    if (old.pending && !member.pending)
      wards.fire(member.guild.id, 'verify', {
        subject: member,
        headline: 'Accepted the rules',
        actorId: member.id,
      });
  });

  // discord.js tells of no update in which only the boost has changed. This comes before its cache has it.
  client.ws.on(
    GatewayDispatchEvents.GuildMemberUpdate,
    (data: GatewayGuildMemberUpdateDispatchData) => {
      const member = client.guilds.cache.get(data.guild_id)?.members.cache.get(data.user.id);
      if (!member || member.partial || !member.premiumSince === !data.premium_since) return;
      const headline = `${data.premium_since ? 'Started' : 'Stopped'} boosting`;
      queueMicrotask(() =>
        wards.fire(data.guild_id, 'boost', { subject: member, headline, actorId: member.id }),
      );
    },
  );

  client.on('userUpdate', (old, user) => {
    if (old.partial) return;
    const field = old.username === user.username ? 'displayName' : 'username';
    if (old[field] === user[field]) return;
    for (const guild of client.guilds.cache.values()) {
      const member = guild.members.cache.get(user.id);
      // A display name under a nickname shows nowhere in the server.
      if (!member || (field === 'displayName' && member.nickname)) continue;
      const names = { headline: 'Name changed', before: old[field], after: user[field] };
      wards.fire(guild.id, 'rename', { subject: member, actorId: user.id, ...names });
    }
  });
}

function tellOfName({ wards, transport }: Feed, old: GuildMember, member: GuildMember): void {
  const { guild, id, nickname } = member;
  if (old.nickname === nickname) return;
  if (transport.deeds.take(`nick ${guild.id} ${id} ${nickname ?? ''}`)) return;
  wards.fire(guild.id, 'rename', {
    subject: member,
    headline: 'Nickname changed',
    before: old.displayName,
    after: member.displayName,
  });
}

function tellOfRoles({ wards, transport }: Feed, old: GuildMember, member: GuildMember): void {
  const { guild, id } = member;
  if (!wards.watches(guild.id, 'roles')) return;
  const [before, after] = [old, member].map(({ roles }) =>
    roles.cache.filter((role) => role.id !== guild.id),
  ) as [Collection<string, Role>, Collection<string, Role>];
  const changed = [...before.difference(after).keys()];
  if (changed.length === 0) return;
  if (transport.deeds.take(rolesDeed(guild.id, id, [...after.keys()]))) return;
  const of = changed.filter((role) => !transport.deeds.take(`role ${guild.id} ${id} ${role}`));
  if (of.length === 0) return;
  const names = (roles: typeof before) => roles.map(({ name }) => name).join(', ');
  const news = (verb: string, roles: typeof before) =>
    roles.size > 0 ? `${verb} ${names(roles)}` : [];
  wards.fire(guild.id, 'roles', {
    subject: member,
    headline: [news('Gained', after.subtract(before)), news('Lost', before.subtract(after))]
      .flat()
      .join(' · '),
    of,
    before: names(before),
    after: names(after),
  });
}
