import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { open } from './open.js';

const BAIT = 'FREE N1TRO for all https://claim.example/now';

/** Goes through `!setup` as a new owner would, and counts the presses. */
async function setUp(kit, { arms = true } = {}) {
  const { mod, log, staff } = kit;
  let presses = 0;
  const counted = (pressing) => {
    presses++;
    return pressing;
  };
  const confirmed = async (answer) => {
    if (answer.buttons.includes('Confirm')) await counted(answer.press('Confirm'));
    return answer;
  };
  let panel = await mod.say('!setup', { in: log });
  panel = await counted(panel.pick('Log channel', [log]));
  panel = await counted(panel.pick('Staff roles', [staff, kit.guild.role('Helpers')]));
  const added = await confirmed(await counted(panel.press('Add all books')));
  expect(added.text).toContain('Imported');
  if (arms) await confirmed(await counted(panel.press('Arm them')));
  return presses;
}

it('protects a fresh server with one command and under ten presses', async () => {
  const kit = await open();
  expect(await setUp(kit)).toBeLessThan(10);
  expect((await kit.member.say(BAIT)).to.deleted).toBe(true);
  expect(await kit.say('!wards watching count')).toMatch(/^(0|No) /);
  const panel = await kit.mod.say('!setup');
  expect(panel.text.match(/\(on\)/g)).toHaveLength(readdirSync('books').length);
  expect(panel.buttons).not.toContain('Add all books');
  expect(await kit.book()).toContain('add-to staff-roles <@&Staff>, <@&Helpers>');
});

it('punishes nobody until it is armed', async () => {
  const kit = await open();
  await setUp(kit, { arms: false });
  expect((await kit.member.say(BAIT)).to.deleted).toBe(false);
  expect(kit.member.timedOut).toBe(false);
  expect(kit.posts(/scam-bait \(watching\)/, kit.log)).toHaveLength(1);
  const armed = (await kit.book()).split(/\n(?=ward)/).filter((it) => !it.includes('mode:watch'));
  expect(armed.slice(1).join()).not.toMatch(/ (delete|timeout|warn|strip|kick|ban)\s/);
});

it('is for those who manage the server, and says what is amiss', async () => {
  const { mod, member, guild, general, say } = await open();
  expect((await member.say('!setup')).text).toContain('Manage Server');
  const panel = await mod.say('!setup');
  expect((await panel.pick('Log channel', [general], member)).text).toContain('Manage Server');
  expect((await panel.press('Add all books', member)).text).toContain('Manage Server');
  expect((await panel.select('logs')).text).toContain('needs a log channel');
  const closed = guild.channel('closed', { visibleTo: [mod] });
  expect((await panel.pick('Log channel', [closed])).text).toContain('I cannot post');
  expect((await panel.pick('Log channel', [general])).text).toContain('Everyone can read it');
  expect(await say('!setup staff:@everyone')).toContain('would spare everyone');
});

it('ships ordinary books', async () => {
  const { load } = await open();
  const all = readdirSync('books').map((name) => readFileSync(`books/${name}`, 'utf8'));
  expect(await load(all.join('\n'))).toContain('Imported');
});

