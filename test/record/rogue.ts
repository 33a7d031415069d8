// A rogue's hour among honest people's changes, and what the server must be like once it is undone.
// Things are known by the part of their name before a hyphen, which no renaming here changes.
import fc from 'fast-check';
import { MODERATION_PERMISSIONS, namesIn } from '../../src/practice/server/model/permissions.js';

const BITS = ['AttachFiles', 'EmbedLinks', 'ManageMessages'];

const tagOf = ({ name }) => name.split('-')[0];
const toggled = (all, one) => (all.includes(one) ? all.filter((it) => it !== one) : [...all, one]);

/** Each gets somebody's hand, and things picked from those that are there at that moment. */
const BY_HAND = {
  ban: ({ hand, member }) => member && hand.ban(member),
  unban: ({ hand, banned }) => banned && hand.unban(banned),
  rejoin: ({ absent }) => absent?.join(),
  timeout: ({ hand, member, n }) => member && hand.timeOut(member, n % 3 ? `${n + 1}h` : null),
  nickname: ({ hand, member, n }) => member && hand.setNick(member, n % 3 ? `nick${n % 3}` : null),
  holding: ({ hand, member, role }) =>
    member &&
    role &&
    hand[member.roles.includes(role.name) ? 'takeRole' : 'giveRole'](member, role),
  roleSettings: ({ hand, role, n }) =>
    role &&
    hand.editRole(role, {
      name: `${tagOf(role)}-${n % 3}`,
      ...[{ color: n }, { hoist: !role.hoist }, { mentionable: !role.mentionable }][n % 3],
    }),
  permissions: ({ hand, holder, bit }) =>
    holder.permissions !== undefined &&
    hand.editRole(holder, { permissions: toggled(namesIn(holder.permissions), bit) }),
  channelName: ({ hand, channel, n }) =>
    channel && hand.rename(channel, `${tagOf(channel)}-${n % 3}`),
  channelSettings: ({ hand, text, n }) =>
    text &&
    hand.editChannel(
      text,
      [{ topic: `t${n}` }, { slowmode: `${n}s` }, { nsfw: !text.nsfw }][n % 3],
    ),
  overwrite({ hand, channel, holder, bit, n }) {
    const { allow = [], deny = [] } = channel?.overwrites[holder.name] ?? {};
    const [mine, other] = n % 2 ? ['allow', 'deny'] : ['deny', 'allow'];
    const masks = { allow, deny };
    const to = {
      [mine]: toggled(masks[mine], bit),
      [other]: masks[other].filter((it) => it !== bit),
    };
    return channel && hand.overwrite(channel, holder, to);
  },
  noOverwrite: ({ hand, channel, holder }) => channel && hand.overwrite(channel, holder, null),
  newRole: ({ hand, fresh, bit }) =>
    hand.createRole(`role${fresh}`, { permissions: [bit], position: 1 }),
  newChannel: ({ hand, fresh, category, n }) =>
    hand.createChannel(`room${fresh}`, n % 4 ? { category } : { kind: 'category' }),
  deleteRole: ({ hand, role }) => role && hand.delete(role),
  deleteChannel: ({ hand, channel }) => channel && hand.delete(channel),
  webhook: ({ hand, text, fresh }) => text && hand.createWebhook(`hook${fresh}`, { in: text }),
  bot: ({ hand, fresh }) => hand.addBot(`app${fresh}`),
  server: ({ hand, n }) => hand.editServer({ verificationLevel: n % 3 }),
};

const BY_SPELL = {
  castBan: ({ member }) => member && `ban ${member}`,
  castUnban: ({ banned }) => banned && `unban ${banned.id}`,
  castTimeout: ({ member, n }) => member && `timeout ${member} ${n + 1}h`,
  castRename: ({ member, n }) => member && `${member} rename:nick${n % 3}`,
  castToggle: ({ member, role }) => member && role && `${member} toggle:${role}`,
  castSlowmode: ({ text, n }) => text && `${text} slowmode:${n}s`,
  castTopic: ({ text, n }) => text && `${text} set:topic=t${n}`,
  castColor: ({ role, n }) => role && `${role} set:color=#00000${n % 10}`,
  castDeleteRole: ({ role }) => role && `${role} delete`,
  castDeleteChannel: ({ text }) => text && `${text} delete`,
};

const pick = fc.nat(11);
const step = (deeds) =>
  fc.record({
    isRogue: fc.constantFrom(true, true, false),
    deed: fc.constantFrom(...deeds),
    picks: fc.tuple(pick, pick, pick, pick),
  });
const storiesOf = (deeds) => fc.array(step(deeds), { maxLength: 40, size: 'max' });

export const storiesByHand = storiesOf(Object.keys(BY_HAND));
export const stories = storiesOf(Object.keys({ ...BY_HAND, ...BY_HAND, ...BY_SPELL }));

/** Few things of each kind, so that the deeds keep meeting. */
export function arrange(guild) {
  const permissions = [...MODERATION_PERMISSIONS, 'ManageWebhooks'];
  for (const role of [guild.role('Moderator'), guild.botRole]) {
    guild.role(role.name, { permissions: [...namesIn(role.permissions), ...permissions, ...BITS] });
  }
  guild.role('Staff', { permissions: [...permissions, ...BITS], position: 300 });
  for (const name of ['rogue', 'honest']) guild.member(name, { roles: ['Staff'] });
  const roles = [1, 2, 3].map((position) => guild.role(`role${position}`, { position }));
  guild.crowd('folk', 3, (at) => ({ roles: roles.slice(at) }));
  guild.ban('folk4');
  const category = guild.channel('room1', { kind: 'category' });
  guild.overwrite(guild.channel('room2', { category, topic: 'old' }), roles[0], {
    deny: [BITS[0]],
  });
  guild.channel('room3', {
    category,
    visibleTo: [guild.role('Staff'), guild.mod, guild.me, roles[1]],
  });
  guild.channel('room4', { kind: 'voice' });
}

