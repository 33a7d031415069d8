import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cast, open } from './open.js';

const HISTORY = 'GET /channels/:channel/messages';
const GRANT = /PUT .*\/roles\//;
const reads = (kit) => kit.routes().filter((route) => route.startsWith('GET')).length;

describe('what one member can make the bot do', () => {
  it('scans no more for many clauses than for one', async () => {
    const kit = await open({
      arrange: (guild) => {
        for (let n = 0; n < 300; n++) guild.member('member').post(`m${n}`);
      },
    });
    await kit.owner.say('!config messages scan-limit 200');
    kit.clearRequests();
    const answer = await kit.member.say(`!${Array(66).fill('messages count').join(' then ')}`);
    expect(answer.text).toContain('200 messages');
    expect(kit.routes().filter((route) => route === HISTORY)).toHaveLength(2);
  });

  it('is bounded however the spell is written', async () => {
    const kit = await open({
      arrange(guild) {
        guild.crowd('c', 120);
        for (let n = 0; n < 100; n++) {
          const message = guild.member('member').post(`m${n}`);
          for (const emoji of '🍎🍐🍊🍋🍌') message.reactions.add(emoji, guild.mod.user);
        }
      },
    });
    kit.clearRequests();
    expect(await cast(kit.member, '!messages reactors count')).toContain('limit of 450 requests');
    expect(reads(kit)).toBe(450);
    kit.clearRequests();
    const strangers = Array.from({ length: 90 }, (_, at) => `1100000000000000${100 + at}`);
    await cast(kit.member, `!messages not by:${strangers} reactors count`);
    expect(reads(kit)).toBeLessThanOrEqual(450);

    const objects = [
      'messages',
      'messages everywhere',
      'messages last:30 reactors',
      'members',
      'messages authors',
    ];
    const verbs = ['list', 'export', 'export as:json', 'count', 'tally per:id'];
    const clause = fc
      .tuple(fc.constantFrom(...objects), fc.constantFrom(...verbs))
      .map((it) => it.join(' '));
    for (const clauses of fc.sample(fc.array(clause, { minLength: 20, maxLength: 35 }), {
      seed: 3,
      numRuns: 3,
    })) {
      kit.clearRequests();
      const answer = await kit.member.say(`!${clauses.join(' then ')}`);
      expect(reads(kit)).toBeLessThanOrEqual(450);
      expect(kit.routes().filter((route) => route.startsWith('POST'))).toHaveLength(1);
      expect(answer.files.length).toBeLessThanOrEqual(10);
    }
  });

  it('runs a few of their casts at once, and the rest in turn', async () => {
    const { member, faults, routes, settle, general, until } = await open();
    const holds = Array.from({ length: 25 }, () => faults.hold(HISTORY));
    for (let n = 0; n < 25; n++) await member.say('!messages count', { wait: false });
    await until(() => routes().includes(HISTORY));
    await member.say('!cancel 99', { wait: false });
    await until(() => general.messages.some(({ content }) => content.includes('no such cast')));
    expect(routes().filter((route) => route === HISTORY).length).toBeLessThanOrEqual(8);
    for (const hold of holds) hold.release();
    await settle();
    expect(general.messages.filter(({ content }) => /^\d+ messages?$/.test(content))).toHaveLength(
      25,
    );
  });
});

