import { tome } from 'arcana-bot';
import { expect, test } from 'vitest';
import { cast, open } from '../safety/open.js';

async function village(options = {}) {
  const kit = await open({
    ...options,
    arrange(guild) {
      guild.member('ann', { joined: '2d', nick: 'Big Ann', roles: ['Few', 'Many'] });
      guild.member('bob', { joined: '40d', roles: ['Many'] });
      guild.member('cy', { joined: '1h', roles: ['Many'] });
    },
  });
  const [ann, bob, cy] = ['ann', 'bob', 'cy'].map((name) => kit.guild.member(name));
  const ask = async (spell, more) => (await kit.owner.say(`!${spell}`, more)).text;
  const names = async (spell) =>
    [...(await ask(spell)).matchAll(/\b(ann|bob|cy)\b/g)].map(([name]) => name).join(' ');
  return Object.assign(kit, { ann, bob, cy, ask, names });
}

test('`where:` compares each sort of value', async () => {
  const { ask, names, ann, bob, general } = await village();
  for (const [words, expected] of [
    ['where:joined>30d', 'bob'],
    ['where:joined<=1d', 'cy'],
    ['where:joined>2001-01-01 not where:joined<1d', 'bob ann'],
    ['where:joined<2001-01-01', ''],
    ['where:nickname="big ann"', 'ann'],
    ['where:Nickname=none', 'bob cy'],
    ['where:username!=ann where:bot=no', 'bob cy'],
    [`where:id=${bob} or where:username=@cy`, 'bob cy'],
  ]) {
    expect.soft(await names(`members role:Many ${words}`), words).toBe(expected);
  }
  ann.post('x'.repeat(1200));
  ann.post('SHOUTING AT YOU ALL');
  expect(await ask('messages by:@ann where:length>1,000 count')).toBe('1 message');
  expect(await ask('messages by:@ann where:caps>=70% count')).toBe('1 message');
  expect(await ask(`messages where:author=${ann} where:channel=${general} count`)).toBe(
    '2 messages',
  );
  expect(await ask('roles name:few or name:many where:members<3')).toMatch(
    /1 role.*Few · 1 member$/s,
  );
});

test('a wrong field or value is refused, also in a ward', async () => {
  const { ask } = await village();
  expect(await ask('messages where:lenght>3 delete')).toContain('Did you mean `length`?');
  expect(await ask('ward w on:message this where:lenght>3 delete')).toContain(
    'Did you mean `length`?',
  );
  expect(await ask('messages where:length>long')).toContain('I need a number');
  expect(await ask('messages where:length')).toContain('a field, a sign and a value');
  expect(await ask('members where:joined>7')).toContain('`joined` is a time');
  expect(await ask('members total:username>1')).toContain('not a number');
  expect(await ask('messages where:author=this')).toContain('`same:author`');
  expect(await ask('wards count')).toBe('0 wards');
});

test('`total:`, `distinct:` and `same:`', async () => {
  const { ask, ann, bob, cy } = await village();
  const scam = ann.post('Free stuff');
  bob.post('free STUFF');
  ann.post(`${bob} ${cy}`);
  ann.post(`${cy}`);
  expect(await ask('messages by:@ann total:pings>=3 count')).toBe('3 messages');
  expect(await ask('messages by:@ann total:pings>3 count')).toBe('0 messages');
  expect(await ask('messages by:@ann,@bob distinct:author count')).toBe('2 messages');
  expect(await ask('messages same:text count', { replyTo: scam })).toBe('2 messages');
  expect(await ask('members same:role count', { replyTo: bob.post('hi') })).toMatch(
    /^[23] members/,
  );
  expect(await ask('members same:nickname count', { replyTo: bob.post('hi') })).toBe('0 members');
  expect(await ask('messages same:text count')).toContain('there is none');
});

test('a ward adds up pings, and tests a field without a request', async () => {
  const { ask, ann, bob, cy, routes, clearRequests } = await village();
  await ask('ward loud on:message this where:caps>80 where:length>10 delete');
  await ann.say('warming up');
  clearRequests();
  expect((await ann.say('a quiet word or two')).to.deleted).toBe(false);
  expect(routes()).toEqual([]);
  expect((await ann.say('A LOUD WORD OR TWO')).to.deleted).toBe(true);

  await ask('ward pings on:message messages by:this within:10s total:pings>3 delete');
  const first = await cy.say(`${ann} ${bob}`);
  expect(first.to.deleted).toBe(false);
  await cy.say(`${ann} ${bob} again`);
  expect(first.to.deleted).toBe(true);
});

test("a tome's field gets every word", async () => {
  const letters = tome('letters', (t) => {
    t.field('vowels', {
      kind: 'members',
      read: ({ user }) => user.username.match(/[aeiou]/g)?.length ?? 0,
    });
    t.field('secret', { kind: 'members', permission: 'BanMembers', open: () => () => 1 });
  });
  const { names, member } = await village({ tomes: [letters] });
  expect(await names('members role:Many where:vowels=0')).toBe('cy');
  expect(await names('members role:Many sort:vowels')).toBe('cy bob ann');
  expect(await names('members role:Many total:vowels=2 distinct:vowels')).toBe('bob cy');
  expect(await names('members role:Many raffle:vowels sort:username')).toBe('ann bob');
  expect((await member.say('!members where:secret=1 count')).text).toContain('needs Ban Members');
});

