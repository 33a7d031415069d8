import { tome } from 'arcana-bot';
import { describe, expect, it, vi } from 'vitest';
import { cast, open } from './open.js';

const KICK = 'DELETE /guilds/:guild/members/:user';

const odd = tome('odd', (t) => {
  t.type('pebbles', () => ['grey']);
  t.action('shatter', () => {
    throw new Error('hidden detail');
  });
  t.action('ponder', () => new Promise(() => {}));
  t.action('chant', {
    params: { text: { value: 'text', rest: true } },
    answer: (_, { args }) => args.text,
  });
  t.action('drone', {
    value: 'count',
    answer: (_, { value }) => `\`\`\`\n${'a line\n'.repeat(value)}\`\`\``,
  });
  t.action('hum', () => 'm'.repeat(2500));
});

describe('a report', () => {
  it('counts done, skipped and failed from what happened', async () => {
    const { guild, mod, owner, faults } = await open();
    const crowd = guild.crowd('c', 3);
    faults.refuse(KICK, 50013, { skip: 1 });
    const lines = (await cast(mod, `!kick ${crowd.join(' ')} ${owner}`)).split('\n');
    expect(lines).toEqual([
      'Kicked 2 members: c1, c3.',
      'Skipped 1 member (the server owner): owner.',
      expect.stringMatching(/^Failed for 1 member \(.*permission.*\): c2\.$/i),
    ]);
  });

  it('counts a member once, however many roles were named', async () => {
    const { guild, mod } = await open();
    const both = guild.member('both', { roles: ['Red', 'Blue'] });
    expect(await cast(mod, `!${both} grant:Red,Blue,Moderator`)).toBe(
      'Skipped 1 member (already has the role): both.\n' +
        'Skipped a role. Moderator: that role is ranked at or above you.',
    );
  });

  it('shows progress in one message, and stops on !cancel', async () => {
    const { guild, mod, owner, faults, advance, settle } = await open();
    const crowd = guild.crowd('c', 5);
    const hold = faults.hold(KICK, { skip: 1 });
    const answer = await mod.say(`!kick ${crowd.join(' ')}`, { wait: false });
    await hold.reached;
    await advance('3s', { wait: false });
    await answer.until('1 of 5 members');
    await (await owner.say('!cancel', { wait: false })).until('nothing to cancel');
    await (await mod.say('!cancel', { wait: false })).until('Stopping');
    hold.release();
    await settle();
    expect(answer.messages).toHaveLength(1);
    expect(answer.text).toBe('Kicked 2 members: c1, c2.\nDid not get to 3 members.\nCancelled.');
    expect(crowd.filter(({ present }) => present)).toHaveLength(3);
  });

  it('goes to the caster when the spell has deleted its own channel', async () => {
    const { guild, mod } = await open();
    await cast(mod, '!here delete', { in: guild.channel('doomed') });
    expect(mod.dms).toEqual(['Deleted 1 channel: \\#doomed.']);
  });
});