describe('a running cast', () => {
  async function tagging() {
    const kit = await open();
    const crowd = kit.guild.crowd('crowd', 30);
    kit.guild.role('Tagged');
    const hold = kit.faults.hold(GRANT, { skip: 2 });
    await kit.mod.say('!members starts:crowd grant:Tagged yes', { wait: false });
    await hold.reached;
    const tagged = async () => {
      hold.release();
      await kit.settle();
      return crowd.filter(({ roles }) => roles.length > 0).length;
    };
    const says = (pattern) =>
      kit.until(() => kit.general.messages.some(({ content }) => pattern.test(content)));
    return { ...kit, tagged, says };
  }

  it.each(['@mod', '1'])('is stopped by an administrator with cancel %s', async (which) => {
    const { owner, member, tagged, says } = await tagging();
    await member.say(`!cancel ${which}`, { wait: false });
    await says(/need Administrator/);
    await owner.say(`!cancel ${which}`, { wait: false });
    await says(/Stopping/);
    expect(await tagged()).toBe(3);
  });

  it.each(['banned', 'demoted'])('stops when its caster is %s', async (fate) => {
    const { guild, mod, tagged, says, bot, until } = await tagging();
    if (fate === 'banned') guild.ban(mod);
    else guild.member('mod', { roles: [] });
    await until(
      () =>
        !bot.client.guilds.cache.first().members.cache.get(mod.id)?.permissions.has('ManageRoles'),
    );
    expect(await tagged()).toBe(3);
    await says(/Did not get to 27 members.\nI stopped/);
  });

  it('waits out a long rate limit, and journals what lands', async () => {
    const { mod, member, guild, faults, advance, until, routes } = await open();
    guild.role('Guest');
    faults.rateLimitFor(GRANT, 11 * 60_000);
    await mod.say(`!${member} grant:Guest for:1h`, { wait: false });
    await until(() => routes().some((route) => route.startsWith('PUT')));
    await advance('12m');
    await until(() => member.roles.length > 0);
    await advance('1h');
    expect(member.roles).toEqual([]);
  });

  it('stops at a run of refusals, and says how many it did not try', async () => {
    const { owner, guild, faults, routes, clearRequests } = await open();
    guild.crowd('c', 40, (at) => ({ acceptsDms: at > 30 }));
    guild.role('Tagged');
    for (const [code, tries] of [
      [50013, 25],
      [60003, 1],
    ]) {
      clearRequests();
      faults.refuse(GRANT, code, { times: tries });
      expect(await cast(owner, '!members starts:c grant:Tagged yes')).toContain(
        `Did not get to ${40 - tries}`,
      );
      expect(routes().filter((route) => route.startsWith('PUT'))).toHaveLength(tries);
    }
    faults.limitNewDms(35);
    expect(await cast(owner, '!members starts:c dm:hello yes')).toMatch(
      /Wrote to 4 members.*Did not get to 4 members/s,
    );
  });

  it("stays short of Discord's limits on time", async () => {
    const { owner, member, faults } = await open();
    faults.lagClock(2000);
    expect(await cast(owner, `!${member} timeout for:28d`)).toMatch(/^Timed out/);
    expect(await cast(owner, '!pause-invites')).toMatch(/^Paused/);
  });
});

describe('automation', () => {
  it('is not kept firing by another bot', async () => {
    const { mod, guild, general, member } = await open();
    const parrot = guild.member('parrot', { bot: true });
    await mod.say(
      '!ward greet on:message this contains:hello react:👋 then here say:"hello there"',
    );
    const greetings = () =>
      general.messages.filter(({ content }) => content === 'hello there').length;
    for (let said = 0; said === greetings() && said < 60; said++) await parrot.say('hello');
    expect(greetings()).toBe(20);
    await member.say('hello');
    expect(greetings()).toBe(21);
  });

  it("keeps a ward's waiting work apart from what members save", async () => {
    const { mod, guild, advance, general } = await open();
    guild.role('Member');
    await mod.say('!ward patient on:join later 10m this grant:Member');
    const crowd = guild.crowd('c', 105, { joined: 0 });
    await advance('1s');
    expect(await cast(mod, '!every 1h me count')).toMatch(/^Saved/);
    await advance('11m');
    expect(crowd.filter(({ roles }) => roles.length === 1)).toHaveLength(105);
    expect(general.messages.length).toBeLessThan(10);
  });

  it('keeps to the things that it named', async () => {
    const { mod, guild, restart, advance } = await open();
    const [role, lobby] = [guild.role('Member'), guild.channel('lobby')];
    await mod.say('!ward welcome on:join this grant:Member then #lobby say:hi');
    await mod.say(`!later 1h ${guild.member('old')} grant:Member`);
    await mod.byHand.rename(role, 'Citizen');
    await mod.byHand.rename(lobby, 'hall');
    guild.role('Member');
    await restart();
    const newcomer = guild.stranger('newcomer');
    await newcomer.join();
    await advance('1h');
    expect([newcomer.roles, guild.member('old').roles]).toEqual([['Citizen'], ['Citizen']]);
    expect(lobby.messages).toHaveLength(1);
  });

  it('takes no old member for a newcomer', async () => {
    const { mod, member } = await open();
    await mod.say('!ward door on:join this timeout for:1h');
    await member.echoJoin();
    expect(member.timedOut).toBe(false);
  });

  it('shows whom a schedule would touch now, and saves the same one once', async () => {
    const { mod, guild } = await open();
    guild.member('lurker', { roles: ['Unverified'] });
    const spell = '!every "day 13:00" members role:Unverified kick';
    expect(await cast(mod, spell)).toContain(
      '**If it ran now:**\nWould **kick** 1 member: lurker.',
    );
    expect(await cast(mod, spell)).toContain('Saved as schedule 1, in place of the same one');
    expect(await cast(mod, '!schedules count')).toBe('1 schedule');
  });
});

it('says how many channels Discord hides from the bot, also before a kick for being inactive', async () => {
  const { mod, guild, member } = await open({
    arrange: (guild) => guild.channel('vault', { visibleTo: [guild.mod, guild.member('member')] }),
  });
  member.post('still here', { in: guild.channel('vault') });
  expect(await cast(mod, '!messages everywhere count')).toContain('could not read 1 channel');
  expect((await mod.say('!members humans inactive:30d kick')).text).toMatch(
    /Confirm this.*could not read 1 channel/s,
  );
});
