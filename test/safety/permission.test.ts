import { tome } from 'arcana-bot';
import { describe, expect, it } from 'vitest';
import { cast, open } from './open.js';

describe('permission', () => {
  it('is needed in each channel, by the caster and by the bot', async () => {
    const { guild, mod, member, general } = await open();
    const [mine, theirs] = [guild.channel('mine'), guild.channel('theirs')];
    guild.overwrite(mine, guild.me, { deny: ['ManageMessages'] });
    guild.overwrite(theirs, mod, { deny: ['ManageMessages'] });
    const posts = [general, mine, theirs].map((channel) => member.post('spam', { in: channel }));
    const answer = await cast(mod, '!messages everywhere contains:spam delete');
    expect(answer).toContain(`I need Manage Messages in ${mine}`);
    expect(answer).toContain(`You need Manage Messages in ${theirs}`);
    expect(posts.map(({ deleted }) => deleted)).toEqual([true, false, false]);
  });

  it('is refused without naming a channel if it is held in none', async () => {
    const { guild, member } = await open();
    expect(await cast(member, `!${guild.channel('art')} lock`)).toMatch(
      /^You need Manage Roles for `lock`\.$/m,
    );
  });

  it('is not held while timed out', async () => {
    const { guild, mod, member } = await open();
    guild.member('mod', { timeout: '1h' });
    expect(await cast(mod, `!kick ${member}`)).toContain('while timed out');
    expect(member.present).toBe(true);
  });

  it('is checked for the whole spell before any of it runs', async () => {
    const { holder, member } = await open();
    const helper = holder('helper', ['ModerateMembers']);
    expect(await cast(helper, `!${member} timeout then ban`)).toContain('You need Ban Members');
    expect(member.timedOut).toBe(false);
  });

  it('is needed in the voice channel that a member is taken from', async () => {
    const { guild, mod } = await open();
    const voice = guild.channel('Board', { kind: 'voice' });
    guild.overwrite(voice, mod, { deny: ['MoveMembers'] });
    const speaker = guild.member('speaker', { voice });
    await cast(mod, `!${speaker} disconnect`);
    expect(speaker.voice).toBe(voice);
  });

  it('says so when the bot cannot see a channel that the caster can', async () => {
    const { guild, mod } = await open();
    const den = guild.channel('den', { visibleTo: [mod] });
    guild.overwrite(den, guild.me, { deny: ['ViewChannel'] });
    expect(await cast(mod, `!${den} lock`)).toContain(`I need View Channel in ${den}`);
    expect(await cast(mod, '!channels count')).toContain('I left out 1 channel');
  });
});

describe("a third party's action that declares nothing", () => {
  const bodies = {
    plain: (touch) => (_options, members) => members.forEach(touch),
    run: (touch) => ({ kind: 'members', run: (members) => members.forEach(touch) }),
    apply: (touch) => ({ kind: 'members', apply: touch, reverse() {} }),
    write: (touch) => ({ kind: 'members', read: () => 0, want: () => 1, write: touch }),
  };

  it.each(Object.keys(bodies))('gets every rule, written as %s', async (form) => {
    const touched = [];
    const body = bodies[form]((member) => touched.push(member.user.username));
    const tomes = [tome('third', (t) => void t.action('zap', body))];
    const { guild, mod, member, owner, holder } = await open({ tomes });
    const admin = holder('admin', ['Administrator'], 350);
    guild.crowd('crowd', 11);

    expect(await cast(mod, `!${member} zap`)).toContain('You need Administrator');
    expect(await cast(admin, `!${member} zap preview`)).toContain(
      'Would **zap** 1 member: member.',
    );
    expect((await admin.say('!members name:crowd zap')).buttons).toEqual(['Confirm', 'Cancel']);
    expect(touched).toEqual([]);
    expect(await cast(admin, `!${member} ${mod} ${owner} zap`)).toContain('ranked at or above you');
    expect(touched).toEqual(['member']);
    expect(await cast(admin, '!casts did:zap count')).toBe('1 cast');
  });
});

