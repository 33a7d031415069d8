import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tome } from 'arcana-bot';
import { expect, it } from 'vitest';
import { INVITE, open } from './server.js';

const LINKS = '!ward links on:message this has:invite delete then them authors warn';
const EVENTS = ['message', 'edit', 'reaction', 'join', 'leave', 'voice'];

/** A server with a ward on each event, each of which notes that it was set off. */
async function watched() {
  const heard: string[] = [];
  const ears = tome('ears', (t) =>
    t.action('hear', {
      permission: 'none',
      value: 'text',
      kind: ['members', 'messages'],
      answer([subject], { value, channel }) {
        heard.push(`${value} ${subject.content ?? subject.user.username} #${channel.name}`);
        return '';
      },
    }),
  );
  const kit = await open({ tomes: [ears] });
  const home = kit.guild.channel('home');
  for (const event of EVENTS.toReversed())
    await kit.save(`!ward ${event} on:${event} this hear:${event}`, kit.mod, { in: home });
  heard.length = 0;
  return Object.assign(kit, { heard });
}

it('hears each event once, with its subject and place, though Discord sends it twice', async () => {
  const { guild, faults, settle, heard } = await watched();
  const lounge = guild.channel('Lounge', { kind: 'voice' });
  const ann = guild.stranger('ann');
  const twice = async (event, deed) => {
    const answer = await deed;
    faults.redeliver(event);
    await settle();
    return answer.to;
  };
  await twice('GUILD_MEMBER_ADD', ann.join());
  const message = await twice('MESSAGE_CREATE', ann.say('hi', { in: guild.thread('chat') }));
  await twice('MESSAGE_UPDATE', ann.edit(message, 'ho'));
  message.setPinned(true);
  await twice('MESSAGE_REACTION_ADD', ann.react(message, '⭐'));
  await ann.unreact(message, '⭐');
  await ann.react(message, '⭐');
  await twice('VOICE_STATE_UPDATE', ann.joinVoice(lounge));
  await ann.leaveVoice();
  await twice('GUILD_MEMBER_REMOVE', ann.leave());
  await ann.join();
  expect(heard).toEqual([
    'join ann #home',
    'message hi #chat',
    'edit ho #chat',
    'reaction ho #chat',
    'reaction ho #chat',
    'voice ann #Lounge',
    'voice ann #Lounge',
    'leave ann #home',
    'join ann #home',
  ]);
});

it('is never set off by what the bot does', async () => {
  const { guild, say, settle, heard } = await watched();
  const voice = guild.channel('Lounge', { kind: 'voice' });
  const [a, b, c] = guild.crowd('guest', 3, { voice });
  const message = a.post('hello');
  await settle();
  heard.length = 0;
  await say('!here say:hello');
  await say('!this react:👍', { replyTo: message });
  await say(`!${a} move:${guild.channel('Den', { kind: 'voice' })}`);
  expect(a.voice?.name).toBe('Den');
  await say(`!${a} disconnect then ${b} kick then ${c} ban`);
  expect([a.voice, b.present, c.banned]).toEqual([null, false, true]);
  expect(heard.filter((line) => !line.startsWith('message !'))).toEqual([]);
});

it('says nothing, asks nothing and stores nothing until it acts', async () => {
  const { save, member, guild, bot, routes, clearRequests } = await open();
  await save(LINKS);
  await save('!ward flood on:message messages by:this within:5s atleast:5 delete');
  await save('!ward raid on:join members joined:30s atleast:10 timeout for:1h max:500');
  const used: string[] = [];
  for (const part of [bot.store.journal, bot.store.jobs, bot.store.transcripts])
    for (const name of Object.getOwnPropertyNames(Object.getPrototypeOf(part))) {
      const real = part[name];
      part[name] = (...args) => used.push(name) && real.apply(part, args);
    }
  const version = bot.store.entries.version(guild.id);
  clearRequests();
  for (const name of ['a', 'b', 'c', 'd']) {
    await member.say(name);
    await guild.stranger(name).join();
  }
  expect(routes()).toEqual([]);
  expect([used, bot.store.entries.version(guild.id)]).toEqual([[], version]);
  await member.say('e');
  expect(used).toContain('open');
});

it('deletes a flood, and only the flood', async () => {
  const { save, member, guild, general, advance, settle } = await open();
  await save('!ward flood on:message messages by:this within:5s atleast:5 delete');
  member.post('old');
  await advance('6s');
  guild.member('other').post('bystander');
  for (let n = 0; n < 12; n++) member.post(`spam ${n}`);
  await settle();
  const left = general.messages.filter((it) => !it.isBotSpeech).map((it) => it.content);
  expect(left.slice(1, 3)).toEqual(['old', 'bystander']);
  expect(left.slice(3).length).toBeLessThan(5);
});

