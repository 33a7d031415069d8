import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { practice } from '../../src/practice/testing.js';
import { eventually, newFolder, tablesAt } from '../store/places.js';
import { arcana, startArcana } from './built.js';

async function server(options = {}) {
  const kit = await practice({ bot: false, ...options });
  onTestFinished(kit.close);
  return kit;
}

const tomeThat = (body) => `
  import { tome } from 'arcana-bot';
  export default tome('stray', (t) => t.action('misfire', {
    permission: 'none',
    answer() { ${body}; return 'fired'; },
  }));`;

test.each([
  [{}, /^Set DISCORD_TOKEN /],
  [{ DISCORD_TOKEN: 'a.b.c', LOG_LEVEL: 'loud' }, /^Set LOG_LEVEL /],
  [{ DISCORD_TOKEN: 'a.b.c', DATABASE_URL: 'postgres://u:pw@127.0.0.1:1/d' }, /cannot be reached/],
  [{ DISCORD_TOKEN: 'a.b.c' }, /check the network/],
  [{ DISCORD_TOKEN: 'a.b.c', ARCANA_PLUGINS: process.execPath }, /^Set ARCANA_PLUGINS /],
])('%j ends it with one sentence', async (env, sentence) => {
  const { status, stderr } = await arcana(['run'], { env });
  expect(stderr).toMatch(sentence);
  expect(stderr).toMatch(/^.*\.\n$/);
  expect(status).toBe(1);
});

test('a refused token is named and not shown', async () => {
  const env = { ...(await server()).env, DISCORD_TOKEN: 'not.the.token' };
  const { status, stdout, stderr } = await arcana(['run'], { env });
  expect(stderr).toMatch(/^.*DISCORD_TOKEN.*\n$/);
  expect(stdout + stderr).not.toContain('not.the.token');
  expect(status).toBe(1);
});

test('an intent that the gateway refuses ends it with one sentence', async () => {
  const { env, faults, server: discord } = await server();
  const login = faults.hold('GET /gateway/bot');
  const exit = arcana(['run'], { env });
  await login.reached;
  discord.world.privilegedIntents.members = false;
  login.release();
  const { status, stderr } = await exit;
  expect(stderr).toMatch(/^Discord refused a privileged intent.*Developer Portal.*\.\n$/);
  expect(status).toBe(1);
});

test.each(['SIGTERM', 'SIGINT'])('a token in .env makes it run, until %s', async (signal) => {
  const { env, member } = await server();
  const { DISCORD_TOKEN, ...rest } = env;
  const cwd = newFolder();
  writeFileSync(join(cwd, '.env'), `\uFEFFDISCORD_TOKEN="Bot ${DISCORD_TOKEN}"\r\n`, 'utf16le');
  const bot = startArcana([], { cwd, env: rest });
  expect((await member.say('!me count')).text).toContain('1');
  const { status, stderr } = await bot.kill(signal);
  expect(stderr).toBe('DISCORD_TOKEN is set, so this connects to Discord (arcana run).\n');
  expect(bot.logs().map(({ msg }) => msg)).toContain(`Stopping on ${signal}`);
  expect(status).toBe(0);
});

test('a signal ends it while Discord keeps it waiting', async () => {
  const { env, faults } = await server();
  const login = faults.hold('GET /gateway/bot');
  const bot = startArcana(['run'], { env });
  await login.reached;
  expect(await bot.kill('SIGTERM')).toMatchObject({ status: 0, stderr: '' });
});

test("a tome's stray rejection is logged, and the bot goes on", async () => {
  const { env, owner, pluginsDir } = await server();
  writeFileSync(join(pluginsDir, 'stray.ts'), tomeThat(`Promise.reject(new Error('astray'))`));
  const bot = startArcana(['run'], { env });
  await owner.say('!me misfire');
  await bot.printed(/"level":50.*astray.*stray\.ts/);
  expect((await owner.say('!me count')).text).toContain('1');
});

test('an uncaught exception is logged, and ends it in failure', async () => {
  const { env, owner, pluginsDir } = await server();
  const body = `process.nextTick(() => { throw new Error('astray'); })`;
  writeFileSync(join(pluginsDir, 'stray.ts'), tomeThat(body));
  const bot = startArcana(['run'], { env });
  expect((await owner.say('!me misfire')).text).toBe('fired');
  expect(await bot.exited).toMatchObject({ status: 1, stdout: expect.stringContaining('astray') });
});

test('the monitor shows health and counts casts', async () => {
  const { env, member, faults } = await server();
  const login = faults.hold('GET /gateway/bot');
  const bot = startArcana(['run'], { env: { ...env, ARCANA_METRICS_PORT: '0' } });
  await bot.printed('/healthz');
  const { host, port } = bot.logs().find((record) => record.port);
  expect(host).toBe('127.0.0.1');
  const get = (path) => fetch(`http://127.0.0.1:${port}${path}`);
  const metrics = async () => (await get('/metrics')).text();

  const health = () => get('/healthz').then(async (got) => `${got.status} ${await got.text()}`);
  expect(await health()).toBe('503 The gateway is not connected.\n');
  login.release();
  await eventually(health).toBe('200 ok\n');

  const db = await tablesAt({ dataDir: env.ARCANA_DATA_DIR, databaseUrl: env.DATABASE_URL });
  await db.transaction().execute(async (locking) => {
    await sql`update arcana_version set version = version`.execute(locking);
    expect(await health()).toMatch(/^503 The store is locked/);
  });

  await member.say('!me count');
  await eventually(metrics).toMatch(/^arcana_casts_total\{outcome="\w+"\} 1$/m);
  expect(await metrics()).toMatch(/^arcana_gateway_connected 1$.*^arcana_servers 1$/ms);
  expect((await get('/')).status).toBe(404);
});

test('a monitor port in use ends it before it logs in', async () => {
  const { env, requests } = await server();
  const holder = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void holder.close());
  await once(holder, 'listening');
  const ARCANA_METRICS_PORT = String(holder.address().port);
  const { status, stderr } = await arcana(['run'], { env: { ...env, ARCANA_METRICS_PORT } });
  expect(stderr).toMatch(/^Set ARCANA_METRICS_PORT.*EADDRINUSE/);
  expect([status, requests]).toEqual([1, []]);
});
