import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { readSettings, SetupError } from '../../src/app/settings/settings.js';

test('with nothing set, the defaults stand', () => {
  expect(readSettings({})).toEqual({
    requestsPerSecond: 50,
    prefix: '!',
    owners: [],
    pluginsDir: resolve('plugins'),
    dataDir: resolve('data'),
    castsPerMinute: 30,
    retentionDays: 30,
    logLevel: 'info',
    shardCount: 1,
    shards: [0],
  });
});

test('empty means unset', () => {
  const env = { DISCORD_TOKEN: '', ARCANA_PREFIX: ' ', ARCANA_PLUGINS: '""', LOG_LEVEL: '' };
  expect(readSettings(env)).toEqual(readSettings({}));
});

test.each(['a.b-c', ' a.b-c\r', '"a.b-c"', '“a.b-c”', 'Bot a.b-c', "'bot  a.b-c '", 'Bot "a.b-c"'])(
  'the token is found in %j',
  (typed) => expect(readSettings({ DISCORD_TOKEN: typed }).token).toBe('a.b-c'),
);

test.each([
  [{ DISCORD_API_URL: 'http://127.0.0.1:1/api/v10/' }, { apiUrl: 'http://127.0.0.1:1/api' }],
  [
    { ARCANA_OWNERS: '100000000000000001, 100000000000000002,' },
    { owners: ['100000000000000001', '100000000000000002'] },
  ],
  [{ ARCANA_CASTS_PER_MINUTE: '0' }, { castsPerMinute: 0 }],
  [{ LOG_LEVEL: 'DEBUG' }, { logLevel: 'debug' }],
  [{ DATABASE_URL: 'postgres://me@/db?host=/run' }, { databaseUrl: 'postgres://me@/db?host=/run' }],
  [{ DISCORD_SHARD_COUNT: '3' }, { shardCount: 3, shards: [0, 1, 2] }],
  [{ DISCORD_SHARD_COUNT: '12', DISCORD_SHARDS: '10, 1-3,2' }, { shards: [1, 2, 3, 10] }],
  [{ ARCANA_METRICS_PORT: '9090' }, { metrics: { port: 9090, host: '127.0.0.1' } }],
  [{ ARCANA_METRICS_PORT: '1', ARCANA_METRICS_HOST: '::1' }, { metrics: { port: 1, host: '::1' } }],
])('%j is read', (env, expected) => expect(readSettings(env)).toMatchObject(expected));

test.each([
  ['DISCORD_TOKEN', 'two hunter2'],
  ['DISCORD_API_URL', 'localhost:80'],
  ['DISCORD_REQUESTS_PER_SECOND', '0'],
  ['ARCANA_PREFIX', 'hey hunter2'],
  ['ARCANA_OWNERS', 'hunter2'],
  ['DATABASE_URL', 'mysql://me:hunter2@localhost/db'],
  ['DATABASE_URL', 'postgres://me:hunter2#1@localhost/db'],
  ['ARCANA_CASTS_PER_MINUTE', '-1'],
  ['ARCANA_RETENTION_DAYS', '1.000'],
  ['LOG_LEVEL', 'loud'],
  ['DISCORD_SHARDS', '1'],
  ['DISCORD_SHARDS', '0-99999999999'],
  ['DISCORD_SHARDS', 'all'],
  ['ARCANA_METRICS_PORT', '70000'],
  ['ARCANA_METRICS_HOST', 'localhost:9090'],
])('%s=%s is refused by name, without quoting it', (name, value) => {
  const read = () => readSettings({ [name]: value });
  expect(read).toThrow(SetupError);
  expect(read).toThrow(`Set ${name} to `);
  expect(read).not.toThrow('hunter2');
});

test('every bad setting is named at once', () => {
  expect(() => readSettings({ LOG_LEVEL: 'loud', ARCANA_OWNERS: 'bob' })).toThrow(
    /^Set ARCANA_OWNERS .*\nSet LOG_LEVEL .*$/,
  );
});
