import { describe, expect, it } from 'vitest';
import { sharedBot } from './open.js';

const server = sharedBot();

describe('cases', () => {
  it('are numbered in each server, whoever made them and however', async () => {
    const { mod, rogue, member, general, cast, rows, advance } = await server();
    await cast(mod, `!warn ${member} be civil`);
    await cast(mod, `!note ${member} may be an alt of ${rogue}`);
    await cast(mod, `!${member} rename:Pip then grant:Helper`);
    await cast(mod, `!${member} ${general} silence for:1h reason:loud`);
    await rogue.byHand.timeOut(member, '5h', { reason: 'spam' });
    await advance('2h');
    await rogue.byHand.timeOut(member, null);
    await rogue.byHand.kick(member, { reason: 'again' });
    await rogue.byHand.ban(member, { reason: 'scam' });
    await cast(mod, `!unban ${member.id} appealed`);
    expect(await rows(`cases on:${member}`, 'number', 'action', 'actor', 'reason')).toEqual([
      '1 warn mod be civil',
      `2 note mod may be an alt of ${rogue}`,
      '3 silence mod loud',
      '4 timeout rogue spam',
      '5 unsilence mod end of cast 4',
      '6 untimeout rogue -',
      '7 kick rogue again',
      '8 ban rogue scam',
      '9 unban mod appealed',
    ]);
    const list = await cast(mod, `!cases on:${member}`);
    expect(list).toMatch(new RegExp(`Case 2.* note .* by ${mod} .*: may be an alt of ${rogue}`));
    expect(list).toMatch(new RegExp(`Case 8.* ban .* by ${rogue} .*: scam`));
    expect(await cast(mod, '!cases tally per:actor')).toMatch(/5 mod\n.*4 rogue/);

    const other = await server();
    await other.cast(other.mod, `!warn ${other.member}`);
    expect(await other.rows('cases', 'number')).toEqual(['1']);
  });

  it('can be picked by every selector', async () => {
    const { mod, owner, rogue, folk, cast, rows, advance } = await server();
    const [a, b, c, d] = folk;
    await cast(mod, `!warn ${a} Raid helper`);
    await cast(mod, `!timeout ${b} 10m`);
    await advance('2d');
    await rogue.byHand.ban(c, { reason: 'raid' });
    await cast(owner, `!later 1m ${d} timeout for:1d`);
    await advance('2m');
    const numbers = async (selectors) => (await rows(`cases ${selectors}`, 'number')).join('');
    const wanted = {
      [`by:${mod}`]: '12',
      [`on:${c.id}`]: '3',
      'did:warn,ban': '13',
      'within:1d': '34',
      'older:1d': '12',
      'contains:raid': '13',
      active: '134',
      automatic: '4',
      'not automatic not did:warn': '23',
    };
    for (const [selectors, found] of Object.entries(wanted))
      expect(await numbers(selectors), selectors).toBe(found);
    expect(await rows('cases did:timeout offenders', 'id')).toEqual([b.id, d.id]);
    expect(await rows('cases not automatic actors', 'id')).toEqual([mod.id, rogue.id]);
    expect(await rows('members where:cases>0', 'id')).toEqual([a.id, b.id, d.id]);
  });

  it('are for moderators, and are not shown in public unasked', async () => {
    const { guild, mod, member, cast } = await server();
    await cast(mod, `!note ${member} watch them`);
    for (const spell of ['!cases', '!case:1', `!note ${mod} x`, '!members where:cases>0'])
      expect((await member.say(spell)).text, spell).toContain('Moderate Members');
    expect((await mod.say('!cases')).text).toMatch(/^\*\*Confirm this/);
    guild.member('auditor', { roles: [guild.role('Auditor', { permissions: ['ViewAuditLog'] })] });
    expect((await guild.member('auditor').say('!changes yes')).text).toBe('No changes matched.');
  });
});

describe('a note', () => {
  it('is never told, and is no warning', async () => {
    const { mod, owner, folk, cast, rows } = await server();
    await cast(owner, '!config cases tell on');
    await cast(owner, '!refine reason:housekeeping');
    await cast(mod, `!note ${folk[0]} asked {me.name} about the ban list`);
    expect(await rows('cases', 'action', 'reason')).toEqual(['note asked mod about the ban list']);
    expect([folk[0].dms, await rows('warnings', 'case')]).toEqual([[], []]);
  });
});