it('times out each raider once, and gathers its reports', async () => {
  const { save, say, guild, advance, settle, routes, posts } = await open();
  const log = guild.channel('log');
  const staff = guild.channel('staff');
  await say(`!config bot log-channel ${log}`);
  await save(
    `!ward raid on:join members joined:30s atleast:10 timeout for:1h max:500 then ${staff} say:Raid`,
  );
  const raiders = Array.from({ length: 40 }, (_, n) => guild.stranger(`raider${n}`));
  for (const raider of raiders.slice(0, 9)) await raider.join();
  expect(raiders[0].timedOut).toBe(false);
  for (const raider of raiders.slice(9, 20)) {
    await raider.join();
    await advance(100);
  }
  for (const raider of raiders.slice(20)) raider.join({ wait: false });
  await settle();
  await advance('2m');
  expect(raiders.every((raider) => raider.timedOut)).toBe(true);
  expect(routes().filter((it) => it === 'PATCH /guilds/:guild/members/:user')).toHaveLength(40);
  expect(posts(/Raid/, staff)).toHaveLength(1);
  expect(posts(/^Ward raid/, log)).toHaveLength(2);
});

it('judges an event as of when it came, however long it had to wait', async () => {
  const { save, guild, faults, advance, settle } = await open();
  await save('!ward raid on:join members joined:30s timeout for:1h');
  const hold = faults.hold('PATCH /guilds/:guild/members/:user');
  const raiders = [guild.stranger('first'), guild.stranger('second')];
  await raiders[0].join({ wait: false });
  await hold.reached;
  await raiders[1].join({ wait: false });
  await advance('45s', { wait: false });
  hold.release();
  await settle();
  expect(raiders.map((raider) => raider.timedOut)).toEqual([true, true]);
});

it('acts on someone who has left, and pauses when a channel that it names is gone', async () => {
  const { save, guild, member, posts } = await open();
  const staff = guild.channel('staff');
  await save(
    `!ward evasion on:leave this role:${guild.role('Muted')} ban then ${staff} say:Caught`,
  );
  const [a, b] = guild.crowd('muted', 2, { roles: ['Muted'] });
  await member.leave();
  await a.leave();
  expect([guild.bans, posts(/./, staff)]).toEqual([['muted1'], ['Caught']]);
  staff.delete();
  await b.leave();
  expect(guild.bans).toEqual(['muted1']);
  expect(posts(/is paused/)).toHaveLength(1);
});

it('warns once for a burst, and again for a later offence', async () => {
  const { save, say, member, advance, settle } = await open();
  await save(LINKS);
  const burst = [1, 2, 3, 4, 5, 6].map(() => member.post(INVITE));
  await settle();
  expect(burst.every((message) => message.deleted)).toBe(true);
  expect(await say('!warnings count')).toMatch(/\b1\b/);
  await advance('11s');
  await member.say(INVITE);
  expect(await say('!warnings count')).toMatch(/\b2\b/);
  expect(await say('!wards')).toMatch(/links.*last run.*done/);
});

it('greets each newcomer, and grants a role later with `this`', async () => {
  const { save, say, guild, advance, restart, posts } = await open();
  guild.role('Member');
  await save('!ward hello on:join here say:Welcome');
  await save('!ward role on:join later 10m this grant:Member');
  const [ann, bob, cat] = ['ann', 'bob', 'cat'].map((name) => guild.stranger(name));
  for (const person of [ann, cat]) await person.join();
  await advance('5m');
  await bob.join();
  await cat.leave();
  await restart('5m');
  expect([ann.roles, bob.roles]).toEqual([['Member'], []]);
  await advance('5m');
  expect(bob.roles).toEqual(['Member']);
  expect(posts(/^Welcome/)).toHaveLength(3);
  expect(await say('!schedules')).not.toContain('grant');
});

it('passes by channels that its author cannot see or is denied in, and their threads', async () => {
  const { save, say, owner, member, guild, posts } = await open();
  const hidden = guild.channel('hidden', { visibleTo: [guild.me, member] });
  const free = guild.channel('free');
  await save(LINKS);
  await owner.say(`!deny delete ${free}`);
  const places = [hidden, free, guild.thread('a', { in: free }), guild.thread('b')];
  const deleted = [];
  for (const place of places) deleted.push((await member.say(INVITE, { in: place })).to.deleted);
  expect(deleted).toEqual([false, false, false, true]);
  expect(posts(/^Ward/)).toHaveLength(1);
  expect(await say('!wards')).not.toContain('paused');
});

it('tells a public channel nothing of what happened in a private one', async () => {
  const { save, mod, member, guild, posts } = await open();
  const staff = guild.channel('staff', { visibleTo: [guild.me, mod, member] });
  await save(LINKS);
  await member.say(INVITE, { in: staff });
  expect(posts(/^Ward/)).toEqual([expect.stringMatching(/^Ward links \(cast \d+\): done\.$/)]);
});

