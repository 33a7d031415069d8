import { copyFileSync, readFileSync } from 'node:fs';
import Libsql from 'libsql';
import { expect, onTestFinished, test } from 'vitest';
import { practice } from '../../src/practice/testing.js';
import { embeddedFile } from '../../src/store/database.js';
import { idsOf, WRITTEN_AT } from '../fixtures/scenery.js';
import { newFolder } from './places.js';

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

test.each(['0.1.0'])('all that release %s stored still works', async (release) => {
  // Later than it was written, so that no new message has the id of a spell in its journal.
  const now = Date.parse(WRITTEN_AT) + 60_000;
  const kit = await practice({ now, env: { DATABASE_URL: '' } });
  onTestFinished(kit.close);
  const { guild, owner, mod, member, general, requests, advance } = kit;
  guild.member('member', { nick: 'Countess', roles: ['Guest'] });
  kit.env.ARCANA_DATA_DIR = storeOf(release, guild);
  await kit.restart();
  const answer = async (spell, by = owner) => (await by.say(spell)).text;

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
