import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tablesAt } from '../store/places.js';
import { cast, GRANT, holding, KICK, POST, REVOKE, rig, saidIn } from './rig.js';

const SIZE = 12;
const RESUMED = /was interrupted, and I have resumed it/;
const GRANT_ALL = '!members role:Crowd grant:Guest yes';

const BELLS = `import { tome } from 'arcana-bot';
  export default tome('bells', (t) => t.action('ring', {
    permission: 'ManageRoles',
    run: (_, { guild }) => guild.roles.fetch().then(() => {}),
  }));`;

/**
 * Each case has a server of its own, so that one kill interrupts them all. Its cast is held at one
 * of the first `requests` requests on `route`, before or after that has taken effect.
 */
const CASES = {
  'a grant is finished, and undone whole': {
    spell: GRANT_ALL,
    route: GRANT,
    async check({ guild, crowd, report, sent }) {
      expect(report).toContain('Granted Guest to 12 members');
      expect(holding(crowd, 'Guest')).toBe(SIZE);
      expect(sent(GRANT)).toHaveLength(SIZE);
      await cast(guild.mod, '!undo yes', 'for 12 members');
      expect(holding(crowd, 'Guest')).toBe(0);
    },
  },
  'a ban in bulk': {
    spell: '!members role:Crowd ban reason:raid yes',
    route: 'POST /guilds/:guild/bulk-ban',
    requests: 1,
    async check({ guild, report, sent }) {
      expect(report).toContain('Banned 12 members');
      expect(guild.bans).toHaveLength(SIZE);
      expect(sent(this.route).map(({ reason }) => reason)).toEqual([expect.stringMatching(/raid/)]);
      await cast(guild.mod, '!undo yes', 'for 12 members');
      expect(guild.bans).toEqual([]);
    },
  },
  'a kick': {
    spell: '!members role:Crowd kick yes',
    route: KICK,
    check({ crowd, report, sent }) {
      expect(report).toContain('Kicked 12 members');
      expect(crowd.filter(({ present }) => present)).toEqual([]);
      expect(sent(KICK)).toHaveLength(SIZE);
    },
  },
  'a deletion keeps its transcript': {
    arrange({ crowd }) {
      for (const person of crowd) person.post(`spam of ${person.name}`, { age: '20d' });
    },
    spell: '!messages contains:spam delete',
    route: 'DELETE /channels/:channel/messages/:message',
    async check({ guild, crowd, report }) {
      expect(report).toContain('Deleted 12 messages');
      expect(guild.general.messages.filter(({ content }) => /^spam/.test(content))).toEqual([]);
      await cast(guild.mod, '!deleted count', String(crowd.length));
    },
  },
  'a direct message is never sent twice': {
    by: 'owner',
    spell: '!members role:Crowd dm:hello yes',
    route: POST,
    check({ crowd, report, point }) {
      expect(report).toMatch(/Wrote to 11 members.*\n.*1 member \(interrupted; it may have been/);
      const expected = crowd.map((_, at) => (at === point.skip && !point.applied ? 0 : 1));
      expect(crowd.map(({ dms }) => dms.length)).toEqual(expected);
    },
  },
  'the later clauses follow': {
    spell: '!members role:Crowd grant:Guest then timeout for:1h then warn yes',
    route: 'PATCH /guilds/:guild/members/:user',
    async check({ guild, crowd, report }) {
      expect(report).toMatch(/Granted Guest to 12 .*\nTimed out 12 .*\nWarned 12 /);
      expect(crowd.map(({ timedOut, dms }) => [timedOut, dms.length])).toEqual(
        crowd.map(() => [true, 1]),
      );
      await cast(guild.mod, '!undo yes', 'Undid grant');
      expect([holding(crowd, 'Guest'), crowd.filter((it) => it.timedOut)]).toEqual([0, []]);
      await cast(guild.mod, '!warnings count', /\b0\b|No /);
    },
  },
  'an undo': {
    first: GRANT_ALL,
    spell: '!undo yes',
    route: REVOKE,
    async check({ guild, crowd, report, sent }) {
      expect(report).toContain('Undid grant (Guest) for 12 members');
      expect(holding(crowd, 'Guest')).toBe(0);
      expect(sent(REVOKE).filter(({ reason }) => /undo of cast 1/.test(reason))).toHaveLength(SIZE);
      await cast(guild.mod, '!undo', /nothing|no cast/i);
    },
  },
  'the end of a timed grant': {
    spell: `${GRANT_ALL} for:1s`,
    route: REVOKE,
    check({ crowd, report, sent }) {
      expect(report).toContain('Ended grant (Guest) for 12 members');
      expect(holding(crowd, 'Guest')).toBe(0);
      expect(sent(REVOKE)).toHaveLength(SIZE);
    },
  },
  'a schedule': {
    by: 'owner',
    spell: '!later 1s members role:Crowd grant:Guest',
    route: GRANT,
    check({ crowd, report, sent }) {
      expect(report).toContain('Granted Guest to 12 members');
      expect([holding(crowd, 'Guest'), sent(GRANT).length]).toEqual([SIZE, SIZE]);
    },
  },
  'a caster who has lost their rights gets no more': {
    spell: GRANT_ALL,
    route: GRANT,
    meanwhile: ({ guild }) => guild.member('mod', { roles: [] }),
    check({ crowd, report, made }) {
      expect(holding(crowd, 'Guest')).toBe(made);
      if (made < SIZE) expect(report).toMatch(`Skipped ${SIZE - made} member`);
    },
  },
  'an old cast is left partial, and can be undone': {
    spell: GRANT_ALL,
    route: GRANT,
    meanwhile: ({ guild, db }) =>
      db
        .updateTable('casts')
        .set({ started_at: Date.now() - 11 * 60_000 })
        .where('server_id', '=', guild.id)
        .execute(),
    heading: /over ten minutes ago, so I left it partial/,
    async check({ guild, crowd, made }) {
      expect(holding(crowd, 'Guest')).toBe(made);
      await cast(guild.mod, '!undo yes', made > 0 ? `for ${made} member` : /nothing|no cast/i);
      expect(holding(crowd, 'Guest')).toBe(0);
    },
  },
  'an action on a whole set is not repeated': {
    spell: '!members role:Crowd ring then grant:Guest then ring yes',
    route: GRANT,
    async check({ guild, report }) {
      expect(report).toMatch(/Granted Guest to 12.*`ring` was done before.*`ring` had not begun/s);
      await cast(guild.mod, '!casts list yes', 'partial');
    },
  },
};

test.each([1, 2])('kill -9 at the points of seed %i', async (seed) => {
  const { addGuild, faults, launch, told, requests, place, pluginsDir } = await rig();
  writeFileSync(join(pluginsDir, 'bells.ts'), BELLS);
  const cases = Object.entries(CASES).map(([name, story], index) => {
    const guild = addGuild(name);
    guild.role('Guest');
    const crowd = guild.crowd(`folk${index}x`, SIZE, { roles: ['Crowd'] });
    story.arrange?.({ crowd });
    const skip = fc.nat((story.requests ?? SIZE) - 1);
    const [point] = fc.sample(fc.record({ skip, applied: fc.boolean() }), {
      seed: seed * 100 + index,
      unbiased: true,
    });
    const homes = () =>
      story.route === POST
        ? crowd.map(({ user }) => user.directChannel?.id)
        : [guild.id, guild.general.id];
    const on = (route) => (it) => it.route === route && homes().includes(it.path.split('/')[2]);
    const sent = (route) => requests.filter(on(route)).filter(({ status }) => status > 0);
    const hold = faults.hold(on(story.route), point);
    return { story, guild, crowd, point, hold, sent, made: point.skip + Number(point.applied) };
  });

  const bot = await launch();
  for (const { story, guild, hold, point } of cases) {
    if (story.first) await cast(guild.mod, story.first, '12 members');
    await guild[story.by ?? 'mod'].say(story.spell, { wait: false });
    // Its response never comes, and yet it counts as sent if it took effect.
    (await hold.reached).status = point.applied ? 200 : 0;
  }
  await bot.kill('SIGKILL');
  const db = await tablesAt(place);
  for (const { story, guild } of cases) await story.meanwhile?.({ guild, db });

  const successor = await launch();
  for (const each of cases) {
    const { story, guild } = each;
    const report = await told(guild, story.heading ?? RESUMED);
    await story.check({ ...each, report });
    expect(saidIn(guild.general).filter((text) => /interrupted/.test(text))).toHaveLength(1);
  }
  expect(successor.logs().filter(({ level }) => level > 30)).toEqual([]);
});
