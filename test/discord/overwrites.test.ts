import { PermissionFlagsBits } from 'discord.js';
import { expect, it } from 'vitest';
import { cast, open } from './open.js';

const without = (role, name) =>
  role.edit({ permissions: role.permissions & ~PermissionFlagsBits[name] });

it('a lock that Discord refuses names the permission, and leaves nothing behind', async () => {
  const { guild, mod, member, general, faults, snapshot } = await open();
  guild.overwrite(general, guild.everyone, { deny: ['SendTTSMessages'] });
  guild.overwrite(general, member, { allow: ['PrioritySpeaker'] });
  const other = guild.channel('other');
  const before = snapshot();
  expect(await cast(mod, '!lock')).toContain('I need Send TTS Messages');
  expect(await cast(mod, `!${member} ${general} silence`)).toContain('I need Priority Speaker');
  faults.refuse(({ path }) => path.endsWith(`/permissions/${guild.id}`), 30060);
  expect(await cast(mod, `!${other} lock`)).toContain('Failed');
  expect(snapshot()).toEqual(before);

  // With an overwrite to manage roles, the bot may set anything there.
  guild.overwrite(general, guild.botRole, { allow: ['ManageRoles'] });
  await cast(mod, '!lock');
  expect(general.overwrites['@everyone'].deny).toEqual(
    expect.arrayContaining(['SendMessages', 'SendTTSMessages']),
  );
});

it('says what it could not close in a voice channel', async () => {
  const { guild, owner, member } = await open();
  const call = guild.channel('call', { kind: 'voice' });
  without(guild.everyone, 'Speak');
  expect(await cast(owner, `!${member} ${call} silence`)).toContain('I could not deny Speak');
  await cast(owner, '!undo');
  without(guild.everyone, 'Connect');
  expect(await cast(owner, `!${call} lock`)).toContain('I need Connect');
  expect(call.overwrites).toEqual({});
});

it('`unsilence` brings back the overwrite that was there', async () => {
  const { guild, owner, mod, member, restart } = await open();
  const news = guild.channel('news');
  guild.overwrite(news, guild.everyone, { deny: ['SendMessages'] });
  const own = { allow: ['SendMessages'], deny: ['AddReactions', 'AttachFiles'] };
  guild.overwrite(news, member, own);
  const spell = (word) => cast(mod, `!${member} ${news} ${word}`);
  await spell('silence');
  expect(news.allows(member.user, 'SendMessages')).toBe(false);
  await restart();
  await spell('unsilence');
  expect(news.overwrites.member).toEqual(own);
  await cast(mod, '!undo');
  await spell('unsilence');
  expect(news.overwrites.member).toEqual(own);

  // What somebody has decided since is not overruled by the old overwrite.
  await spell('silence');
  await owner.byHand.overwrite(news, member, { deny: ['SendMessages'] });
  await spell('unsilence');
  expect(news.overwrites.member).toBeUndefined();
});