describe('amend and pardon', () => {
  it('correct a reason and strike a case, keep who did, and lift nothing', async () => {
    const { mod, rogue, folk, cast, rows } = await server();
    const [a, b] = folk;
    await cast(rogue, `!warn ${a} spma`);
    await rogue.byHand.ban(b, { reason: 'wrong person' });
    await cast(mod, '!case:1 amend:"spam in #general"');
    expect(await cast(mod, '!case:2 pardon')).toContain('Pardoned 1 case');
    expect(await rows('cases', 'reason', 'first-reason', 'amended-by')).toEqual([
      'spam in #general spma mod',
    ]);
    expect(await rows('cases pardoned', 'number', 'pardoned-by')).toEqual(['2 mod']);
    expect(b.banned).toBe(true);

    await cast(mod, '!pardon 1');
    expect([await rows('warnings', 'case'), await rows('members warned', 'id')]).toEqual([[], []]);
    await cast(mod, '!undo');
    expect(await rows('warnings', 'reason')).toEqual(['spam in #general']);
    expect(await cast(mod, '!case:3 pardon')).toContain('I find no case 3');
  });

  it("obey rank, and never apply to the caster's own record", async () => {
    const { owner, mod, rogue, cast, rows } = await server();
    await cast(owner, `!warn ${mod} ${rogue} late`);
    for (const verb of ['pardon', 'amend:fine']) {
      expect(await cast(rogue, `!cases on:me ${verb}`)).toContain('on your own record');
      expect(await cast(rogue, `!cases on:${mod} ${verb}`)).toContain('ranked at or above you');
    }
    for (const spell of ['!cases undo', '!warnings delete'])
      expect(await cast(rogue, spell), spell).toContain('at or above you');
    expect(await rows('cases', 'reason')).toEqual(['late', 'late']);
  });
});

describe('tell', () => {
  it('sends one message with the server, action, reason and end, before a kick or ban', async () => {
    const { guild, mod, folk, cast } = await server();
    const [a, b, c, d] = folk;
    await cast(mod, `!${a} timeout for:1h reason:spam tell`);
    await cast(mod, `!ban ${b} tell:on 1d scams`);
    await cast(mod, `!kick ${c} bye`);
    const until = /\nIt ends <t:\d+:f>/.source;
    expect(a.dms).toEqual([
      expect.stringMatching(`^You were timed out in ${guild.name}: spam${until}`),
    ]);
    expect(b.dms).toEqual([
      expect.stringMatching(`^You were banned from ${guild.name}: scams${until}`),
    ]);
    expect(c.dms).toEqual([]);

    guild.member(d.name, { acceptsDms: false });
    expect(await cast(mod, `!${d} kick tell`)).toContain(
      `could not send ${d.name} a direct message`,
    );
    expect(d.present).toBe(false);
  });

  it('can be the rule, with a footer', async () => {
    const { owner, mod, folk, cast } = await server();
    const [a, b, c, d] = folk;
    await cast(owner, '!config cases tell on');
    await cast(owner, '!config cases footer Appeal at https://example.com/appeal, in a week');
    await cast(mod, `!kick ${a} rude`);
    await cast(mod, `!warn ${b} rude`);
    await cast(mod, `!kick ${c} tell:off rude`);
    await cast(mod, `!ban ${d} rude preview`);
    const told = [
      expect.stringMatching(/: rude\nAppeal at https:\/\/example.com\/appeal, in a week$/),
    ];
    expect([a.dms, b.dms, c.dms, d.dms]).toEqual([told, told, [], []]);
  });
});

describe('the event case', () => {
  it('makes a ladder of warnings, whoever gave them', async () => {
    const { owner, mod, rogue, folk, cast, rows, advance, clock } = await server();
    const [a, b] = folk;
    const third =
      'if this did:warn then cases on:this did:warn within:30d atleast:3 offenders timeout for:1d';
    const fifth = 'if this did:warn then cases on:this did:warn within:30d atleast:5 offenders ban';
    await cast(owner, `!ward ladder on:case ${third}`);
    await cast(owner, `!ward last-rung on:case ${fifth}`);
    await cast(mod, `!warn ${a} long ago`);
    await advance('31d');
    await cast(mod, `!warn ${a} ${b}`);
    await cast(mod, `!note ${a} not a warning`);
    await cast(rogue, `!warn ${a}`);
    expect(a.timedOut).toBe(false);
    await cast(owner, `!warn ${a}`);
    expect([a.timeoutUntil - clock.now(), b.timedOut]).toEqual([86_400_000, false]);
    await cast(mod, `!warn ${a}`);
    expect(a.banned).toBe(false);
    await cast(mod, `!warn ${a}`);
    expect(await rows('cases automatic', 'action', 'origin')).toEqual([
      'timeout ward ladder',
      'ban ward last-rung',
    ]);
  });

  it('fires once for what is done by hand and by a ward, and means its target as a member', async () => {
    const { guild, owner, rogue, folk, cast } = await server();
    const [a, b] = folk;
    const log = guild.channel('log', { visibleTo: [guild.me] });
    await cast(owner, '!ward rude on:message this contains:rude authors warn');
    await cast(owner, `!ward log on:case ${log} say:"{this.number} {this.action} by {actor.name}"`);
    await cast(owner, '!ward mark on:case this did:timeout rename:Resting');
    await rogue.byHand.timeOut(a, '1h');
    await rogue.byHand.setNick(b, 'No case');
    await b.say('rude');
    expect(log.messages.map(({ content }) => content)).toEqual([
      '1 timeout by rogue',
      '2 warn by owner',
    ]);
    expect(a.nick).toBe('Resting');
  });
});
