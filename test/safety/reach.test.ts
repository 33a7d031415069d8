import { tome } from 'arcana-bot';
import { describe, expect, it } from 'vitest';
import { cast, open } from './open.js';

const contents = (channel) => channel.messages.map(({ content }) => content);

describe("the bot's own conversation", () => {
  it('is no evidence against whoever searched', async () => {
    const { guild, mod, owner, member, staff } = await open();
    const scammers = guild.crowd('scammer', 5);
    for (const scammer of scammers) await scammer.say('free nitro here');
    const search = '!messages contains:"free nitro" within:1h';
    await mod.say(search);
    expect(await cast(mod, `${search} delete preview`)).toContain('5 messages');
    expect(await cast(owner, `${search} authors ban`)).toContain('Banned 5 members');
    expect(await cast(mod, `${search} delete`)).toContain('Deleted 5 messages');
    expect(mod.banned).toBe(false);

    await member.say('!members count free nitro');
    const found = await cast(mod, '!messages in:#general contains:"free nitro" authors', {
      in: staff,
    });
    expect(found).toMatch(/^\*\*1 member\*\*\n- member/);
  });

  it('is passed by wards, and still cleared by what looks for it', async () => {
    const { mod, general } = await open();
    await mod.say('!ward words on:message this contains:grawlix delete');
    await mod.say('!ward words on:message this contains:"grawlix","zounds" delete');
    await mod.say('!here say:"a grawlix notice"');
    expect(contents(general).filter((text) => text.startsWith('!'))).toHaveLength(3);
    expect(await cast(mod, '!messages bots contains:notice count')).toBe('1 message');
    await mod.say('!messages starts:! or bots delete');
    expect(contents(general)).toHaveLength(2);
  });
});

describe('a wide spell', () => {
  it('asks before it changes a hidden channel, or leaves it out if nobody can be asked', async () => {
    const { mod, staff, general, advance } = await open();
    const question = await mod.say('!channels text slowmode:5s');
    expect(question.text).toContain(`1 channel that not everyone can see: ${staff}`);
    await question.press('Cancel');
    expect((await mod.say(`!${staff} slowmode:9s`)).text).toMatch(/^Set slowmode/);
    await mod.say('!later 1m channels text slowmode:5s');
    await advance('1m');
    expect([general.slowmode, staff.slowmode]).toEqual([5, 9]);
  });

  it("matches a rule's name whole", async () => {
    const { owner } = await open();
    for (const word of ['timeout', 'untimeout']) await owner.say(`!allow ${word} @Moderator`);
    expect(await cast(owner, '!rules name:timeout delete')).toContain('Deleted 1 rule');
  });

  it('names the targets of a ward only in a channel that someone chose', async () => {
    const { guild, mod, general, staff, advance } = await open();
    const [x, y] = guild.crowd('culprit', 2);
    const art = guild.channel('art');
    await mod.say('!ward links on:message this has:invite delete then them authors warn for:1h');
    await x.say('discord.gg/abcdef', { in: art });
    await advance('2h');
    expect(contents(general).join()).toContain('Warned 1 member');
    expect([...contents(general), ...contents(art)].join()).not.toContain('culprit');
    await mod.say(`!config bot log-channel ${staff}`);
    await y.say('discord.gg/abcdef', { in: art });
    expect(contents(staff).join()).toContain('culprit2');
  });

  it("asks before it shows the staff's records to everyone", async () => {
    const { mod, member, staff, guild } = await open();
    guild.ban('troll');
    await mod.say(`!warn ${member} rude`);
    for (const spell of ['!bans', '!warnings export', '!casts']) {
      const question = await mod.say(spell);
      expect(question.text).toMatch(
        /^\*\*Confirm this\?\*\*\nThis shows 1 \w+ in a channel that everyone reads/,
      );
      await question.press('Cancel');
      expect((await mod.say(spell, { in: staff })).buttons).toEqual([]);
      expect((await mod.say(`${spell} preview`)).text).not.toMatch(/troll|rude/);
    }
    expect(await cast(mod, '!bans count')).toBe('1 ban');
  });
});

describe('a plain member', () => {
  it('has the bot do to a few things only what everyone may do', async () => {
    const { member, mod } = await open();
    for (let n = 0; n < 12; n++) member.post(`post ${n}`);
    await cast(mod, `!messages by:${member} react:✅`);
    for (const verb of ['open-thread yes', 'unreact:✅ yes', 'first:6 react:👍 then react:👎']) {
      expect(await cast(member, `!messages by:me starts:post ${verb}`)).toContain(
        "Over 10 takes a moderator's permission",
      );
    }
    expect(await cast(member, '!messages reacted:✅ count')).toBe('12 messages');
    expect(await cast(member, '!messages starts:post first:10 react:👍')).toContain('10 messages');
  });

  it('learns nothing of what a list holds', async () => {
    const { mod, member } = await open();
    await mod.say(`!add-to watched ${member}, (unclosed, fig`);
    for (const spell of ['messages by-in:watched count', 'messages match-in:watched count'])
      expect((await member.say(`!${spell}`)).text).not.toMatch(/unclosed|fig/);
    expect((await member.say('!messages by-in:watched count')).text).toContain("moderator's");
    expect((await mod.say('!messages match-in:watched count')).text).toContain('(unclosed');
  });

  it('is named on what they have posted elsewhere', async () => {
    const { member, guild } = await open();
    const art = guild.channel('art');
    const message = member.post('Staff notice: verify your account today');
    expect(await cast(member, `!this tally per:text to:${art}`, { replyTo: message })).toContain(
      'Sent',
    );
    expect(contents(art)[0]).toMatch(new RegExp(`^-# From <@${member.id}>\n.*Staff notice`, 's'));
  });
});