describe('text stays text', () => {
  it('pings only whom the caster names and could ping', async () => {
    const { guild, member, owner, mod } = await open({ tomes: [odd] });
    const role = guild.role('Moderator');
    const pinged = async (who, spell) => (await who.say(spell)).pinged;
    expect(await pinged(owner, `!chant @everyone ${role} ${mod}`)).toEqual([]);
    expect(await pinged(owner, `!members @everyone ${role} ${mod} nonsense`)).toEqual([]);
    expect(await member.say(`!me count notify:${role}`)).toMatchObject({
      pinged: [],
      text: expect.stringContaining('need Mention Everyone'),
    });
    expect(await pinged(member, '!me count notify:@everyone')).toEqual([]);
    expect(await pinged(member, `!me count notify:${mod}`)).toEqual(['mod']);
  });

  it('escapes names in answers and in CSV', async () => {
    const { guild, mod } = await open();
    const sly = guild.member('sly', { nick: '=1+1 **[a](b)**' });
    expect(await cast(mod, `!warn ${sly}`)).toContain('=1+1 \\*\\*\\[a\\](b)\\*\\*');
    expect((await mod.say(`!${sly} export`)).files[0].text).toContain("'=1+1");
  });

  it('pages a long answer, and attaches a very long one', async () => {
    const { member } = await open({ tomes: [odd] });
    const paged = await member.say('!pebbles drone:600');
    const pages = [paged.text];
    while (paged.buttons.includes('Next')) {
      await paged.press('Next');
      pages.push(paged.text);
    }
    for (const page of pages) expect(page).toMatch(/^```\n(a line\n)+```$/);
    expect(pages.join('').match(/a line/g)).toHaveLength(600);
    expect((await member.say('!pebbles hum')).buttons).toEqual(['Next']);

    const attached = await member.say('!pebbles drone:5000');
    expect(attached.text).toMatch(/```\n… The whole answer is attached\.$/);
    expect(attached.files[0].text.match(/a line/g)).toHaveLength(5000);
  });
});

describe('the bot goes on', () => {
  it('after a word that throws, with a reference to the stack in the log', async () => {
    const { member, logs } = await open({ tomes: [odd] });
    const text = await cast(member, '!pebbles shatter');
    const [, reference] = /^Something went wrong\. Reference: `(\w+)`\.$/.exec(text);
    expect(logs.find((it) => it.reference === reference).err.stack).toContain('hidden detail');
  });

  it('after a word that never returns', async () => {
    const { member, advance, bot, until, settle } = await open({ tomes: [odd] });
    const answer = await member.say('!pebbles ponder', { wait: false });
    await until(() => bot.stats.running === 1);
    while (!answer.text.includes('too long')) await advance('5s', { wait: false });
    await settle();
    expect(answer.text).toMatch(/^A word took too long\. Reference/);
    expect(await cast(member, '!pebbles count')).toBe('1 thing');
  });

  it('with a cast that has only waited its turn for long', async () => {
    const writes = [];
    let colour = 'grey';
    const slow = tome('slow', (t) => {
      t.action('paint', {
        kind: 'channels',
        value: 'text',
        done: 'Painted',
        read: () => colour,
        want: (_, { value }) => value,
        async write(_, wanted) {
          await new Promise((resolve) => writes.push(resolve));
          colour = wanted;
        },
      });
    });
    const { owner, advance, settle } = await open({ tomes: [slow] });
    await owner.say('!here paint:red', { wait: false });
    await owner.say('!here paint:green', { wait: false });
    const last = await owner.say('!here paint:blue then here count', { wait: false });
    for (const turn of [0, 1, 2]) {
      await vi.waitFor(() => expect(writes).toHaveLength(turn + 1), { timeout: 10_000 });
      await advance('10s', { wait: false });
      writes[turn]();
    }
    await settle();
    expect(last.text).toMatch(/^Painted 1 channel.*\n1 channel\n/);
  });

  it('for others when a member casts too often', async () => {
    const { member, mod, advance } = await open({ env: { ARCANA_CASTS_PER_MINUTE: '2' } });
    const answers = [];
    for (let n = 0; n < 4; n++) answers.push(await cast(member, '!me count'));
    expect(answers).toEqual(['1 member', '1 member', expect.stringMatching(/^Slow down/), '']);
    expect(await cast(member, '!cancel')).toBe('You have nothing to cancel.');
    expect(await cast(mod, '!me count')).toBe('1 member');
    await advance('1m');
    expect(await cast(member, '!me count')).toBe('1 member');
  });

  it('in a direct message, with the words that need no server', async () => {
    const { owner, member } = await open({ tomes: [odd] });
    expect((await owner.dm('!pebbles count')).text).toBe('1 thing');
    expect((await owner.dm('!grimoire ban')).text).toContain('Ban Members');
    for (const spell of ['members count', `ban ${member}`, 'undo', 'refine preview', 'rules']) {
      expect.soft((await owner.dm(`!${spell}`)).text, spell).toMatch(/only in a server/);
    }
  });
});
