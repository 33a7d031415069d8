import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { shardOf } from '../../src/practice/server/model/snowflakes.js';
import { arcana } from '../cli/built.js';
import { eventually, newFolder, newPlace, postgresUrl, tablesAt } from '../store/places.js';
import { cast, GRANT, holding, REVOKE, rig, saidIn } from './rig.js';

const shard = (id) => ({ DISCORD_SHARD_COUNT: '2', DISCORD_SHARDS: String(id) });

const COUNTER = `import { tome } from 'arcana-bot';
  export default tome('counter', (t) => {
    let count = 0;
    t.action('tick', { permission: 'none', answer: () => 'Tick ' + ++count });
  });`;

test.runIf(postgresUrl)('two shards start together, and one is killed and replaced', async () => {
  const { launch, addGuild, faults, told, pluginsDir } = await rig();
  writeFileSync(join(pluginsDir, 'counter.ts'), COUNTER);
  const [east, west] = [addGuild('One'), addGuild('Two')].sort(
    (a, b) => shardOf(a.id, 2) - shardOf(b.id, 2),
  );
  west.role('Guest');
  const crowd = west.crowd('folk', 6, { roles: ['Crowd'] });
  const [, doomed] = await Promise.all([launch(shard(0)), launch(shard(1))]);

  await cast(west.mod, '!me tick', 'Tick 1');
  await cast(east.owner, '!tome reload counter', 'Reloaded');
  await doomed.printed(/oaded counter/);
  await cast(west.mod, '!me tick', 'Tick 1');

  const midway = faults.hold(GRANT, { skip: 3, applied: true });
  await west.mod.say('!members role:Crowd grant:Guest for:1s', { wait: false });
  await midway.reached;
  await doomed.kill('SIGKILL');
  await cast(east.owner, '!later 1s here say:eastern', /./);
  await told(east, /^eastern$/);
  expect(holding(crowd, 'Guest')).toBe(4);

  await launch(shard(1));
  expect(await told(west, /resumed/)).toContain('to 6 members');
  await told(west, /Ended grant.* 6 members/);
  expect(holding(crowd, 'Guest')).toBe(0);
});

test('while an old and a new process overlap, each cast and job acts once', async () => {
  const { launch, guild, owner, member, told, routes, place } = await rig();
  guild.role('Guest');
  const db = await tablesAt(place);
  await Promise.all([launch(), launch()]);
  await owner.say('!later 3s here say:punctual');
  await owner.say(`!${member} grant:Guest for:3s`);
  await told(guild, /^punctual$/);
  await told(guild, /Ended grant/);
  await eventually(() => db.selectFrom('jobs').selectAll().execute()).toEqual([]);
  expect(saidIn(guild.general).filter((text) => text === 'punctual')).toHaveLength(1);
  expect(routes().filter((route) => [GRANT, REVOKE].includes(route))).toEqual([GRANT, REVOKE]);
});

test('a backup of a running bot is restored into another that runs', async () => {
  const { launch, guild, owner, member, faults, told } = await rig();
  guild.role('Guest');
  const file = join(newFolder(), 'backup.gz');
  const source = { ARCANA_DATA_DIR: newFolder(), DATABASE_URL: '' };
  const { dataDir, databaseUrl = '' } = await newPlace();
  const target = { ARCANA_DATA_DIR: dataDir, DATABASE_URL: databaseUrl };

  const old = await launch(source);
  await cast(owner, `!${member} rename:Moved`, 'Moved');
  await cast(owner, '!config bot prefix ?', '?');
  // The old bot gets no further than to begin the end, which is left to the new one.
  const ending = faults.hold(REVOKE);
  await cast(owner, `?${member} grant:Guest for:1s`, 'Granted');
  await ending.reached;
  expect(await arcana(['backup', file], { env: source })).toMatchObject({ status: 0 });
  await old.kill('SIGKILL');

  await launch(target);
  expect(await arcana(['restore', file], { env: target })).toMatchObject({ status: 0 });
  await told(guild, /Ended grant/);
  await cast(owner, '?undo 1', 'Undid rename');
  expect([member.nick, member.roles]).toEqual([null, []]);
});
