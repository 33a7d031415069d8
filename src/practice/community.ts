import { MINUTE, SECOND } from '../time/duration.js';
import type { PracticeGuild } from './kit/guild.js';
import type { MemberOptions } from './kit/options.js';

export const SCAM =
  'Free Nitro for everyone, today only! Claim yours: https://nitro-gift.example/claim';
const RAIDERS = 14;

const ROLE_COLORS = { Admin: 0xf0b232, Moderator: 0x4fc3f7, Regular: 0x57d68d };

const REGULARS: Record<string, MemberOptions> = {
  ada: { roles: ['Admin', 'Verified'], joined: '2y', created: '6y' },
  bruno: { roles: ['Moderator', 'Verified'], joined: '20mo', created: '5y' },
  chiara: { roles: ['Regular', 'Verified', 'Artist'], joined: '14mo', boosting: true },
  dev: { roles: ['Regular', 'Verified'], joined: '11mo', nick: 'Dev the Bold' },
  elif: { roles: ['Regular', 'Verified', 'Artist'], joined: '8mo' },
  femi: { roles: ['Verified'], joined: '5mo' },
  greta: { roles: ['Verified'], joined: '3mo', avatar: false },
  hiro: { roles: ['Verified'], joined: '6w', acceptsDms: false },
  ines: { joined: '9d' },
  jonas: { joined: '2d', created: '3w', pending: true },
  kai: { roles: ['Verified'], joined: '4mo', timeout: '3h' },
  // An honest newcomer, who arrives in the middle of the raid.
  lena: { joined: '3m', created: '4y' },
  giftdrop: { joined: '1d', created: '2d' },
  milo: { roles: ['Verified'], joined: '7mo' },
  Jukebox: { bot: true, joined: '18mo' },
};

const HISTORY: [age: string, channel: string, author: string, text: string][] = [
  ['1y', 'rules', 'ada', 'Be kind, keep to the topic, and post no invites or adverts.'],
  ['4mo', 'old-events', 'bruno', 'That was the last game jam of the year. Thank you all!'],
  ['20d', 'general', 'femi', 'Does anyone here still play the first expansion?'],
  ['20d', 'general', 'dev', 'Every weekend. The soundtrack alone is worth it.'],
  ['6d', 'announcements', 'ada', 'Game night is on Friday, in the Lounge.'],
  ['3d', 'art', 'elif', 'Trying watercolours for the first time. Be gentle.'],
  ['3d', 'art', 'chiara', 'The sky is lovely. What paper is that?'],
  ['2d', 'off-topic', 'kai', 'My server is better, come over: https://discord.gg/elsewhere'],
  ['1d', 'help', 'ines', 'How do I get the Verified role?'],
  ['1d', 'help', 'bruno', 'Read the rules, then ask any moderator.'],
  ['21h', 'staff', 'bruno', 'I timed kai out for a day: the second advert this week.'],
  ['5h', 'general', 'greta', 'Good morning, everyone.'],
  ['4h', 'general', 'hiro', 'The patch notes are out: https://example.com/patch-notes'],
  ['2h', 'off-topic', 'femi', 'My bread finally rose. Fourth attempt.'],
  ['25m', 'general', 'giftdrop', SCAM],
  ['24m', 'art', 'giftdrop', SCAM],
  ['24m', 'help', 'giftdrop', SCAM],
  ['18m', 'general', 'milo', SCAM],
  ['18m', 'off-topic', 'milo', SCAM],
  ['15m', 'general', 'chiara', 'Do not click that link. I think milo has been hacked.'],
  ['2m', 'general', 'lena', 'Hello! Is it always this busy here?'],
  ['1m', 'staff', 'bruno', 'A lot of new accounts are joining at once. Can somebody look?'],
];

/** A small gaming community on a bad day: a scam is going round, and a raid has just begun. */
export function arrangeCommunity(guild: PracticeGuild): void {
  guild.model.name = 'The Lantern Inn';
  arrangePlaces(guild);
  for (const [name, options] of Object.entries(REGULARS)) guild.member(name, options);
  for (const name of ['dev', 'femi']) guild.member(name, { voice: guild.channel('Lounge') });
  arrangeHistory(guild);
  arrangeRaid(guild);
  guild.ban('spamlord', 'Adverts in direct messages');
  guild.invite('lantern', { by: guild.member('ada'), age: '1y', uses: 12 });
  guild.invite('x7Kq2p', { by: guild.member('giftdrop'), age: '20m', uses: RAIDERS });
}

function arrangePlaces(guild: PracticeGuild): void {
  for (const name of ['Verified', 'Artist', 'Regular', 'Game Jam']) guild.role(name);
  guild.role('Admin', { permissions: ['Administrator'], position: 600 });
  for (const [name, color] of Object.entries(ROLE_COLORS)) guild.role(name, { color, hoist: true });
  for (const name of ['rules', 'announcements']) {
    const channel = guild.channel(name, { category: 'Info' });
    guild.overwrite(channel, guild.everyone, { deny: ['SendMessages'] });
    guild.overwrite(channel, guild.botRole, { allow: ['SendMessages'] });
    guild.overwrite(channel, guild.role('Moderator'), { allow: ['SendMessages'] });
  }
  for (const name of ['general', 'art', 'help', 'off-topic', 'old-events']) {
    guild.channel(name, { category: 'Community' });
  }
  guild.channel('Lounge', { kind: 'voice', category: 'Community' });
  for (const name of ['staff', 'mod-log']) {
    const visibleTo = [guild.role('Moderator'), guild.botRole];
    guild.channel(name, { category: 'Backstage', visibleTo });
  }
}

function arrangeHistory(guild: PracticeGuild): void {
  for (const [age, name, author, text] of HISTORY) {
    guild.member(author).post(text, { in: guild.channel(name), age, pinned: name === 'rules' });
  }
  const art = guild.channel('art');
  const sketch = guild.member('chiara').post('A sketch for the new banner.', {
    in: art,
    age: '9h',
    files: { 'banner.png': 'a lantern over a door' },
  });
  for (const name of ['elif', 'dev', 'ada']) sketch.reactions.add('❤️', guild.member(name).user);
  const greta = guild.member('greta');
  const thread = guild.thread('Crash on start', {
    in: guild.channel('help'),
    by: greta,
    age: '5d',
  });
  greta.post('Solved: it was my graphics driver.', { in: thread, age: '4d' });
}

function arrangeRaid(guild: PracticeGuild): void {
  const joined = (index: number) => 4 * MINUTE - index * 15 * SECOND;
  const raiders = guild.crowd('raider', RAIDERS, (index) => ({
    joined: joined(index),
    created: '1d',
    avatar: false,
  }));
  for (const [index, raider] of raiders.entries()) {
    if (index % 3 === 0) raider.post('THIS SERVER IS OURS NOW', { age: joined(index) - SECOND });
  }
}