it('goes on in other channels when the one where it was saved is gone', async () => {
  const { save, mod, member, guild, posts } = await open();
  const old = guild.channel('old');
  await save(LINKS, mod, { in: old });
  old.delete();
  expect((await member.say(INVITE)).to.deleted).toBe(true);
  expect(posts(/^Ward links/)).toHaveLength(1);
});

it('refuses bad input with its cause, and keeps the earlier ward', async () => {
  const { save, say, member, guild, manager } = await open();
  guild.role('High', { position: 450 });
  await save(LINKS);
  for (const [rest, cause] of [
    ['on:sneeze this delete', /join/],
    ['this delete', /on:/],
    ['on:message', /incomplete/],
    ['on:message this has:invit delete', /invite/],
    ['on:join this has:invite delete', /messages/],
    ['on:join this grant:Nobody', /Nobody/],
    ['on:join this grant:High', /ranked/],
    ['on:join later 10m this grnt:High', /grant/],
    ['on:join later 10m later 10m this kick', /cannot set up another/],
    ['on:join every 1m this count', /repeats/],
    ['on:join ward more on:join this count', /Only a person/],
    ['on:message confirm', /Only a person/],
    ['on:message cancel', /Only a person/],
    ['on:message here delete yes', /unattended/],
  ]) {
    expect(await say(`!ward links ${rest}`), rest).toMatch(cause);
  }
  const clerk = manager('clerk');
  for (const spell of ['this ban', 'later 1m this ban'])
    expect((await clerk.say(`!ward links on:join ${spell}`)).text).toContain('Ban Members');
  expect((await member.say(LINKS)).text).toContain('Manage Server');
  expect((await member.say(INVITE)).to.deleted).toBe(true);
});

it('is paused, resumed and deleted as a set, and runs as whoever last did so', async () => {
  const { save, say, owner, mod, member } = await open();
  const filters = async () => (await member.say(INVITE)).to.deleted;
  await save(LINKS, owner);
  await say('!wards pause');
  expect(await filters()).toBe(false);
  await say('!wards name:links resume');
  expect(await filters()).toBe(true);
  expect(await say('!wards')).toContain(`by ${mod}`);
  await save(LINKS, owner);
  expect(await say('!wards')).toContain(`by ${owner}`);
  await say('!wards name:links delete');
  expect(await filters()).toBe(false);
});

it('stays deleted when that happens in the middle of a burst', async () => {
  const { save, say, member, settle } = await open();
  await save(LINKS);
  for (let n = 0; n < 30; n++) member.post(INVITE);
  await say('!wards delete');
  await settle();
  expect(await say('!wards')).not.toContain('links');
});

it('keeps to the cap, and can be undone', async () => {
  const { save, say, guild, posts } = await open();
  const crowd = guild.crowd('new', 25, { joined: '1s' });
  await save('!ward raid on:join members joined:30s timeout for:1h');
  await guild.stranger('one').join();
  expect(posts(/26 members.*25/)).toHaveLength(1);
  expect(crowd.some((it) => it.timedOut)).toBe(false);
  await save('!ward raid on:join members joined:30s timeout for:1h max:30');
  await guild.stranger('two').join();
  expect(crowd.every((it) => it.timedOut)).toBe(true);
  expect(await say('!casts did:timeout list yes')).toContain('ward raid');
  await say('!casts did:timeout undo yes');
  expect(crowd.some((it) => it.timedOut)).toBe(false);
});

it('follows an edited ritual and a reloaded tome, and pauses when its word is gone', async () => {
  const { save, say, owner, member, pluginsDir, posts, until, logs } = await open();
  const deletes = async (text) => (await member.say(text)).to.deleted;
  async function forbid(word) {
    const count = () => logs.filter(({ msg }) => /loaded rude/i.test(msg ?? '')).length;
    const before = count();
    const source = `import { tome } from 'arcana-bot';
      export default tome('rude', (t) =>
        t.filter('rude', { kind: 'messages', test: ({ content }) => content === '${word}' }));`;
    writeFileSync(join(pluginsDir, 'rude.ts'), source);
    await until(() => count() > before);
  }
  await forbid('darn');
  await save('!ritual bad = starts:spam');
  await save('!ward clean on:message this bad delete');
  expect([await deletes('spam'), await deletes('darn')]).toEqual([true, false]);
  await save('!ritual bad = rude');
  expect([await deletes('spam'), await deletes('darn')]).toEqual([false, true]);
  await forbid('heck');
  expect([await deletes('heck'), await deletes('darn')]).toEqual([true, false]);
  await owner.say('!tome unload rude');
  expect([await deletes('heck'), await deletes('heck')]).toEqual([false, false]);
  expect(posts(/is paused/)).toEqual([expect.stringContaining('rude')]);
  await owner.say('!tome load rude');
  await say('!wards resume');
  expect(await deletes('heck')).toBe(true);
});