/** One entry for each fact. Its key names the things without which it cannot hold, each after `@`. */
function factsOf({ model, members, bans }) {
  const facts = { verification: model.settings.verification_level };
  const add = (thing, values) => {
    facts[`@${thing}`] = (facts[`@${thing}`] ?? 0) + 1;
    for (const [key, value] of Object.entries(values)) facts[`@${thing} ${key}`] = value;
  };
  const flags = (names, prefix, value = true) =>
    Object.fromEntries(names.map((name) => [prefix + name, value]));
  for (const name of bans) facts[`banned ${name}`] = true;
  for (const { name, nick, timeoutUntil, model } of members) {
    add(name, { nick, timeoutUntil, ...flags(model.roles.map(tagOf), '@') });
  }
  for (const role of model.roles.values()) {
    const { name, color, hoist, mentionable, permissions } = role;
    const below = [...model.roles.values()].filter((other) => role.outranks(other));
    const ranks = flags(below.map(tagOf), 'above @');
    add(tagOf(role), {
      name,
      color,
      hoist,
      mentionable,
      ...ranks,
      ...flags(namesIn(permissions), ''),
    });
  }
  for (const channel of model.channels.values()) {
    const { name, kind, topic, slowmode, nsfw, parent, position } = channel;
    const values = { name, kind, topic, slowmode, nsfw, position };
    if (parent) values[`in @${tagOf(parent)}`] = true;
    for (const [name, { allow, deny }] of Object.entries(channel.overwrites)) {
      const prefix = `for ${name.startsWith('role') ? '@' : ''}${tagOf({ name })} `;
      Object.assign(values, flags(allow, prefix, 'allow'), flags(deny, prefix, 'deny'));
    }
    add(tagOf(channel), values);
  }
  for (const { name, channel } of model.webhooks.values())
    facts[`${name} @${tagOf(channel)}`] = true;
  return Object.fromEntries(Object.entries(facts).filter(([, value]) => value));
}

function thingsFor(guild, [a, b, c, n], fresh) {
  const one = (all, at) => all[at % all.length];
  const named = (all, stem) => [...all].filter(({ name }) => name.startsWith(stem));
  const channels = named(guild.model.channels.values(), 'room');
  const ofKind = (wanted) =>
    one(
      channels.filter(({ kind }) => kind === wanted),
      a,
    );
  const [member, role] = [
    one(named(guild.members, 'folk'), a),
    one(named(guild.model.roles.values(), 'role'), b),
  ];
  return {
    n,
    fresh,
    member,
    role,
    holder: [role, role, guild.everyone, member][c % 4] ?? guild.everyone,
    banned: guild.bans.length > 0 && guild.stranger(one(guild.bans, a)),
    absent: [1, 2, 3, 4]
      .map((at) => guild.stranger(`folk${at}`))
      .find((it) => !it.present && !it.banned),
    channel: one(channels, a),
    text: ofKind('text'),
    category: ofKind('category'),
    bit: one(BITS, c),
  };
}

/** Plays the story, and resolves to a check of the server after the undo. */
export async function play(guild, story) {
  const wanted = factsOf(guild);
  for (const [at, { isRogue, deed, picks }] of story.entries()) {
    const actor = guild.member(isRogue ? 'rogue' : 'honest');
    const things = thingsFor(guild, picks, at + 10);
    const before = factsOf(guild);
    const hadOverwrite = things.channel?.masks.has(things.holder.id);
    await BY_HAND[deed]?.({ ...things, hand: actor.byHand });
    const spell = BY_SPELL[deed]?.(things);
    const answer = spell && (await actor.say(`!${spell}`));
    if (answer?.buttons?.includes('Confirm')) await answer.press('Confirm');
    const after = factsOf(guild);
    for (const key of Object.keys({ ...before, ...after })) {
      // No undo decides who comes and goes, or brings back a deleted channel's webhook.
      const [member] = key.match(/^@folk\d+/) ?? [];
      const hasMoved = member && before[member] !== after[member];
      // Discord keeps the timeout of one who has left.
      if (hasMoved && key.endsWith('timeoutUntil')) continue;
      const isLost = hasMoved || (key.startsWith('hook') && !after[key]);
      if (before[key] !== after[key] && (!isRogue || isLost)) wanted[key] = after[key];
    }
    if (deed === 'noOverwrite' && hadOverwrite && !isRogue) {
      const place = new RegExp(`^@${tagOf(things.channel)} for @?${tagOf(things.holder)} `);
      for (const key in wanted) if (place.test(key)) delete wanted[key];
    }
  }
  for (const key in wanted) if (wanted[`banned ${key.slice(1)}`]) delete wanted[key];
  const holds = ([key, value]) =>
    value && (key.match(/(?<=^| )@\S+/g) ?? []).every((it) => it === '@everyone' || wanted[it]);
  return Object.fromEntries(Object.entries(wanted).filter(holds));
}

/** The facts, less the order of two roles that were never there at the same time. */
export function outcomeOf(guild, wanted) {
  const isOpen = (key) =>
    key.includes(' above ') && !wanted[key] && !wanted[key.split(' ').reverse().join(' ')];
  return Object.fromEntries(Object.entries(factsOf(guild)).filter(([key]) => !isOpen(key)));
}
