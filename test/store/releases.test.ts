import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Libsql from 'libsql';
import { expect, onTestFinished, test } from 'vitest';
import { practice } from '../../src/practice/testing.js';
import { backup, restore } from '../../src/store/backup/backup.js';
import { embeddedFile } from '../../src/store/database/database.js';
import { LATEST_VERSION } from '../../src/store/migrations.js';
import { TABLES } from '../../src/store/schema.js';
import { idsOf, WRITTEN_AT } from '../fixtures/scenery.js';
import { newFolder, newPlace, tablesAt } from './places.js';

/** A copy of the store that test/fixtures/make-store.ts wrote, with the ids of this server. */
function storeOf(release, guild) {
  const fixture = (ending) => new URL(`../fixtures/store-${release}.${ending}`, import.meta.url);
  const dataDir = newFolder();
  copyFileSync(fixture('db'), embeddedFile(dataDir));
  const [then, now] = [JSON.parse(readFileSync(fixture('json'), 'utf8')), idsOf(guild)];
  const db = new Libsql(embeddedFile(dataDir));
  const columns = db.prepare(`select tables.name as owner, columns.name
    from sqlite_master tables, pragma_table_info(tables.name) columns
    where tables.type = 'table' and columns.type like 'text'`);
  for (const { owner, name } of columns.all()) {
    const swap = db.prepare(`update ${owner} set "${name}" = replace("${name}", ?, ?)`);
    for (const key in then) swap.run(then[key], now[key]);
  }
  db.close();
  return dataDir;
}

/** A practice server on that store, or on what a backup of it restores. */
async function serverOn(release, { fromBackup = false } = {}) {
  // Later than it was written, so that no new message has the id of a spell in its journal.
  const now = Date.parse(WRITTEN_AT) + 60_000;
  const kit = await practice({ now, env: { DATABASE_URL: '' } });
  onTestFinished(kit.close);
  const { guild, owner, env } = kit;
  guild.member('member', { nick: 'Countess', roles: ['Guest'] });
  guild.ban('troll', 'trolling', { age: '1d' });
  env.ARCANA_DATA_DIR = storeOf(release, guild);
  if (fromBackup) {
    const [file, place] = [join(newFolder(), 'backup'), await newPlace()];
    await backup({ dataDir: env.ARCANA_DATA_DIR }, file);
    await restore(place, file);
    Object.assign(env, { ARCANA_DATA_DIR: place.dataDir, DATABASE_URL: place.databaseUrl ?? '' });
  }
  await kit.restart();
  const answer = async (spell, by = owner) => (await by.say(spell)).text;
  return Object.assign(kit, { answer });
}

test.each([
  ['0.1.0', { fromBackup: false }],
  ['0.1.0', { fromBackup: true }],
  ['format-2', { fromBackup: false }],
])('all that release 0.1.0 could store works from store-%s, %j', async (release, how) => {
  const { mod, member, general, requests, advance, answer } = await serverOn(release, how);

  expect(await answer('?case:1 list yes')).toMatch(/Case 1.*warn.*be civil/);
  expect(await answer(`?changes on:${member} did:rename,grant count`)).toMatch(/^[23] changes/);
  expect(await answer('?deleted')).toContain('free nitro');
  expect(await answer('?warnings list yes')).toContain('be civil');
  expect(await answer('?undo 1')).toContain('Undid rename');
  expect(member.nick).toBe(null);

  await answer(`?kick ${member}`, mod);
  expect(member.present).toBe(true);
  await answer(`?greet ${member}`);
  expect(member.dms).toEqual([expect.stringContaining('Welcome')]);
  await answer(`?${member} rename:Duchess`);
  expect(requests.findLast(({ method }) => method === 'PATCH').reason).toContain('housekeeping');

  expect((await member.say('discord.gg/elsewhere')).to.deleted).toBe(true);
  await advance('1h');
  expect(general.messages.map(({ content }) => content)).toContain('Good morning');
  expect(member.roles).toEqual(['Guest']);
  await advance('1h');
  expect(member.roles).toEqual([]);
});

test('all that format 2 added works, after a backup and a restore too', async () => {
  const { guild, owner, member, answer } = await serverOn('format-2', { fromBackup: true });

  expect(await answer(`?cases on:${member} yes`)).toMatch(
    /3 cases.*Case 4.*imported.*long ago.*be civil.*is no alt · amended/s,
  );
  expect(await answer('?cases pardoned yes')).toContain('by mistake');
  expect(await answer(`?activity by:${member} count`)).toMatch(/^2 messages/);
  expect(await answer(`?${member} where:strikes=2 count`)).toBe('1 member');
  expect((await member.say('a steam gift')).to.deleted).toBe(true);
  expect(await answer('?faq', member)).toContain('Read the pins');
  await answer('?red', member);
  expect(member.roles).toEqual(['Guest']);

  const leaver = guild.stranger('leaver');
  await leaver.join();
  expect(leaver.roles).toEqual(['Red']);
  await (await owner.say('?case:5 undo')).press('Confirm');
  expect(guild.bans).toEqual([]);
  await answer(`?warn ${member} the next`);
  expect(await answer('?case:7 list yes')).toContain('the next');
});

test('the newest fixture has rows in every table, and a backup carries each of them', async () => {
  const [from, to] = [{ dataDir: newFolder() }, await newPlace()];
  const fixture = new URL(`../fixtures/store-format-${LATEST_VERSION}.db`, import.meta.url);
  copyFileSync(fixture, embeddedFile(from.dataDir));
  const file = join(newFolder(), 'backup');
  await backup(from, file);
  await restore(to, file);

  const [old, copy] = [await tablesAt(from), await tablesAt(to)];
  const tables = await old
    .selectFrom('sqlite_master')
    .select('name')
    .where('type', '=', 'table')
    .execute();
  expect(tables.map(({ name }) => name).sort()).toEqual(['arcana_version', ...TABLES].sort());
  for (const table of TABLES) {
    const rowsIn = (db) => db.selectFrom(table).selectAll().execute();
    const rows = await rowsIn(old);
    expect(rows, table).not.toEqual([]);
    expect(await rowsIn(copy), table).toEqual(expect.arrayContaining(rows));
  }
});
