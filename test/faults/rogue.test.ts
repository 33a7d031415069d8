import fc from 'fast-check';
import { expect, test } from 'vitest';
import { arrange, outcomeOf, play, storiesByHand } from '../record/rogue.js';
import { tablesAt } from '../store/places.js';
import { cast, rig, saidIn } from './rig.js';

const SERVERS = 4;
const REPORT = /^(Undid|Brought back|Removed) /m;

/** Where an undo is stopped: at which of its requests, and whether that has taken effect. */
const point = fc.record({ skip: fc.nat(4), applied: fc.boolean() });
const trials = fc.record({
  story: storiesByHand.filter((story) => story.length > 25),
  points: fc.tuple(point, point),
});

/** Matches the requests that change this server. */
const changing =
  ({ model }) =>
  ({ method, path }) => {
    const [, , id, part] = path.split('/');
    const isOurs = id === model.id || model.channels.has(id) || model.webhooks.has(id);
    return isOurs && method !== 'GET' && !['messages', 'typing'].includes(part);
  };

test("a rogue's hour is undone through a kill, and another during the recovery", async () => {
  const { addGuild, faults, launch, place } = await rig();
  // Each story has a server of its own, so that one kill interrupts them all.
  const servers = fc
    .sample(trials, { seed: 1, numRuns: SERVERS, unbiased: true })
    .map((trial, at) => ({
      ...trial,
      guild: addGuild(`Inn ${at}`, arrange),
      wanted: {},
      kills: 0,
    }));
  const isDone = ({ guild }) => saidIn(guild.general).some((text) => REPORT.test(text));

  /** Gives a function that waits until the undo has reached its next point, or its end. */
  function holdNext(server) {
    let isHeld = false;
    faults.hold(changing(server.guild), server.points[server.kills]).reached.then(() => {
      isHeld = true;
      server.kills++;
    });
    return () => expect.poll(() => isHeld || isDone(server), { timeout: 60_000 }).toBe(true);
  }

  const first = await launch();
  for (const server of servers) {
    const { guild, story } = server;
    // Its answer shows that the bot has the member list, and so will know who held a role.
    await cast(guild.mod, '!members count', /\d+ members/);
    server.wanted = await play(guild, story);
    const stopped = holdNext(server);
    const question = await cast(
      guild.mod,
      `!changes by:${guild.member('rogue')} within:1h undo`,
      'Confirm this?',
    );
    await question.press('Confirm', guild.mod, { wait: false });
    await stopped();
  }
  await first.kill('SIGKILL');

  const stops = servers.filter((it) => !isDone(it)).map(holdNext);
  const second = await launch();
  for (const stopped of stops) await stopped();
  await second.kill('SIGKILL');

  const third = await launch();
  // The store is asked, as a bot that is killed just after an undo's end never reports it.
  const casts = (await tablesAt(place)).selectFrom('casts').select('status');
  const unfinished = () => casts.where('status', '<>', 'done').execute();
  await expect.poll(unfinished, { timeout: 60_000 }).toEqual([]);
  for (const { guild, wanted } of servers) {
    expect(outcomeOf(guild, wanted), saidIn(guild.general).join('\n')).toEqual(wanted);
  }
  expect(servers.filter(({ kills }) => kills === 2).length).toBeGreaterThan(1);
  expect(third.logs().filter(({ level }) => level > 30)).toEqual([]);
});
