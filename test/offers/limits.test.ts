import { describe, expect, it } from 'vitest';
import { open } from './open.js';

it('refuses what an offer may not do, and says why', async () => {
  const { propose, guild, mod, member } = await open();
  guild.role('Red');
  guild.role('High', { position: 450 });
  const refusals = [
    ['role = me grant:$role', '', 'must not choose'],
    ['who = members name:$who kick', '', 'must not choose'],
    ['text = me dm:$text', '', 'must not choose'],
    ['name = here say:hi keep:$name', '', 'must not choose'],
    ['who = later 1m members name:$who kick', '', 'must not choose'],
    ['who = $who timeout for:1m', '', 'I cannot offer'],
    ['= here say:hi keep:"{me.name}"', '', 'could steer'],
    ['= this delete', '', 'must name a role'],
    ['= this delete', '@everyone', 'must name a role'],
    ['= if this has:link then them authors timeout', '', 'must name a role'],
    ['= members id:1 then messages in:#general by:this delete', '', 'must name a role'],
    ['= messages in:#general same:text delete', '', 'must name a role'],
    ['= later 1m this authors kick', '', 'must name a role'],
    ['= here lock', '@Red', 'must name a channel'],
    ['= purge 5', '', 'must name a channel'],
    ['= messages in:here bots delete', '', 'must name a channel'],
    ['= threads create:x', '', 'must name a channel'],
    ['= me grant:High', '', 'ranked at or above'],
    ['= roles name:Red delete', '', 'always asks'],
    ['= allow ban me', '', 'cannot use `allow`'],
    ['= every 1h me warn', '', 'cannot use `every`'],
    ['= wards delete', '', 'cannot use `wards`'],
    ['= entries delete', '', 'cannot use `delete`'],
    ['= cases on:me pardon', '', 'cannot use `cases`'],
    ['= here say:"{casts.spell}"', '', 'cannot use `casts`'],
    ['= undo', '', 'cannot use'],
    ['= later 1m members count', '', 'Name a channel with `to:`'],
    ['= me warn then them list', '', 'must pick its own things'],
    ['= me toggle:Red', 'as:app', 'must use `this`'],
    ['= me toggle:Red', 'max:1d', 'takes no duration'],
    ['= here say:hi notify:@Red', '', 'Mention Everyone'],
  ];
  for (const [at, [definition, terms, why]] of refusals.entries())
    expect((await propose(`r${at} ${definition}`, terms)).text, definition).toContain(why);
  expect((await mod.say('!offers count')).text).toBe('0 offers');
  expect((await member.say('!offer r7')).text).toContain('Manage Server');
  expect((await mod.say('!offer nothing')).text).toContain('no ritual `nothing`');
  expect((await mod.say('!later 1m offer r28')).text).toContain('Only a person');
  expect((await mod.say('!say:hi buttons:r28')).text).toContain('`offer r28` first');
});

it('holds the role, the channel, and the rank of the member too', async () => {
  const { offer, guild, member, holder, mod, staff, posts, advance } = await open();
  const helper = holder('helper', [], 200);
  const [peer, senior] = [holder('peer', [], 250), holder('senior', [], 450)];
  const art = guild.channel('art');
  await offer('hush time = this authors timeout for:$time', '@helpers #general max:1h');
  const hush = async (who, target, place = {}) =>
    (await who.say('!hush 10m', { replyTo: target.post('la', place), ...place })).text;

  expect(await hush(member, helper)).toContain('offered only to');
  expect(await hush(helper, member, { in: art })).toContain('offered only in');
  for (const above of [peer, senior, helper]) {
    expect(await hush(helper, above)).toBe('Nothing was changed.');
    expect(above.timedOut).toBe(false);
  }
  expect(await hush(helper, member)).toBe('Done.');
  expect(member.timedOut).toBe(true);
  expect((await mod.say(`!changes by:${helper} count yes`)).text).toBe('1 change');

  // A button keeps its `this`, which whoever presses it must be able to read.
  await offer('quote = this repost:#art yes');
  await mod.say('!#general say:Quote? buttons:quote', {
    in: staff,
    replyTo: mod.post('fig', { in: staff }),
  });
  const button = guild.general.messages.findLast(({ content }) => content === 'Quote?');
  expect((await helper.look(button).press('quote')).text).toContain('you cannot read it');
  expect(posts(art).join()).not.toContain('fig');
  await mod.look(button).press('quote');
  expect(posts(art).join()).toContain('fig');

  guild.role('Guest');
  await offer('guest = me grant:Guest for:1h');
  await guild.owner.say('!guest');
  expect(guild.owner.roles).toContain('Guest');
  await advance('1h');
  expect(guild.owner.roles).not.toContain('Guest');
});

