import fc from 'fast-check';
import { expect, it } from 'vitest';
import { INVITE, open } from './server.js';

it('has a watching ward only tell what it would do, until it is resumed', async () => {
  const { save, say, guild, member, posts, restart } = await open();
  const log = guild.channel('log');
  await say('!config bot log-channel #log');
  await save('!ward links on:message this has:invite delete then them authors warn');
  await say('!wards name:links watch');
  await restart();
  const { to: message } = await member.say(INVITE);
  expect(message.deleted).toBe(false);
  expect(posts(/watching/, log)).toEqual([
    expect.stringMatching(
      new RegExp(
        `Would \\*\\*delete\\*\\* 1 message .* and \\*\\*warn\\*\\* 1 member \\(member\\).*/${message.id}$`,
      ),
    ),
  ]);
  expect(await say('!wards')).toContain('watching');
  await say('!wards watching resume');
  expect((await member.say(INVITE)).to.deleted).toBe(true);
  await save('!ward links on:message mode:watch this has:invite delete');
  expect((await member.say(INVITE)).to.deleted).toBe(false);
});

it('pauses a ward as soon as its author leaves, with a button for another to take it over', async () => {
  const kit = await open();
  const { save, say, guild, mod, member } = kit;
  const log = guild.channel('log');
  await say('!config bot log-channel #log');
  const max = kit.manager('max', 'ManageMessages');
  await save('!ward links on:message this has:invite delete', max);
  await max.leave();
  const notice = log.messages.at(-1);
  expect(notice.content).toContain('Ward links is paused. Its author has left');
  expect((await member.look(notice).press('Take it over')).text).toContain('Manage Server');
  await mod.look(notice).press('Take it over');
  expect((await member.say(INVITE)).to.deleted).toBe(true);
});

it('says on whom a ward would have fired, and what it cannot replay', async () => {
  const { save, say, guild, member, mod } = await open();
  member.post(INVITE, { age: '8d' });
  const advert = member.post(INVITE, { age: '2d' });
  member.post('hello', { age: '1d' });
  const staff = guild.channel('secret', { visibleTo: [guild.me] });
  guild.member('bob').post(INVITE, { in: staff });
  const text = await say('!backtest within:7d on:message,delete this has:invite delete');
  expect(text).toContain('fired 1 time: **delete** 1 message');
  expect(text).toMatch(new RegExp(`${member} · 1 time · https:\\S+/${advert.id}`));
  expect(text).toContain('I cannot replay `delete`');
  expect(advert.deleted).toBe(false);

  for (const [at, joined] of ['3h', '2h', '7199s', '7198s', '1h'].entries())
    guild.member(`j${at}`, { joined });
  await save('!ward raid on:join members joined:10s atleast:3 kick');
  expect(await say('!backtest raid within:1d')).toContain('fired 1 time: **kick** 3 members');
  expect(await say('!backtest rai')).toContain('no ward `rai`');
  expect((await member.say('!backtest raid')).text).toContain('Manage Server');
  expect(mod.present && guild.member('j2').present).toBe(true);
});

const WARDS = [
  'on:message this has:invite delete then them authors timeout for:20s',
  'on:message messages everywhere by:this within:10s atleast:3 delete',
  'on:message if messages everywhere by:this within:15s distinct:channel atleast:2 then this authors warn',
  'on:message cooldown:12s this contains:hello react:👍',
];

it.each([...WARDS.entries()])('agrees with the live ward: %i', async (seed, ward) => {
  const step = fc.tuple(
    fc.nat(2),
    fc.nat(1),
    fc.constantFrom('hello', 'talk', INVITE),
    fc.integer({ min: 1, max: 6 }),
  );
  const steps = fc.sample(step, { seed, numRuns: 30 });
  const play = async (kit) => {
    const people = ['ann', 'bob', 'cy'].map((name) => kit.guild.member(name));
    const places = [kit.general, kit.guild.channel('other')];
    for (const [who, where, text, seconds] of steps) {
      await people[who].say(text, { in: places[where] });
      await kit.advance(seconds * 1000 + 7);
    }
  };
  const [live, quiet] = [await open(), await open()];
  await live.save(`!ward x ${ward}`);
  await play(live);
  await play(quiet);
  const runs = Number.parseInt(await live.say('!casts count yes'), 10) - 1;
  expect(runs).toBeGreaterThan(1);
  expect(await quiet.say(`!backtest within:1h ${ward}`)).toContain(`fired ${runs} times`);
});