describe('the armed books', () => {
  async function armed() {
    const kit = await open();
    await setUp(kit);
    let count = 0;
    const someone = (options = {}) => kit.guild.member(`someone${count++}`, options);
    return { ...kit, someone };
  }

  it('stop spam and scams, and spare the innocent, the staff and the owner', async () => {
    const { guild, general, owner, staff, someone, advance, say } = await armed();
    const places = [general, guild.channel('art'), guild.channel('games')];
    const pings = (count) => guild.crowd(`pinged${count}-`, count).join(' ');
    const foreign = 'discord.gg/theirs';
    guild.foreignInvite('theirs');
    guild.invite('ours');
    const saying =
      (...texts) =>
      async (who, where = () => general, options = {}) => {
        const said = [];
        for (const [at, text] of texts.entries()) {
          said.push((await who.say(text, { in: where(at), ...options })).to);
        }
        return said;
      };
    const spread = (posting) => (who) => posting(who, (at) => places[at]);
    const uploading = (name) => (who) => saying('look')(who, undefined, { files: { [name]: 'x' } });
    const editing = (text) => async (who) => {
      const [message] = await saying('hello')(who);
      await who.edit(message, text);
      return [message];
    };
    const offences = [
      [saying(...'12345678'), true],
      [saying(pings(12)), true],
      [saying(pings(6), pings(7)), true],
      [saying(foreign), false],
      [editing('discord . gg / theirs'), false],
      [saying(BAIT), true],
      [editing('@everyone [gift](https://gift.example)'), true],
      [saying('https://dlscord-gift.example/a'), true],
      [saying('https://stearncommunlty.example/trade'), true],
      [spread(saying(...Array(3).fill('see https://odd.example'))), true],
      [uploading('game.EXE'), false],
    ];
    const innocent = [
      saying(...'1234567'),
      saying(pings(5)),
      saying('discord.gg/ours'),
      saying('Beware of "free nitro" offers, @everyone'),
      saying('free nitro for the winner: https://discord.gift/abc'),
      saying('https://steamcommunity.com/id/x https://discord.js.org https://a.example/nitro-gift'),
      spread(saying('hi', 'hi', 'hi')),
      spread(saying('https://a.example', 'https://b.example', 'https://c.example')),
      uploading('exe.png'),
    ];
    const fate = async (deed, who) => {
      const said = await deed(who);
      await advance('31s');
      return [said.filter((it) => it.deleted).length / said.length, who.timedOut];
    };
    const helper = someone({ roles: [staff] });
    for (const [at, [deed, isTimedOut]] of offences.entries()) {
      expect(await fate(deed, someone()), `offence ${at}`).toEqual([1, isTimedOut]);
      for (const who of [helper, owner]) {
        expect(await fate(deed, who), `offence ${at} by ${who.name}`).toEqual([0, false]);
      }
    }
    for (const [at, deed] of innocent.entries()) {
      expect(await fate(deed, someone()), `innocent ${at}`).toEqual([0, false]);
    }
    expect(await say('!warnings count yes')).toContain('2');
    expect(await say('!wards paused count')).toMatch(/^(0|No) /);
  });

  it('greet newcomers, tell of a rush, and hold only a wave of new accounts', async () => {
    const { guild, log, posts, advance } = await armed();
    const join = async (name, created) => {
      const person = guild.stranger(name, { created });
      await person.join();
      return person;
    };
    const first = await join('first', '1h');
    await first.leave();
    await first.join();
    expect(posts(/Welcome/)).toEqual([expect.stringContaining(`${first}`)]);
    await advance('2m');

    const fans = [];
    for (let at = 0; at < 10; at++) fans.push(await join(`fan${at}`, '1y'));
    expect(posts(/Ten or more/, log)).toHaveLength(1);
    expect(posts(/Welcome/)).toHaveLength(5);
    const raiders = [];
    for (let at = 0; at < 9; at++) raiders.push(await join(`raider${at}`, '1h'));
    expect(raiders.filter((it) => !it.timedOut)).toEqual([]);
    expect([first, ...fans].filter((it) => it.timedOut)).toEqual([]);
  });

  it('strip staff who wreck the server, and not those who tidy it or clear a raid', async () => {
    const { guild, log, posts, someone, advance } = await armed();
    const permissions = ['BanMembers', 'ManageChannels', 'CreateInstantInvite', 'ManageGuild'];
    const role = guild.role('Wardens', { permissions, position: 200 });
    const [tidy, wrecker, banner] = [1, 2, 3].map(() => someone({ roles: [role] }));
    for (const name of ['a', 'b']) await tidy.byHand.delete(guild.channel(name));
    for (const code of ['c', 'd']) await tidy.byHand.delete(guild.invite(code));
    for (const raider of guild.crowd('raider', 10, { created: '1d' }))
      await tidy.byHand.ban(raider);
    for (const name of ['e', 'f', 'g']) await wrecker.byHand.delete(guild.channel(name));
    for (const regular of guild.crowd('regular', 10)) await banner.byHand.ban(regular);
    await advance('1m');
    expect([tidy, wrecker, banner].map((it) => it.roles)).toEqual([['Wardens'], [], []]);
    expect(posts(/is deleting|is removing/, log)).toHaveLength(2);
  });

  it('lengthen timeouts with warnings, and log what happens', async () => {
    const { mod, member, log, say, clock, advance } = await armed();
    const hoursAfterWarning = async () => {
      await say(`!warn ${member} again`);
      const hours = member.timedOut ? (member.timeoutUntil - clock.now()) / 3_600_000 : 0;
      await advance('2d');
      return Math.round(hours);
    };
    const hours = [];
    for (let count = 0; count < 5; count++) hours.push(await hoursAfterWarning());
    expect(hours).toEqual([0, 0, 1, 1, 24]);

    const { to: message } = await member.say('first words');
    await member.edit(message, 'second words');
    await member.byHand.delete(message);
    await mod.byHand.createChannel('brand-new');
    await member.leave();
    await advance('1m');
    const logged = JSON.stringify(log.messages.map((it) => it.embeds));
    for (const text of ['first words', 'second words', 'brand-new', 'Left']) {
      expect(logged).toContain(text);
    }
  });
});
