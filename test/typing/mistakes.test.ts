import { afterAll, beforeAll, expect, it } from 'vitest';
import { isMistake, openInn } from './inn.js';

let inn: Awaited<ReturnType<typeof openInn>>;
beforeAll(async () => {
  inn = await openInn();
});
afterAll(() => inn.close());

it.each([
  // The wrong order
  ['members count bots', 'members bots count'],
  ['bots count', 'members bots count'],
  ['not bots count', 'members not bots count'],
  ['members bots count members humans count', 'members bots count then members humans count'],
  ['members count then', 'members count'],
  ['timeout 10m @x', 'timeout for:10m @x'],
  ['messages not in:#art count', 'messages everywhere not in:#art count'],
  // Colons, quotes and units
  ['members joined 10m count', 'members joined:10m count'],
  ['members role Artist', 'members role:Artist'],
  ['members joined=10m count', 'members joined:10m count'],
  ['members joined:10 count', 'members joined:10m count'],
  ['members joined:10 minutes count', 'members joined:"10 minutes" count'],
  ['messages contains:free nitro count', 'messages contains:"free nitro" count'],
  ['messages contains free nitro count', 'messages contains:"free nitro" count'],
  ['messages contains:"free nitro count', 'messages contains:"free nitro" count'],
  ['messages 50 delete', 'messages last:50 delete'],
  ['@x timeout 10m', '@x timeout for:10m'],
  ['@x ban spam', '@x ban reason:spam'],
  ['ban @x reason:posting scams', 'ban @x reason:"posting scams"'],
  // Flags and punctuation
  ['members --bots count', 'members bots count'],
  ['purge 20 —preview', 'purge 20 preview'],
  ['kick @x --yes', 'kick @x yes'],
  ['ban @x --dry-run', 'ban @x preview'],
  ['members !bots count', 'members not bots count'],
  ['members bots, boosting count', 'members bots or boosting count'],
  // Spelling, and English
  ['member joined 10m kick', 'members joined:10m kick'],
  ['kcik @x', 'kick @x'],
  ['members no avatar count', 'members no-avatar count'],
  ['messages has:links count', 'messages has:link count'],
  ['list all members', 'list members'],
  ['members who joined 10m ago', 'members joined:10m'],
  ['ban milo', 'ban @milo'],
  // The commands of other bots
  ['mute @x 10m', 'timeout @x 10m'],
  ['clear 5', 'delete 5'],
  ['userinfo @x', 'show @x'],
  ['role @x @Artist', '@x @Artist grant'],
  ['purge @x', 'purge 10 @x'],
  ['purge 20 images', 'purge 20 has:image'],
  ['purge 20 nitro', 'purge 20 contains:nitro'],
  ['role add @x Artist', '@x grant:Artist'],
  ['role remove @x Artist', 'revoke @x Artist'],
  ['@x nickname reset', '@x unrename'],
  ['@x mute in:#art for:30m', '@x silence:#art for:30m'],
  ['mute @x in:#art for:30m', 'silence:#art @x for:30m'],
  ['nick @x reset', 'unrename @x'],
  ['@x mute for:30m', '@x timeout for:30m'],
  ['mute @x 10', 'timeout @x 10m'],
  ['mute @x spamming', 'timeout @x spamming'],
  ['members bots give role:Artist', 'members bots grant:Artist'],
  ['members role:Artist export csv', 'members role:Artist export as:csv'],
  ['members role:Artist csv', 'members role:Artist export as:csv'],
  ['@x role:Artist for:3d', '@x grant:Artist for:3d'],
  // The wrong kind
  ['members has:link count', 'messages has:link count'],
  ['members within:1h count', 'members joined:1h count'],
  ['messages from:@x count', 'messages by:@x count'],
  ['messages has:link ban', 'messages has:link authors ban'],
  ['messages @x delete', 'messages by:@x delete'],
  ['members @Artist count', 'members role:@Artist count'],
  ['members @x timeout', '@x timeout'],
  // Names, counts and durations aim the action
  ['wards delete links', 'wards name:links delete'],
  ['schedules delete 2', 'schedules name:2 delete'],
  ['messages delete 5', 'messages last:5 delete'],
  ['members random 3', 'members random:3'],
  ['messages delete 1h', 'messages within:1h delete'],
  ['messages delete links', 'messages links delete'],
  ['messages delete milo', 'messages by:@x delete'],
  ['messages delete @x', 'messages by:@x delete'],
  ['members ban @x', '@x ban'],
  ['members kick milo', '@x kick'],
  ['roles delete Artist', '@Artist delete'],
  ['channels delete art', '#art delete'],
  ['members bots, boosting kick', 'members bots boosting kick'],
  ['timout @x 10m', 'timeout @x 10m'],
  // Questions
  ['warns @x', 'warnings on:@x'],
  ['kicks', 'changes did:kick'],
  ['mutes @x', 'changes did:silence,timeout on:@x'],
  ['kicked @x', 'changes did:kick on:@x'],
  ['timeouts @x', 'changes did:timeout on:@x'],
  // Text that may have been meant to hold the action back
  ['ban @x @y preview please', 'ban @x @y please preview'],
  ['ban @x spam preview yes', 'ban @x spam yes preview'],
  ['ban @x spam preveiw', 'ban @x spam preview'],
  ['ban @x preveiw for:1d', 'ban @x for:1d preview'],
  ['ban @x spam (preview)', 'ban @x spam preview'],
  ['ban @x fro:1d', 'ban @x for:1d'],
  ['ban @x for=1d', 'ban @x for:1d'],
  ['timeout @x 5', 'timeout @x 5m'],
  ['members bots kick reason: preview', 'members bots kick preview'],
  ['lock 10m #art', 'lock #art 10m'],
  ['lock off-topic', 'lock #off-topic'],
  ['lock all', 'lock channels'],
  ['lock text', 'lock channels text'],
])('changes nothing for !%s, and offers !%s, which works', async (mistake, meant) => {
  const before = inn.snapshot();
  const answer = await inn.say(`!${mistake}`);
  const offered = /^Try `(.*)`$/m.exec(answer.text)?.[1] ?? answer.text;
  expect(offered).toBe(`!${meant.replace('@x', '@milo').replace('@y', '@femi')}`);
  const tried = await inn.owner.say(offered.endsWith('preview') ? offered : `${offered} preview`);
  expect(tried.text).toContain('**Preview.**');
  expect(inn.snapshot()).toEqual(before);
});