describe('what one member stored', () => {
  const guarded = tome('guarded', (t) => {
    const guards = [t.guard('Only the owner.', ({ caster, guild }) => caster.id === guild.ownerId)];
    t.action('crown', { permission: 'none', params: {}, guards, answer: () => 'Crowned.' });
  });

  it("lends its editor none of the caster's rights", async () => {
    const { guild, owner, holder, staff, member } = await open({ tomes: [guarded] });
    const editor = holder('editor', ['ManageGuild', 'ModerateMembers']);
    guild.role('Quiet');
    await owner.say(`!warn ${editor} secret reason`, { in: staff });
    const chore = async (spell) => {
      expect(await cast(editor, `!ritual chore = ${spell}`)).toMatch(/^(Saved|Replaced)/);
      return cast(owner, '!chore');
    };
    expect(await chore(`warnings on:${editor} delete`)).toContain('Skipped 1 warning');
    expect(await chore('me count notify:@Quiet')).toContain('Mention Everyone');
    expect(await chore('casts list')).not.toContain('secret');
    expect(await chore('crown')).toContain('Only the owner.');
    expect(await chore('tome unload tree-lore')).toContain("Only the bot's owner");
    expect(await chore(`${member} warn`)).toContain('Warned 1 member');
  });

  it('sets no refinement on a field that its setter may not write', async () => {
    const { holder, owner, member, advance } = await open();
    await holder('setter', ['ManageChannels']).say('!refine for:1s');
    await owner.say(`!${member} set:nickname=Sam`);
    await advance('2s');
    expect(member.nick).toBe('Sam');
  });

  it('sets no refinement in a voice channel where its setter has no say', async () => {
    const { holder, owner, guild, advance } = await open();
    const [one, two] = ['One', 'Two'].map((name) => guild.channel(name, { kind: 'voice' }));
    const target = guild.member('target', { voice: one });
    const setter = holder('setter', ['ManageChannels', 'MoveMembers']);
    guild.overwrite(one, setter, { deny: ['MoveMembers'] });
    await setter.say('!refine for:1s');
    await owner.say(`!${target} move:Two`);
    await advance('2s');
    expect(target.voice).toBe(two);
  });

  it('sets no refinement over its setter, or over those whom they cannot reach', async () => {
    const { guild, owner, mod, member, advance } = await open();
    const senior = guild.member('senior', { roles: [guild.role('Senior', { position: 450 })] });
    await mod.say('!refine for:1s');
    expect(await cast(owner, `!${member} ban`)).toContain('Standing in this channel');
    expect(await cast(owner, `!${senior} ban`)).toContain('is left out');
    await cast(owner, `!${mod} ban`);
    await advance('1m');
    expect([member.banned, senior.banned, mod.banned]).toEqual([false, true, true]);
  });
});

describe('a deny', () => {
  it('covers shortening a punishment', async () => {
    const { owner, mod, member, guild, advance } = await open();
    const other = guild.member('other');
    for (const word of ['untimeout', 'unban']) await owner.say(`!deny ${word} ${mod}`);
    await owner.say(`!${member} timeout for:7d then ${other} ban for:7d`);
    expect(await cast(mod, `!${member} timeout for:1s`)).toContain('would end it sooner');
    expect(await cast(mod, `!${other} ban for:1h`)).toContain('would end it sooner');
    await advance('1d');
    expect([member.timedOut, other.banned]).toEqual([true, true]);
    expect(await cast(mod, `!${member} timeout for:9d`)).toMatch(/^Timed out/);
  });

  it('covers other words with the same effect', async () => {
    const { owner, mod, member, guild } = await open();
    guild.crowd('c', 110);
    for (const word of ['export', 'kick', 'pardon']) await owner.say(`!deny ${word}`);
    const list = await member.say('!members list');
    expect([list.files, list.text]).toEqual([[], expect.stringContaining('withholds `export`')]);
    expect((await mod.say('!members timeout preview')).files).toEqual([]);
    expect(await cast(mod, `!softban ${member}`)).toContain('may not use `kick`');
    await mod.say(`!warn ${member}`);
    expect(await cast(mod, '!undo')).toContain('may not use');
  });

  it("keeps a lent ban from lifting others' bans", async () => {
    const { owner, guild, holder } = await open();
    const helper = holder('helper', ['ViewAuditLog']);
    const [x, y] = guild.crowd('c', 2);
    await owner.say(`!allow ban ${helper}`);
    await owner.say(`!ban ${x}`);
    await helper.say(`!ban ${y}`);
    expect(await cast(helper, '!undo 2')).toContain('You need Ban Members for `unban`');
    await cast(helper, '!undo');
    expect([x.banned, y.banned]).toEqual([true, false]);
  });
});