it('is no way round a deny, a lock or a timeout', async () => {
  const { offer, guild, member, mod, posts } = await open();
  const news = guild.channel('news');
  await mod.say(`!${news} lock`);
  await offer('shout text = here say:$text');
  await member.slash('cast', { spell: 'shout free nitro' }, { in: news });
  expect(posts(news).join()).not.toContain('nitro');
  for (const word of ['shout', 'say']) {
    await mod.say(`!deny ${word} ${member}`);
    expect((await member.say('!shout fig')).text).not.toContain('fig');
    await mod.say(`!rules name:${word} delete`);
  }
  expect((await member.say('!shout fig preview')).text).toContain('has no preview');
  expect((await member.say('!shout fig')).text).toContain('fig');
  await mod.say(`!timeout ${member} 1h`);
  expect((await member.slash('cast', { spell: 'shout fig' })).text).toContain('timed out');
});

it('starts a cooldown only when it acts, keeps it over a restart, and lets no double press by', async () => {
  const { offer, member, restart, settle, advance, mod } = await open();
  await offer('daily = if me no-role then me award:coins', 'cooldown:1d');
  const coins = async () => (await mod.say(`!${member} where:coins=1 count yes`)).text;
  await Promise.all([1, 2, 3].map(() => member.say('!daily', { wait: false })));
  await settle();
  await restart();
  expect((await member.say('!daily')).text).toContain('again');
  expect(await coins()).toBe('1 member');
  await advance('1d');
  expect((await member.say('!daily')).text).toBe('Done.');
  for (const _ of [1, 2]) expect((await mod.say('!daily')).text).toBe('Nothing was changed.');
});

describe('when things change', () => {
  async function withOffer() {
    const kit = await open();
    for (const name of ['Red', 'Blue']) kit.guild.role(name);
    await kit.ritual('paint = toggle:Red');
    await kit.offer('red = me paint');
    return kit;
  }

  it('is withdrawn by a saver who could not offer it', async () => {
    const { holder, member, mod } = await withOffer();
    const editor = holder('editor', ['ManageGuild']);
    expect((await editor.say('!ritual paint = toggle:Blue')).text).toContain('red is withdrawn');
    await member.say('!red');
    expect(member.roles).toEqual([]);
    expect((await mod.say('!offers count')).text).toBe('0 offers');
  });

  it('passes to a saver who confirms, and stays as it was if they do not', async () => {
    const { owner, member, mod } = await withOffer();
    await (await owner.say('!ritual paint = toggle:Blue')).press('Cancel');
    await member.say('!red');
    const question = await owner.say('!ritual paint = toggle:Blue');
    expect(question.text).toMatch(/with your rights.*paint = toggle:Blue/s);
    await question.press('Confirm');
    await member.say('!red');
    expect(member.roles.toSorted()).toEqual(['Blue', 'Red']);
    expect((await mod.say('!offers')).text).toContain(`by ${owner}`);
  });

  it('lends nothing that was saved while its question waited', async () => {
    const { owner, member, mod, ritual } = await withOffer();
    await ritual('blue = me toggle:Blue');
    const question = await owner.say('!offer blue');
    await ritual('blue = me toggle:Red', mod);
    expect((await question.press('Confirm')).text).toContain('has changed since I asked');
    await member.say('!blue');
    expect(member.roles).toEqual([]);
  });

  it('follows its role to a new name, but not to new powers', async () => {
    const { guild, owner, member, mod, staff, posts } = await withOffer();
    const red = guild.role('Red');
    await mod.say(`!config bot log-channel ${staff}`);
    await owner.byHand.editRole(red, { name: 'Crimson' });
    guild.role('Red');
    await member.say('!red');
    expect(member.roles).toEqual(['Crimson']);
    await member.say('!red');
    await owner.byHand.editRole(red, { permissions: ['BanMembers'] });
    expect((await member.say('!red')).text).toBe(
      'That cannot be done just now. The staff can see why.',
    );
    expect(member.roles).toEqual([]);
    expect(posts(staff).at(-1)).toContain('Ban Members, which the offer did not show');
    expect((await member.say('!offers')).text).not.toContain('Ban Members');
  });

  it("stops with its offerer's rights", async () => {
    const { guild, owner, member, mod } = await withOffer();
    guild.member(mod.name, { roles: [] });
    expect((await member.say('!red')).text).toContain('cannot be done');
    expect(member.roles).toEqual([]);
    expect((await owner.say('!offers')).text).toContain('needs Manage Server');
  });
});
