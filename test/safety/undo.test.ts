import { tome } from 'arcana-bot';
import { describe, expect, it } from 'vitest';
import { cast, open } from './open.js';

describe('undo', () => {
  it('takes back only what was really changed, and not what has changed since', async () => {
    const { guild, mod } = await open();
    const crowd = guild.crowd('c', 4, (at) => ({ nick: at === 0 ? 'Same' : `Old${at}` }));
    await cast(mod, `!${crowd.join(' ')} rename:Same`);
    guild.member('c4', { nick: 'Chosen' });
    expect(await cast(mod, '!undo')).toBe(
      'Undid rename (Same) for 2 members: Old1, Old2.\nSkipped 1 member (changed since): Old3.',
    );
    expect(crowd.map(({ nick }) => nick)).toEqual(['Same', 'Old1', 'Old2', 'Chosen']);
    expect(await cast(mod, '!undo')).toBe('There is nothing to undo.');
  });

  it("walks back through the caster's own reversible casts", async () => {
    const { guild, mod, owner, member } = await open();
    const [a, b] = guild.crowd('c', 2);
    await cast(mod, `!ban ${a}`);
    expect(await cast(mod, `!${b} warn then kick`)).toContain('takes back only the warn');
    await cast(owner, `!timeout ${member} 1h`);
    expect(await cast(mod, '!undo')).toContain('`kick` cannot be undone');
    expect(await cast(mod, '!undo')).toBe('Undid ban for 1 member: c1.');
    expect([a.banned, member.timedOut]).toEqual([false, true]);
  });

  it('needs the permission and the rank of its change', async () => {
    const { guild, owner, mod, member, holder } = await open();
    const auditor = holder('auditor', ['ViewAuditLog']);
    guild.member('member', { roles: [guild.role('Senior', { position: 450 })] });
    await cast(owner, `!${member} revoke:Senior`);
    expect(await cast(member, '!undo 1')).toContain('View Audit Log');
    expect(await cast(auditor, '!undo 1')).toContain('You need Manage Roles');
    expect(await cast(mod, '!undo 1')).toContain('ranked at or above you');
    expect(member.roles).toEqual([]);
  });

  it("passes the guards of a third party's action", async () => {
    const reversed = [];
    const crowning = tome('crowning', (t) => {
      t.action('crown', {
        kind: 'members',
        permission: 'none',
        guards: [
          { refusal: 'Only the owner crowns.', test: (it) => it.caster.id === it.guild.ownerId },
        ],
        remember: ({ nickname }) => nickname ?? 'nobody',
        apply() {},
        reverse: (_, was) => reversed.push(was),
      });
    });
    const { owner, mod, member } = await open({ tomes: [crowning] });
    await cast(owner, `!${member} crown`);
    expect(await cast(mod, '!undo 1')).toContain('Only the owner crowns.');
    await cast(owner, '!undo');
    expect(reversed).toEqual(['nobody']);
  });
});

describe('for:', () => {
  it.each([
    ['an extension', ['for:10m', 'for:1h'], 60],
    ['a shortening', ['for:1h', 'for:10m'], 10],
    ['a repeat', ['for:10m', 'for:10m'], 10],
    ['a change for good', ['for:10m', ''], undefined],
    ['a timer on top of a change for good', ['for:1h', '', 'for:10m'], undefined],
    ['a month', ['for:30d'], 30 * 24 * 60],
  ])('ends once, at the right time, after %s', async (_, spans, minutes) => {
    const { mod, member, general, advance } = await open();
    for (const span of spans) await cast(mod, `!${member} ban ${span}`);
    await advance(`${(minutes ?? 120) - 1}m`);
    expect(member.banned).toBe(true);
    await advance('1m');
    expect(member.banned).toBe(minutes === undefined);
    await advance('2h');
    const endings = general.messages.flatMap(({ content }) => content.match(/^Ended.*/gm) ?? []);
    expect(endings).toEqual(minutes ? ['Ended ban for 1 member: member.'] : []);
  });

  it('brings the older end back when an extension is undone', async () => {
    const { mod, member, advance } = await open();
    await cast(mod, `!${member} ban for:10m`);
    await cast(mod, `!${member} ban for:1d`);
    expect(await cast(mod, '!undo')).toContain('Undid the new end of ban');
    expect(member.banned).toBe(true);
    await advance('10m');
    expect(member.banned).toBe(false);
  });

  it('runs an overdue end once, at the start', async () => {
    const { mod, member, restart, routes } = await open();
    await cast(mod, `!${member} ban for:1h`);
    await restart('2h');
    await restart('1h');
    expect(routes().filter((route) => route.startsWith('DELETE'))).toHaveLength(1);
    expect(member.banned).toBe(false);
  });

  it.each([
    ['is demoted', ({ guild }) => guild.member('mod', { roles: [] })],
    ['has left', ({ mod }) => mod.leave()],
  ])('takes back a grant but gives no role back when the caster %s', async (_, fall) => {
    const kit = await open();
    const guest = kit.guild.member('guest', { roles: ['Trusted'] });
    kit.guild.role('Host');
    await cast(kit.mod, `!${guest} grant:Host for:1h then revoke:Trusted for:1h`);
    await fall(kit);
    await kit.advance('1h');
    expect(guest.roles).toEqual([]);
  });
});

describe('the record', () => {
  it('gives the audit log and the log channel the caster and the reason', async () => {
    const { guild, mod, member, general } = await open();
    const log = guild.channel('log');
    await cast(mod, `!config bot log-channel ${log}`);
    const logged = log.messages.length;
    await cast(mod, '!members count');
    await cast(mod, `!ban ${mod}`);
    await cast(mod, `!ban ${member} scams`);
    expect(guild.model.bans.get(member.id).reason).toBe(`mod (${mod.id}): scams`);
    expect(log.messages.slice(logged).map(({ content }) => content)).toEqual([
      `Cast 2 by ${mod} in ${general}: \`ban ${member} scams\`\nBanned 1 member: member.`,
    ]);
  });

  it("shows others' casts only with View Audit Log", async () => {
    const { mod, owner, member } = await open();
    await cast(mod, `!warn ${member} hush`);
    expect(await cast(member, '!casts count')).toMatch(/^0 casts\n.*View Audit Log/);
    expect(await cast(member, `!casts by:${mod}`)).not.toContain('hush');
    expect(await cast(owner, `!casts on:${member} did:warn within:1h`)).toContain('hush');
  });

  it('keeps pins, and lets transcripts expire', async () => {
    const { mod, member, advance } = await open({ env: { ARCANA_RETENTION_DAYS: '2' } });
    const rules = member.post('rules', { pinned: true });
    member.post('spam');
    expect(await cast(mod, '!purge 2')).toMatch(/Deleted 1 message\.\nSkipped 1 message \(pinned/);
    expect(rules.deleted).toBe(false);
    expect(await cast(member, '!deleted')).toContain('You need Manage Messages');
    expect(await cast(mod, '!deleted count')).toBe('1 transcript');
    await advance('2d');
    expect(await cast(mod, '!deleted count')).toBe('0 transcripts');
  });

  it('still shows the transcripts of a thread that has been archived', async () => {
    const { guild, mod, member, restart } = await open();
    const thread = guild.thread('aside');
    member.post('spam', { in: thread });
    await cast(mod, '!purge 1', { in: thread });
    guild.thread('aside', { archived: true });
    await restart();
    expect(await cast(mod, '!deleted count')).toBe('1 transcript');
  });
});
