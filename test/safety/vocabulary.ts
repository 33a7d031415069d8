import { tome } from 'arcana-bot';
import { open } from './open.js';

const MEMBERS = {
  ban: 'ban',
  unban: 'unban',
  timeout: 'timeout',
  untimeout: 'untimeout',
  kick: 'kick',
  rename: 'rename:Other',
  unrename: 'unrename',
  grant: 'grant:Guest',
  revoke: 'revoke:Held',
  silence: '$general silence',
  unsilence: '$quiet unsilence',
  move: 'move:Den',
  disconnect: 'disconnect',
  'voice-mute': 'voice-mute',
  'voice-unmute': 'voice-unmute',
  deafen: 'deafen',
  undeafen: 'undeafen',
  warn: 'warn',
  award: 'award:strikes',
  note: 'note:hm',
  dm: 'dm:hello',
  toggle: 'toggle:Guest',
};

/** For each action and kind, a spell that would change something. */
export const SPELLS = {
  ...Object.fromEntries(
    Object.entries(MEMBERS).map(([word, verb]) => [`${word} members`, `$target ${verb}`]),
  ),
  'unban members': '$outlaw unban',
  'unban bans': 'bans unban',
  'delete roles': '$role delete',
  'delete warnings': 'warnings delete',
  'delete invites': 'invites delete',
  'pause-invites servers': 'pause-invites for:1h',
  'resume-invites servers': 'resume-invites',
  'move channels': '$quiet move:Attic',
  'slowmode channels': '$quiet slowmode:30s',
  'lock channels': '$quiet lock',
  'unlock channels': '$closed unlock',
  'say channels': '$quiet say:hello',
  'delete channels': '$quiet delete',
  'slowmode threads': '$post slowmode:30s',
  'archive threads': '$post archive',
  'unarchive threads': '$old unarchive',
  'lock threads': '$post lock',
  'unlock threads': '$old unlock',
  'add-tag threads': '$post add-tag:solved',
  'remove-tag threads': '$post remove-tag:new',
  'say threads': '$post say:hello',
  'delete threads': '$post delete',
  'create channels': 'channels create:x',
  'create threads': 'threads create:x',
  'create roles': 'roles create:x',
  'add channels': '$quiet add:$target',
  'add threads': '$post add:$target',
  'dismiss channels': '$quiet dismiss:$target',
  'dismiss threads': '$post dismiss:$target',
  'edit messages': 'messages contains:plain edit:x',
  'reply messages': 'messages contains:plain reply:hello',
  'delete webhooks': 'webhooks delete',
  'delete messages': 'messages contains:plain delete',
  'pin messages': 'messages contains:plain pin',
  'unpin messages': 'messages contains:rules unpin',
  'react messages': 'messages contains:plain react:🎉',
  'unreact messages': 'messages contains:plain unreact:👍',
  'unreact reacts': 'messages contains:plain reacts unreact',
  'clear-reactions messages': 'messages contains:plain clear-reactions',
  'repost messages': 'messages contains:plain repost:$quiet',
  'open-thread messages': 'messages contains:plain open-thread',
  set: '$quiet set:topic=x',
  'add-to entries': 'add-to scams nitro',
  'delete entries': 'entries delete',
  'delete lists': 'lists delete',
  'delete counters': 'counters delete',
  refine: 'refine reason:x',
  config: 'config bot prefix ?',
  tome: 'tome disable tree-lore',
  allow: 'allow ban $role',
  deny: 'deny ban $role',
  'delete rules': 'rules delete',
  ritual: 'ritual hi = members count',
  'delete rituals': 'rituals delete',
  later: 'later 1h members count',
  at: 'at "friday 17:00" members count',
  every: 'every 1h members count',
  ward: 'ward w on:join this count',
  ...Object.fromEntries(
    ['pause', 'resume', 'delete'].flatMap((word) =>
      ['schedules', 'wards'].map((kind) => [`${word} ${kind}`, `${kind} ${word}`]),
    ),
  ),
  'undo casts': 'undo 1',
  'watch wards': 'wards watch',
  'undo changes': 'changes undo',
  'undo cases': 'cases undo',
  'amend cases': 'cases amend:other',
  'pardon cases': 'cases pardon',
  offer: 'offer hello',
  setup: 'setup',
  'import histories': 'cases import',
  'forget members': '$target forget',
  'spellbook spells': 'spellbook',
  'delete offers': 'offers delete',
};

/** A server in which each of those spells has something to change. */
export async function furnished(options = {}) {
  let actions = [];
  const census = tome('census', (t) => {
    t.type('census', (call) => {
      actions = call.cast.vocabulary.definitions.filter(({ category }) => category === 'action');
      return [];
    });
  });
  const kit = await open({ tomes: [census], ...options });
  const { guild, owner, general } = kit;
  guild.everyone.edit({ permissions: guild.everyone.permissions & ~(1n << 6n) & ~(1n << 35n) });
  const voice = guild.channel('Lounge', { kind: 'voice' });
  const forum = guild.channel('help', { kind: 'forum', tags: ['new', 'solved'] });
  guild.channel('Den', { kind: 'voice' });
  guild.channel('Attic', { kind: 'category' });
  guild.invite('abc');
  owner.post('rules', { pinned: true });
  await owner.react(owner.post('plain'), '👍');
  const names = {
    general,
    target: guild.member('target', { roles: ['Held'], nick: 'T', timeout: '1h', voice }),
    outlaw: guild.ban('outlaw'),
    role: guild.role('Guest'),
    quiet: guild.channel('quiet'),
    closed: guild.channel('closed'),
    post: guild.thread('post', { in: forum, tags: ['new'] }),
    old: guild.thread('old', { archived: true, locked: true }),
  };
  await owner.say(`!${names.closed} lock`);
  await owner.say('!ritual hello = members count');
  await owner.say('!census count');
  const keys = actions
    .filter(({ spec }) => !spec.answer)
    .flatMap(({ word, kinds }) => (kinds.length ? kinds.map((kind) => `${word} ${kind}`) : word));
  const spellOf = (key, others = {}) =>
    `!${SPELLS[key].replace(/\$(\w+)/g, (_, name) => ({ ...names, ...others })[name])}`;
  return Object.assign(kit, { keys, spellOf, voice, names });
}
