import { describe, expect, it } from 'vitest';
import { sharedBot } from './open.js';

const server = sharedBot();

async function withSticky(arrange?) {
  const kit = await server((guild) => {
    guild.role('Muted');
    arrange?.(guild);
  });
  await kit.cast(kit.owner, '!config roles sticky Muted');
  return kit;
}

async function rejoin(member) {
  await member.leave();
  await member.join();
  return member.roles;
}

describe('a restriction outlasts leaving', () => {
  it('for the time that was left, sticky or not', async () => {
    for (const open of [server, withSticky]) {
      const { guild, mod, folk, general, cast, advance } = await open();
      const [early, late] = folk;
      guild.role('Muted');
      await cast(mod, `!${early} ${late} grant:Muted for:1h then rename:Quiet for:1h`);
      await cast(mod, `!${early} ${general} silence for:1h`);
      for (const it of [early, late]) await it.leave();
      // The overwrite of one who has left may be gone when they are back.
      general.setOverwrite(early.id, undefined);
      await advance('40m');
      await early.join();
      expect([early.roles, early.nick]).toEqual([['Muted'], 'Quiet']);
      expect(general.overwrites[early.name].deny).toContain('SendMessages');
      await advance('21m');
      await late.join();
      expect([early.roles, late.roles, early.nick, late.nick]).toEqual([[], [], null, null]);
      expect(general.overwrites).toEqual({});
    }
  });

  it('a sticky role comes back however it was given and they went, and is on the record', async () => {
    const { mod, folk, guild, cast, rows, restart } = await withSticky((guild) =>
      guild.member('old', { roles: ['Muted', 'Red'] }),
    );
    const [cast1, kicked, freed, never] = folk;
    await cast(mod, `!${cast1} ${kicked} ${freed} grant:Muted`);
    await mod.byHand.takeRole(freed, 'Muted');
    await mod.byHand.kick(kicked);
    await restart('1d');
    await kicked.join();
    expect(kicked.roles).toEqual(['Muted']);
    expect(await rejoin(guild.member('old'))).toEqual(['Muted']);
    expect([await rejoin(cast1), await rejoin(cast1)]).toEqual([['Muted'], ['Muted']]);
    expect([await rejoin(freed), await rejoin(never)]).toEqual([[], []]);
    expect(await rows(`changes on:${kicked} automatic`, 'action', 'detail', 'actor')).toEqual([
      'grant Muted sticky roles',
    ]);
    await cast(mod, `!${kicked} revoke:Muted`);
    await kicked.echoJoin();
    expect(await rejoin(kicked)).toEqual([]);
  });

  it('also when the bot was away as they left, or came back, or both', async () => {
    const { mod, folk, cast, stop, start, advance } = await withSticky();
    const [leftUnseen, backUnseen, both] = folk;
    await cast(mod, `!${leftUnseen} ${backUnseen} ${both} grant:Muted`);
    await backUnseen.leave();
    await stop();
    await advance('1h');
    await leftUnseen.leave();
    await backUnseen.join();
    await rejoin(both);
    await start();
    await leftUnseen.join();
    expect([leftUnseen, backUnseen, both].flatMap(({ roles }) => roles)).toEqual(
      Array(3).fill('Muted'),
    );
  });

  it("but never a role with a moderator's permission, in the server or in a channel", async () => {
    const { guild, owner, folk, general, cast } = await withSticky();
    guild.role('Janitor', { permissions: ['ManageMessages'] });
    guild.overwrite(general, guild.role('Host'), { allow: ['ManageMessages'] });
    await cast(owner, '!config roles sticky add Janitor, Host');
    await cast(owner, `!${folk[0]} grant:Muted,Janitor,Host`);
    await cast(owner, `!${folk[1]} grant:Muted,Janitor,Host for:1d`);
    expect(folk[1].roles).toHaveLength(3);
    expect([await rejoin(folk[0]), await rejoin(folk[1])]).toEqual([['Muted'], ['Muted']]);
  });
});
