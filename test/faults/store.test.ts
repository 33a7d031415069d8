import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { arcana } from '../cli/built.js';
import { postgresUrl, tablesAt } from '../store/places.js';
import { cast, GRANT, holding, rig } from './rig.js';

const hasPrlimit = !spawnSync('prlimit', ['--version']).error;

/** Each starts the bot, and gives a function that spoils its store and gives one that mends it. */
const OUTAGES = {
  async locked({ launch, place }) {
    await launch();
    const db = await tablesAt(place);
    return async () => {
      const locking = await db.startTransaction().execute();
      if (postgresUrl) await sql`lock table casts, changes in exclusive mode`.execute(locking);
      return () => locking.commit().execute();
    };
  },

  async full({ launch }) {
    const { pid } = await launch();
    const limit = (bytes) => execFileSync('prlimit', [`--pid=${pid}`, `--fsize=${bytes}:`]);
    return () => {
      limit(1);
      return () => limit('unlimited');
    };
  },

  async 'cannot be reached'({ launch, place }) {
    const url = new URL(place.databaseUrl);
    const target = { host: url.hostname, port: Number(url.port || 5432) };
    const sockets = [];
    const relay = createServer((near) => {
      const far = connect(target);
      near.pipe(far).pipe(near);
      for (const socket of [near, far]) sockets.push(socket.on('error', () => {}));
    });
    const cut = () => {
      relay.close();
      for (const socket of sockets.splice(0)) socket.destroy();
    };
    onTestFinished(cut);
    await once(relay.listen(0, '127.0.0.1'), 'listening');
    const { port } = relay.address();
    url.host = `127.0.0.1:${port}`;
    await launch({ DATABASE_URL: url.href });
    return () => {
      cut();
      return () => once(relay.listen(port, '127.0.0.1'), 'listening');
    };
  },
};

test.for([
  ['locked', true],
  ['full', !postgresUrl && hasPrlimit],
  ['cannot be reached', postgresUrl],
])('the store: %s. Changes stop, and the bot recovers', async ([outage, runs], { skip }) => {
  skip(!runs);
  const kit = await rig();
  const { guild, mod, member, faults, told } = kit;
  guild.role('Guest');
  const crowd = guild.crowd('folk', 6, { roles: ['Crowd'] });
  const spoil = await OUTAGES[outage](kit);
  const midway = faults.hold(GRANT, { skip: 2 });
  const granting = await mod.say('!members role:Crowd grant:Guest', { wait: false });
  await midway.reached;

  const mend = await spoil();
  midway.release();
  await cast(mod, `!kick ${member}`, new RegExp(`${outage}.*Nothing was changed`));
  await granting.until(new RegExp(`to 3 members.*${outage}.*will go on`, 's'));
  expect([member.present, holding(crowd, 'Guest')]).toEqual([true, 3]);

  await mend();
  expect(await told(guild, /resumed/)).toContain('to 6 members');
  await cast(mod, '!undo', 'for 6 members');
  expect(holding(crowd, 'Guest')).toBe(0);
});

test('a store from a newer release ends it before it logs in', async () => {
  const { env, place, requests } = await rig();
  await sql`update arcana_version set version = 99`.execute(await tablesAt(place));
  const { status, stderr } = await arcana(['run'], { env });
  expect(stderr).toMatch(/^.*newer release.*\.\n$/);
  expect([status, requests]).toEqual([1, []]);
});
