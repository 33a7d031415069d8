import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cast, open } from './open.js';

describe('rules', () => {
  it('rank member over role, channel over server, word over tome, and deny over allow', async () => {
    const { guild, owner, member, general } = await open();
    const [role, other] = [guild.role('Helper'), guild.role('Other')];
    const helper = guild.member('helper', { roles: [role, other] });
    for (const [rules, works] of [
      [[], false],
      [[`allow timeout ${role}`], true],
      [[`allow timeout ${role} ${guild.channel('elsewhere')}`], false],
      [[`allow moderation ${helper}`, `deny timeout ${role} ${general}`], true],
      [[`allow moderation ${role} ${general}`, `deny timeout ${role}`], true],
      [[`allow timeout ${role}`, `deny moderation ${role}`], true],
      [[`allow timeout ${role}`, 'deny timeout'], true],
      [[`allow timeout ${role}`, `deny timeout ${other}`], false],
    ]) {
      for (const rule of rules) expect(await cast(owner, `!${rule}`)).toContain('Saved the rule');
      const answer = await cast(helper, `!${member} timeout preview`);
      expect.soft(answer.includes('Would **timeout**'), rules.join()).toBe(works);
      await cast(owner, '!rules delete');
    }
  });

  it('lend a permission while their author holds it, and nothing else', async () => {
    const { guild, mod, member, owner, staff } = await open();
    const role = guild.role('Helper');
    const helper = guild.member('helper', { roles: [role] });
    expect(await cast(mod, `!allow timeout ${role}`)).toContain('stands in for Moderate Members');
    for (const word of ['purge', 'config']) await cast(mod, `!allow ${word} ${role}`);
    const secret = mod.post('secret', { in: staff });

    expect(await cast(helper, `!timeout ${member} ${mod} 1h`)).toMatch(
      /Timed out 1.*\n.*above you/,
    );
    await cast(helper, `!messages in:${staff} delete`);
    expect(secret.deleted).toBe(false);
    expect(await cast(helper, '!config bot prefix ?')).toContain('You need Manage Server');
    guild.member('mod', { roles: [] });
    expect(await cast(helper, `!timeout ${member} 2h`)).toContain('You need Moderate Members');
    await cast(owner, '!deny rules');
    expect(await cast(owner, '!rules count')).toBe('4 rules');
  });

  it('are made and lifted only by those who hold the permission', async () => {
    const { owner, mod, holder } = await open();
    const manager = holder('manager', ['ManageGuild']);
    expect(await cast(manager, `!allow ban ${manager}`)).toContain('You need Ban Members yourself');
    await cast(manager, `!ritual tidy = allow kick ${manager}`);
    await cast(owner, '!tidy');
    await cast(owner, `!deny ban ${mod}`);
    expect(await cast(manager, '!rules delete')).toContain('You need Ban Members yourself');
    await cast(owner, `!deny allow ${mod}`);
    expect(await cast(mod, '!rules delete')).toContain('may not use `allow`');
    expect(await cast(owner, '!rules count')).toBe('2 rules');
  });

  it('hold in threads, for aliases, in rituals and schedules, and from elsewhere', async () => {
    const { guild, owner, mod, member, general } = await open();
    const [thread, bots] = [guild.thread('aside'), guild.channel('bots')];
    const posts = [member.post('spam'), member.post('spam', { in: thread })];
    await cast(owner, '!ritual sweep = messages contains:spam delete');
    await cast(owner, `!deny delete ${general}`);
    for (const [spell, channel] of [
      ['purge 5', general],
      ['purge 5', thread],
      ['sweep', general],
      ['later 1m purge 5', general],
      [`messages in:${general} delete`, bots],
      [`messages in:${thread} delete`, bots],
    ]) {
      const answer = await cast(mod, `!${spell}`, { in: channel });
      expect.soft(answer, spell).toContain(`by the rule \`deny delete\` in ${general}`);
    }
    expect(posts.map(({ deleted }) => deleted)).toEqual([false, false]);
  });

  it('leave a denied channel out of a search, and say so', async () => {
    const { guild, owner, member } = await open();
    const vent = guild.channel('vent');
    owner.post('sad', { in: vent });
    owner.post('hello');
    await cast(owner, `!deny messages ${vent}`);
    expect(await cast(member, `!messages in:${vent}`)).toContain('by the rule');
    expect(await cast(member, '!messages everywhere starts:sad count')).toMatch(
      /^0 messages\nThis is not everything: I left out 1 channel\./,
    );
  });

  it('cannot be got round by undoing the opposite word', async () => {
    const { owner, mod, member } = await open();
    await cast(owner, `!ban ${member}`);
    await cast(owner, `!deny unban ${mod}`);
    expect(await cast(mod, '!undo 1')).toContain('may not use `unban`');
    expect(member.banned).toBe(true);
  });

  it('outlast a reload and a restart', async () => {
    const { owner, member, pluginsDir, restart } = await open();
    const source = `import { tome } from 'arcana-bot';
      export default tome('garden', (t) => t.type('tulips', () => ['red']));`;
    writeFileSync(join(pluginsDir, 'garden.ts'), source);
    await restart();
    await cast(owner, `!deny tulips ${member}`);
    await cast(owner, '!tome reload garden');
    expect(await cast(member, '!tulips count')).toContain('by the rule `deny tulips`');
    await restart();
    expect(await cast(member, '!tulips count')).toContain('by the rule `deny tulips`');
  });
});

describe('standing refinements', () => {
  it("apply here and in threads, yield to a spell's own, and are stored", async () => {
    const { guild, mod, member, restart } = await open();
    await cast(mod, '!refine for:2h reason:raid');
    await restart();
    const spell = `!${member} timeout preview`;
    const inThread = await cast(mod, spell, { in: guild.thread('aside') });
    expect(inThread).toMatch(/for 2h.*\nStanding in this channel: `for:2h` `reason:raid`/);
    expect(await cast(mod, `${spell} for:5m`)).toMatch(/for 5m.*\n.*channel: `reason:raid`$/);
    expect(await cast(mod, spell, { in: guild.channel('other') })).not.toContain('Standing');
    expect(await cast(mod, '!members count')).not.toContain('Standing');
    expect(await cast(member, '!refine')).toContain('`for:2h`');
    expect(await cast(member, '!refine clear')).toContain('You need Manage Channels');
    expect(await cast(mod, '!refine clear')).toBe('This channel has no standing refinements.');
  });

  it('never loosen a rule', async () => {
    const { owner, mod, member, general } = await open();
    for (const word of ['yes', `to:${general}`, 'max:5', 'with-pins']) {
      expect(await cast(mod, `!refine ${word}`)).toContain('cannot stand');
    }
    await cast(owner, `!deny erase ${mod}`);
    await cast(mod, '!refine erase:7d');
    expect(await cast(mod, `!${member} ban preview`)).not.toContain('erase');
  });

  it('reach neither an action that their setter may not cast, nor a schedule', async () => {
    const { guild, mod, owner, member, holder, advance } = await open();
    const other = guild.member('other');
    await cast(holder('decorator', ['ManageChannels']), '!refine for:1m');
    await cast(mod, `!ban ${member}`);
    await cast(owner, '!refine preview');
    await cast(mod, `!later 1m kick ${other}`);
    await advance('5m');
    expect([member.banned, other.present]).toEqual([true, false]);
  });
});