test('`set:` previews, writes, ends and undoes', async () => {
  const { ask, guild, general, ann, advance, snapshot } = await village();
  const thread = guild.thread('aside');
  const few = guild.role('Few');
  await ask('me');
  const before = snapshot();
  expect(await ask('here set:topic="Be kind, all" preview')).toContain('Would **set** 1 channel');
  expect(snapshot()).toEqual(before);
  for (const [target, pair] of [
    [general, 'topic="Be kind, all"'],
    [general, 'name="Town Hall"'],
    [general, 'nsfw=on'],
    [general, 'slowmode=30s'],
    [thread, 'name=Other'],
    [thread, 'slowmode=5'],
    [few, 'color=#FF8800'],
    [few, 'hoist=on'],
    [few, 'name=Fewer'],
    [ann, 'nickname=none'],
  ]) {
    expect.soft(await ask(`${target} set:${pair}`), pair).toMatch(/^Set .* for 1/);
    const now = pair.replace('Town Hall', 'town-hall');
    expect.soft(await ask(`${target} where:${now} count`), pair).toMatch(/^1 /);
    expect.soft(await ask('undo'), pair).toContain('Undid set');
  }
  expect(snapshot()).toEqual(before);

  await ask('@Few set:mentionable=on for:5m');
  expect(few.mentionable).toBe(true);
  await advance('5m');
  expect(few.mentionable).toBe(false);

  await ask('ritual motd text = here set:topic="Today: $text"');
  await ask('motd "fish then ban"');
  expect(general.topic).toBe('Today: fish then ban');
});

test('`set:` obeys permissions, rank and rules', async () => {
  const { ask, guild, holder, member, mod, ann, general, changes, clearRequests } = await village();
  const roler = holder('roler', ['ManageRoles']);
  const quiet = guild.channel('quiet');
  await ask('@Few set:mentionable=on');
  await ask('deny rename @Moderator');
  await ask(`deny slowmode @Moderator ${quiet}`);
  clearRequests();
  expect(await cast(member, '!@Few set:hoist=on')).toContain('You need Manage Roles');
  expect(await cast(roler, `!${general} set:topic=x`)).toContain('You need Manage Channels');
  expect(await cast(roler, '!@Moderator set:mentionable=on')).toContain('ranked at or above you');
  expect(await cast(mod, `!${ann} set:nickname=x`)).toContain('may not use `rename`');
  expect(await cast(mod, `!${quiet} set:slowmode=5s`)).toContain('may not use `slowmode`');
  expect(await cast(holder('auditor', ['ViewAuditLog']), '!undo 1')).toContain('Manage Roles');
  for (const pair of ['permissions=8', 'position=1', 'members=0']) {
    expect(await ask(`@Few set:${pair}`)).toContain('I cannot set');
  }
  expect(await ask('@Few set:mentionable=maybe')).toContain('on or off');
  expect(await ask('here set:topic=')).toContain('empty');
  expect(changes()).toEqual([]);
});

test('`set:slowmode` and `slowmode` take turns on one state', async () => {
  const { ask, advance } = await village();
  await ask('slowmode 10s for:1m');
  await ask('here set:slowmode=10s');
  await advance('2m');
  expect(await ask('here where:slowmode=10s count')).toBe('1 channel');
});

test("a role's members are counted in a server whose members were not sent", async () => {
  const { addGuild, settle } = await open();
  const big = addGuild('Big', (guild) => {
    for (let at = 0; at < 300; at++) guild.member(`m${at}`, { roles: ['Crowd'] });
  });
  await settle();
  expect((await big.owner.say('!roles where:members=300')).text).toContain('Crowd');
});

test('`where:` matches a pattern in any field', async () => {
  const { ask, names, guild } = await village();
  guild.channel('general', { topic: 'Read the Rules first' });
  expect(await names('members where:nickname~^big')).toBe('ann');
  expect(await names('members role:Many not where:nickname~`\\w+ \\w+`')).toBe('bob cy');
  expect(await ask('channels where:topic~"the rules" count')).toBe('1 channel');
  expect(await ask('members where:nickname~(')).toContain('no pattern I can run');
  expect(await ask('members where:joined~2020')).toContain('is a time');
});

test("the server's verification level can be raised for a time", async () => {
  const { ask, advance, member } = await village();
  const level = async (name) => ask(`server where:verification=${name} count`);
  expect((await member.say('!server set:verification=high')).text).toContain('Manage Server');
  expect(await ask('server set:verification=extreme')).toContain('none, low, medium');
  await ask('server set:verification=high for:1h');
  expect(await level('high')).toBe('1 server');
  await advance('1h');
  expect(await level('none')).toBe('1 server');
});
