import fc from 'fast-check';
import { expect, it } from 'vitest';
import { tablesAt } from '../store/places.js';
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

it('pauses a ward as soon as its author leaves or loses a right, with a button to take it over', async () => {
  const kit = await open();
  const { save, say, guild, mod, member, owner } = kit;
  const log = guild.channel('log');
  await say('!config bot log-channel #log');
  const losses = {
    leaver: (who) => who.leave(),
    demoted: (who) => owner.byHand.takeRole(who, 'demoteds'),
    weakened: () =>
      owner.byHand.editRole(guild.role('weakeneds'), { permissions: ['ManageGuild'] }),
    unroled: () => owner.byHand.delete(guild.role('unroleds')),
  };
  for (const [name, lose] of Object.entries(losses)) {
    const author = kit.manager(name, 'ManageMessages');
    await save(`!ward ${name} on:message this contains:${name}! delete`, author);
    await lose(author);
    const notice = log.messages.at(-1);
    expect(notice.content).toMatch(new RegExp(`^Ward ${name} is paused.*(has left|needs Manage)`));
    expect((await member.look(notice).press('Take it over')).text).toContain('Manage Server');
    await mod.look(notice).press('Take it over');
    expect((await member.say(`${name}!`)).to.deleted).toBe(true);
  }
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
  await say(`!warn ${member} hm`);
  expect(await say('!backtest on:case this kick')).toMatch(
    /kick\*\* 1 member.\n-#.*\n.*do not say on whom/,
  );
  expect(await say('!backtest rai')).toContain('no ward `rai`');
  expect((await member.say('!backtest raid')).text).toContain('Manage Server');
  expect(mod.present && guild.member('j2').present).toBe(true);
});

const DEEDS = { 'on:message': ['hello', 'talk', INVITE], 'on:join': ['join', 'talk'] };
const WARDS = {
  invites: 'on:message this has:invite delete then them authors timeout for:20s',
  flood: 'on:message messages everywhere by:this within:10s atleast:3 delete',
  spread:
    'on:message if messages everywhere by:this within:15s distinct:channel atleast:2 then this authors warn',
  cooled: 'on:message cooldown:12s this contains:hello react:👍',
  raid: 'on:join members joined:15s atleast:3 grant:Held',
  ladder:
    'on:case if this did:note then cases on:this did:note within:30s atleast:2 offenders award:x',
  busy: 'on:change if changes by:actor did:note within:12s atleast:2 then this offenders award:x',
};

it.each(Object.entries(WARDS))(
  'agrees with the live ward, member by member: %s',
  async (name, ward) => {
    const step = fc.tuple(
      fc.nat(2),
      fc.nat(1),
      fc.constantFrom(...(DEEDS[ward.split(' ')[0]] ?? ['note', 'talk'])),
      fc.integer({ min: 1, max: 5 }),
    );
    const steps = fc.sample(step, { seed: name.length, numRuns: 24 });
    const { addGuild, advance, env } = await open();
    const db = await tablesAt({ dataDir: env.ARCANA_DATA_DIR, databaseUrl: env.DATABASE_URL });
    const runs = async () =>
      (await db.selectFrom('casts').selectAll().where('origin', '=', 'ward x').execute()).length;
    const servers = [addGuild('live'), addGuild('quiet')];
    const [live, quiet] = servers;
    for (const guild of servers) guild.role('Held');
    const staffRoom = quiet.channel('staff', { visibleTo: [quiet.me] });
    await live.owner.slash('cast', { spell: `ward x ${ward}` });

    const fired = new Map();
    for (const [at, [who, where, deed, seconds]] of steps.entries()) {
      const person = deed === 'join' ? `new${at}` : ['ann', 'bob', 'cy'][who];
      const before = await runs();
      for (const guild of servers) {
        const place = { in: guild.channel(['general', 'other'][where]) };
        if (deed === 'join') await guild.stranger(person).join();
        else if (deed === 'note')
          await guild.owner.slash('cast', { spell: `note ${guild.member(person)} hm` });
        else await guild.member(person).say(deed, place);
      }
      await advance(seconds * 1000 + 7);
      const more = (await runs()) - before;
      if (more > 0) fired.set(person, (fired.get(person) ?? 0) + more);
    }
    expect(fired.size).toBeGreaterThan(1);
    const { text } = await quiet.owner.say(`!backtest within:1h ${ward}`, { in: staffRoom });
    const told = [...text.matchAll(/^- (<@\d+>) · (\d+)/gm)].map(([, who, times]) => [who, +times]);
    expect(new Map(told)).toEqual(
      new Map([...fired].map(([who, times]) => [`${quiet.member(who)}`, times])),
    );
  },
);
