import { expect, it } from 'vitest';
import { sharedBot } from '../record/open.js';

// Ways to have the bot do with somebody else's rights what one may not do oneself.

const shared = sharedBot();

async function server() {
  const kit = await shared((guild) => {
    const role = guild.role('Editor', { permissions: ['ManageGuild'], position: 100 });
    guild.member('editor', { roles: [role] });
    for (const name of ['Muted', 'Red']) guild.role(name);
  });
  const { cast, owner, guild, general } = kit;
  async function offer(definition, terms = '') {
    await cast(owner, `!ritual ${definition}`);
    expect(await cast(owner, `!offer ${definition.split(' ')[0]} ${terms}`)).toContain('Saved');
  }
  const say = (who, spell, options = {}) => cast(who, spell, { in: general, ...options });
  return { ...kit, editor: guild.member('editor'), offer, say };
}

it('shortens no punishment through an offer', async () => {
  const { offer, cast, say, owner, member, rogue, folk, advance } = await server();
  await offer('focus time = me grant:Muted for:$time');
  await offer('hush time = this authors timeout for:$time', '@Helper');
  const replyTo = folk[0].post('la');
  await cast(owner, `!${member} grant:Muted for:7d then ${folk[0]} timeout for:7d`);
  await say(member, '!focus 1s');
  await say(rogue, '!hush 1s', { replyTo });
  await advance('2s');
  expect([member.roles, folk[0].timedOut]).toEqual([['Muted'], true]);
});

it('stops an offer whose role gains power in one channel, and drops what a withdrawn one left', async () => {
  const { offer, cast, say, owner, member, guild, general, advance } = await server();
  await offer('red = me toggle:Red');
  await offer('soon = later 1m me grant:Muted');
  await owner.byHand.overwrite(general, guild.role('Red'), { allow: ['ManageMessages'] });
  await say(member, '!red');
  expect(await say(member, '!soon')).toBe('Done.');
  await cast(owner, '!offers name:soon delete');
  await advance('1m');
  expect(member.roles).toEqual([]);
});

it("signs a member's text, whichever way an offer posts it", async () => {
  const { offer, say, member, guild } = await server();
  const [forum, art] = [guild.channel('ideas', { kind: 'forum' }), guild.channel('art')];
  await offer(`idea text = threads in:${forum} create:$text`);
  await offer(`echo-it = if this then ${art} say:"{them.text}"`);
  await say(member, '!idea **Notice**');
  await say(member, '!echo-it', { replyTo: member.post('Notice') });
  const from = `\n-# From member (${member})`;
  expect(guild.thread('**Notice**').messages[0].content).toBe(`\\*\\*Notice\\*\\*${from}`);
  expect(art.messages[0].content).toBe(`Notice${from}`);
});

it('lets nobody steer a ward by its list, without the rights of that ward', async () => {
  const { cast, say, owner, editor, mod } = await server();
  await cast(owner, '!add-to trusted nobody');
  await cast(owner, '!ward door on:message this word-in:trusted authors grant:Red');
  expect(await say(editor, '!add-to trusted sesame')).toContain('steers the ward door');
  expect(await say(editor, '!entries delete')).toContain('steers the ward door');
  await editor.say('sesame');
  expect(editor.roles).toEqual(['Editor']);
  expect(await say(mod, '!add-to trusted sesame')).toContain('Added 1 entry');
  expect(await say(editor, '!add-to unread fig')).toContain('Added 1 entry');
});

it("brings back somebody else's allow only as the prompt undo of an import", async () => {
  const { cast, say, owner, editor, advance } = await server();
  await cast(owner, `!allow ban ${editor}`);
  const replace = () =>
    say(editor, '!spellbook import replace ```\nritual hi = me count\n```', { pause: 5000 });
  expect(await replace()).toContain('(removed)');
  await say(editor, '!undo');
  expect(await cast(owner, '!rules count')).toBe('1 rule');
  await replace();
  await advance('2h');
  expect(await say(editor, '!undo')).toContain('only an administrator');
  expect(await cast(owner, '!rules count')).toBe('0 rules');
});

it('holds rank for a sticky role and for imported cases, and keeps notes from the audit log’s readers', async () => {
  const { cast, say, owner, editor, mod, member, guild } = await server();
  expect(await say(editor, '!config roles sticky add Helper')).toContain('at or above you');
  const files = { 'cases.csv': `user_id,action,date\n${owner.id},warn,2024-01-02\n` };
  expect(await cast(mod, '!cases import', { files })).toContain('only an administrator');
  await say(owner, `!note ${member} an alt`);
  const auditor = guild.member('auditor', {
    roles: [guild.role('Auditor', { permissions: ['ViewAuditLog'] })],
  });
  expect(await say(auditor, '!casts list yes')).not.toContain('an alt');
  expect(await cast(mod, '!casts')).toContain('an alt');
});

it('deletes by an undo no forum that has an archived post', async () => {
  const { cast, owner, member, guild, restart } = await server();
  await cast(owner, '!channels forum create:ideas');
  const forum = guild.channel('ideas');
  guild.thread('mine', { in: forum, by: member, archived: true });
  await restart();
  expect(await cast(owner, '!undo')).toContain('it has been used');
});