describe('a hidden channel', () => {
  it('shows in no list, count or error of a member', async () => {
    const { guild, mod, member, staff } = await open();
    const secret = mod.post('the secret plan', { in: staff });
    const thread = guild.thread('secret thread', { in: staff });
    guild.thread('secret aside', { private: true });
    guild.member('mod', {
      voice: guild.channel('secret call', { kind: 'voice', visibleTo: [mod, guild.me] }),
    });
    const link = `https://discord.com/channels/${guild.id}/${staff.id}/${secret.id}`;
    const spells = {
      'channels count': /^1 channel$/,
      'members in-voice count': /^0 members$/,
      'threads count': /^0 threads$/,
      'messages everywhere contains:plan count': /^0 messages$/,
      'messages everywhere by:mod authors count': /^0 members$/,
    };
    for (const [spell, expected] of Object.entries(spells)) {
      expect.soft(await cast(member, `!${spell}`), spell).toMatch(expected);
    }
    for (const object of [staff, thread, link, `messages in:${staff}`, `messages after:${link}`]) {
      expect.soft(await cast(member, `!${object} list`)).not.toMatch(/secret|staff|\*\*1 /);
    }
  });

  it('keeps its transcripts, casts and schedules from those who cannot read it', async () => {
    const { mod, staff, holder } = await open();
    const outsider = holder('outsider', ['ManageMessages', 'ViewAuditLog', 'ManageGuild']);
    mod.post('the secret plan', { in: staff });
    await cast(mod, '!messages contains:secret delete', { in: staff });
    expect(await cast(outsider, '!deleted count')).toBe('0 transcripts');
    expect(await cast(outsider, '!casts count')).toBe('0 casts');
    expect(await cast(outsider, '!cast:1 list')).toBe('I find no cast 1.');
    await cast(mod, '!later 1h here say:secret', { in: staff });
    for (const verb of ['list', 'export', 'tally per:spell']) {
      const { text, files } = await outsider.say(`!schedules ${verb}`);
      expect.soft(`${text} ${files[0]?.text}`, verb).not.toContain('secret');
    }
    expect(await cast(mod, '!deleted from:1', { in: staff })).toContain('the secret plan');
  });

  it('has its messages shown elsewhere only after a question', async () => {
    const echo = tome('echo', (t) => {
      t.action('recite', { kind: 'messages', permission: 'none', run: (all) => all[0].content });
    });
    const { guild, mod, staff, general } = await open({ tomes: [echo] });
    const office = guild.channel('office', { visibleTo: [guild.role('Moderator'), guild.me] });
    mod.post('the secret plan', { in: staff });
    const picked = `!messages in:${staff} first:1`;
    for (const [spell, channel] of [
      [`${picked} list`, general],
      [`${picked} export`, general],
      [`${picked} recite`, general],
      [`${picked} repost:${general}`, staff],
      [`${picked} list to:${general}`, staff],
      [`${picked} list then members count to:${general}`, staff],
    ]) {
      expect.soft((await mod.say(spell, { in: channel })).buttons, spell).toContain('Confirm');
    }
    for (const verb of ['list', `list to:${office}`, 'delete']) {
      expect(await cast(mod, `${picked} ${verb} preview`)).toContain('Preview');
    }
    expect(general.messages.filter(({ content }) => content.includes('secret'))).toEqual([]);
    expect(await cast(mod, `${picked} list`)).toContain('the secret plan');
  });

  it('keeps its spells out of a log channel that more people read', async () => {
    const { guild, mod, member, staff } = await open();
    const log = guild.channel('log');
    await cast(mod, `!config bot log-channel ${log}`);
    await cast(mod, `!warn ${member} a secret reason`, { in: staff });
    expect(log.messages.at(-1).content).toBe(
      `Cast 2 by ${mod} in ${staff}:\nWarned 1 member: member.`,
    );
  });
});

describe('to:', () => {
  it('posts only where the caster may, and in one place', async () => {
    const { guild, member } = await open();
    const [news, bots] = [guild.channel('news'), guild.channel('bots')];
    guild.overwrite(news, member, { deny: ['SendMessages'] });
    expect(await cast(member, `!me count to:${news}`)).toContain('You need Send Messages');
    expect(await cast(member, `!me count to:${bots} then list to:${news}`)).toContain(
      'one channel',
    );
    expect(await cast(member, `!me count to:${bots}`)).toBe(`Sent to ${bots}.`);
    expect([news.messages.length, bots.messages.length]).toEqual([0, 1]);
  });
});