it.each([
  ['@x timeout in:#art', '`in` narrows things down'],
  ['unban spamlord', '`!bans name:bob unban preview`'],
  ['members joined-before:7d', '`not joined:7d`'],
])('offers no spell of another meaning for !%s, but says %s', async (mistake, advice) => {
  const { text } = await inn.say(`!${mistake}`);
  expect(text).toContain(advice);
  expect(text).not.toContain('Try `');
});

it('offers nothing that acts where the meaning is in doubt', async () => {
  const doubtful = `ban @x 200y spam; members ban 5; members ban 10m; members ban spam; casts undo 12
    #art delete 5; here delete spam; here lock milo;  warnings delete 3; bans unban bob; @x ban femi
    kick milo femi; mute @x 10 spam; mute @x spam 10m; mute @x off; uban @x; band @x; undelete 5
    kick? @x; members with timeout; members list timeout; remove timeout @x; ban everyone
    message delete; messages ban; messages older:7 delete; members not joined:7 kick
    members !bot kick; messages unpinned delete; wards idle:1d delete; idle:1d delete
    @x ban for:; messages not in:#art delete; members kicked; messages pins; ritual
    warnings on:@x delete 1; bans unban "bob"; members ban reason:spam 5`;
  for (const mistake of doubtful.split(/\s*[;\n]\s*/)) {
    const { text } = await inn.say(`!${mistake}`);
    expect.soft(text, mistake).toMatch(/^> /);
    const offered = /^(?:Try|For example:) `(.*)`$/m.exec(text)?.[1];
    if (!offered || offered.endsWith(' preview')) continue;
    const { text: outline } = await inn.say(`!explain ${offered}`);
    expect.soft(outline, `${mistake}: ${offered}`).toMatch(/`(list|count)`/);
  }
  expect((await inn.say('!ban @x 200y spam')).text).toContain('100 years');
  expect((await inn.say('!later 1h kcik @x')).text).toContain('In its place, write `kick @milo`');
  expect((await inn.say('!bans @x')).text).toContain(`Try \`!bans id:${inn.x.id}\``);
});

it('shows a name only where it means the same member', async () => {
  const { guild, settle, say } = inn;
  const spaced = guild.member('ada', { nick: 'Ada King' });
  const twin = guild.member('milo2', { nick: 'femi' });
  const odd = guild.member('artist', { nick: '`@everyone`' });
  await settle();
  const hint = async (text: string) => /^Try `!(.*)`$/m.exec((await say(text)).text)?.[1];
  expect(await hint(`!kcik ${spaced} ${twin} ${odd}`)).toBe(`kick @"Ada King" @milo2 ${odd.id}`);
  expect(await hint(`!warns ${spaced}`)).toBe('warnings on:"@Ada King"');
  expect(await hint(`!sya #art hello ${spaced}`)).toBe(`say #art hello ${spaced}`);
});

it('quotes the spell, marks the word and says why', async () => {
  expect((await inn.say('!members joined 10m count')).text.split('\n').slice(0, 2)).toEqual([
    '> !members __**joined**__ 10m count',
    expect.stringContaining('`joined` needs a value after a colon'),
  ]);
});

it.each(['!', '!!!', '! ', '!?', '!ping', '!play a song', '!rank', '!skip', '!stats', '!roll 20'])(
  'stays silent for "%s"',
  async (text) => {
    expect((await inn.say(text)).silent).toBe(true);
  },
);

it('stays silent for bots and webhooks', async () => {
  expect((await inn.guild.member('Jukebox').say('!me count')).silent).toBe(true);
  expect((await inn.mod.say('!me count', { webhook: true })).silent).toBe(true);
});

it('answers any first word after a mention of the bot', async () => {
  expect(isMistake(await inn.say(`<@${inn.bot.client.user?.id}> play`))).toBe(true);
});

it('casts a refused spell once it is edited, and only once', async () => {
  const { mod } = inn;
  const { to: spell } = await mod.say('!me cuont');
  expect(isMistake(await mod.edit(spell, '!me conut'))).toBe(true);
  expect((await mod.edit(spell, '!me count')).text).toBe('1 member');
  expect((await mod.edit(spell, '!members count')).silent).toBe(true);
});

it('casts nothing when ordinary talk is edited into a spell', async () => {
  const { to: talk } = await inn.mod.say('hello');
  expect((await inn.mod.edit(talk, '!me count')).silent).toBe(true);
});
