import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cast, open } from './open.js';

describe('a timer', () => {
  it('is void once a person has reversed its change, even if that comes back', async () => {
    const { mod, member, guild, advance, restart } = await open();
    const other = guild.member('other');
    guild.role('Guest');
    await mod.say(`!${member} ban for:1d then ${other} grant:Guest for:1d`);
    await mod.byHand.unban(member);
    await mod.byHand.ban(member);
    await mod.byHand.takeRole(other, 'Guest');
    await restart();
    await mod.byHand.giveRole(other, 'Guest');
    await advance('2d');
    expect([member.banned, other.roles]).toEqual([true, ['Guest']]);
    expect(await cast(mod, '!undo 1')).toContain('changed since');
  });

  it('gives nothing back to a member who was removed, nor a powerful role to one who left', async () => {
    const { mod, owner, guild, advance } = await open();
    const roles = [
      guild.role('Trusted'),
      guild.role('Janitor', { permissions: ['ManageMessages'] }),
    ];
    const [kicked, byHand, left] = guild.crowd('c', 3, () => ({ roles }));
    await owner.say(`!${kicked} ${byHand} ${left} revoke:Trusted,Janitor for:1d`);
    await mod.say(`!kick ${kicked}`);
    await mod.byHand.kick(byHand);
    await left.leave();
    await advance('1h');
    for (const each of [kicked, byHand, left]) await each.join();
    await advance('1d');
    expect([kicked.roles, byHand.roles, left.roles]).toEqual([[], [], ['Trusted']]);
  });

  it('waits for a target that is away, through a restart', async () => {
    const { mod, member, guild, general, advance, restart } = await open();
    const lounge = guild.channel('Lounge', { kind: 'voice' });
    const other = guild.member('other');
    await member.joinVoice(lounge);
    await mod.say(`!${member} voice-mute for:10m then ${other} ${general} silence for:10m`);
    await member.leaveVoice();
    await other.leave();
    await advance('20m');
    await restart();
    await member.joinVoice(lounge);
    await other.join();
    expect(member.model.mute).toBe(false);
    expect(general.overwrites).toEqual({});
  });

  it('is not shed by leaving, and ends on time', async () => {
    const { mod, member, guild, advance } = await open();
    guild.role('Muted');
    await mod.say(`!${member} grant:Muted for:1d then rename:Quiet for:1d`);
    for (const away of [() => member.leave(), () => mod.byHand.kick(member)]) {
      await away();
      await advance('1h');
      await member.join();
      expect(member.roles).toEqual(['Muted']);
    }
    await advance('22h');
    expect([member.roles, member.nick]).toEqual([[], null]);
  });

  it('ends any mix of casts, timers, hands, leaving and restarts as the last decision asked', async () => {
    const kit = await open();
    const { mod, guild } = kit;
    guild.role('Muted');
    const steps = [
      'grant',
      'grant 1h',
      'grant 3h',
      'revoke',
      'give',
      'take',
      'leave',
      'join',
      'wait',
      'wait',
      'restart',
    ];
    const mixes = fc.sample(fc.array(fc.constantFrom(...steps), { minLength: 14, maxLength: 14 }), {
      seed: 11,
      numRuns: 24,
    });
    // Each member lives one mix, all in the same server, so that a restart serves them all.
    const lives = mixes.map((mix, n) => ({
      mix,
      who: guild.member(`m${n}`),
      has: false,
      until: 0,
      here: true,
    }));
    for (let turn = 0; turn < 14; turn++) {
      const hour = turn * 0.7;
      for (const life of lives) {
        const { who } = life;
        const [step, span] = life.mix[turn].split(' ');
        if (step === 'join' && !life.here) {
          await who.join();
          Object.assign(life, { here: true, has: life.until > hour });
        } else if (!life.here) continue;
        else if (step === 'leave') {
          await who.leave();
          Object.assign(life, { here: false, has: false });
        } else if (step === 'grant') {
          await mod.say(`!${who} grant:Muted ${span ? `for:${span}` : ''}`);
          if (!life.has || life.until) life.until = span ? hour + Number.parseInt(span, 10) : 0;
          life.has = true;
        } else if (step === 'give') {
          await mod.byHand.giveRole(who, 'Muted');
          life.has = true;
        } else if (step === 'revoke' || step === 'take') {
          await (step === 'take'
            ? mod.byHand.takeRole(who, 'Muted')
            : mod.say(`!${who} revoke:Muted`));
          Object.assign(life, { has: false, until: 0 });
        }
      }
      if (lives.filter(({ mix }) => mix[turn] === 'restart').length > 2) await kit.restart();
      await kit.advance('42m');
      for (const life of lives) {
        if (life.until && life.until <= hour + 0.7) Object.assign(life, { has: false, until: 0 });
        if (life.here)
          expect(life.who.roles.includes('Muted'), life.mix.slice(0, turn + 1).join()).toBe(
            life.has,
          );
      }
    }
  });
});

describe('an undo', () => {
  it('asks before it reaches back to an old cast, or bans', async () => {
    const { mod, member, advance } = await open();
    await mod.say(`!ban ${member}`);
    await advance('90d');
    const old = await mod.say('!undo');
    expect(old.text).toMatch(/Confirm this.*Your last cast is from.*ban/s);
    await old.press('Cancel');
    await mod.say(`!unban ${member.id}`);
    await member.join();
    expect((await mod.say('!undo')).text).toMatch(/Confirm this.*is a `ban`/s);
    expect(member.banned).toBe(false);
  });

  it('is checked in every channel that it touches, and unwinds to the first state', async () => {
    const { mod, member, guild } = await open();
    const [one, two, three] = ['One', 'Two', 'Three'].map((name) =>
      guild.channel(name, { kind: 'voice' }),
    );
    await member.joinVoice(one);
    await mod.say(`!${member} move:Two`);
    await mod.say(`!${member} move:Three`);
    await cast(mod, '!casts last:2 undo');
    expect(member.voice.name).toBe('One');

    await mod.say(`!${member} voice-mute`);
    await mod.byHand.overwrite(two, mod, { deny: ['MuteMembers'] });
    await member.joinVoice(two);
    expect(await cast(mod, '!undo')).toContain('you lack the permission in their channel');
    await mod.say(`!${member} move:Three`);
    await mod.byHand.overwrite(two, mod, { deny: ['Connect'] });
    expect(await cast(mod, '!undo')).toContain('need Connect');
    expect([member.model.mute, member.voice.name]).toEqual([true, three.name]);
  });

  it('goes on past a cast that it cannot reverse', async () => {
    const { mod, owner, guild } = await open();
    const [x, y] = guild.crowd('c', 2);
    await mod.say(`!${x} rename:X`);
    await mod.say(`!${y} rename:Y`);
    await owner.byHand.giveRole(y, guild.role('Senior', { position: 450 }));
    expect(await cast(mod, '!undo')).toContain('ranked at or above you');
    await cast(mod, '!undo');
    expect([x.nick, y.nick]).toEqual([null, 'Y']);
    expect(await cast(owner, '!undo 2')).toContain('Undid rename');
  });
});

describe('a report', () => {
  it('counts each target once, and says nothing of what did not happen', async () => {
    const { mod, guild, faults } = await open();
    const x = guild.member('x', { roles: [guild.role('Red')] });
    guild.role('Blue');
    expect(await cast(mod, `!${x} strip`)).not.toContain('Skipped');
    faults.refuse(/PUT .*permissions/, 50013);
    expect(await cast(mod, '!lock')).toMatch(/^Failed for 1 channel[^\n]*$/);
  });

  it('lists as undoable only what still stands', async () => {
    const { mod, member, staff, advance } = await open();
    await mod.say(`!timeout ${member} 10m`);
    await mod.say(`!rename ${member} Sam`);
    expect(await cast(mod, '!casts undoable count', { in: staff })).toBe('2 casts');
    await advance('1h');
    expect(await cast(mod, '!casts undoable count', { in: staff })).toBe('1 cast');
  });
});
