import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { practice } from '../../src/practice/testing.js';
import { tablesAt } from '../store/places.js';

/** A bot on the embedded store, with its clock in our hands, whose journal refuses some writes. */
async function failing(when) {
  const kit = await practice({ env: { DATABASE_URL: '' } });
  onTestFinished(kit.close);
  const db = await tablesAt({ dataDir: kit.env.ARCANA_DATA_DIR });
  const trigger = `create trigger fault before ${when} begin select raise(abort, 'no'); end`;
  await sql.raw(trigger).execute(db);
  return Object.assign(kit, {
    mend: () => sql`drop trigger fault`.execute(db),
    said: () => kit.general.messages.filter((it) => it.isBotSpeech).map((it) => it.content),
    statuses: () => db.selectFrom('casts').select('status').execute(),
  });
}

const MIDWAY = 'update on changes when new.position = 1';

test('a cast that could not be journalled is reported once, and never resumed', async () => {
  const { mod, member, mend, advance, said, statuses } = await failing('insert on changes');
  await mod.say(`!kick ${member}`);
  await mend();
  await advance('1m');
  expect(said()).toEqual([expect.stringContaining('Nothing was changed')]);
  expect([member.present, await statuses()]).toEqual([true, [{ status: 'cancelled' }]]);
});

test('while the store goes on failing, the channel is not told again and again', async () => {
  const { mod, guild, mend, advance, said } = await failing(MIDWAY);
  guild.crowd('folk', 3, { roles: ['Crowd'] });
  await mod.say('!members role:Crowd rename:Folk');
  await advance('1m');
  expect(said()).toEqual([expect.stringContaining('will go on')]);
  await mend();
  await advance('1m');
  expect(said().slice(1)).toEqual([expect.stringMatching(/resumed.*\n.*to 3 members/)]);
});

test.each([
  ['1m', /resumed.*\nDeleted 3 messages/, 'done'],
  ['11m', /left it partial.*could not go on: Discord had an error/s, 'partial'],
])('with Discord failing for %s, a resumed cast reports once', async (span, report, status) => {
  const { mod, member, faults, mend, advance, restart, said, statuses } = await failing(MIDWAY);
  for (const text of ['spam 1', 'spam 2', 'spam 3']) member.post(text, { age: '20d' });
  await mod.say('!messages contains:spam delete');
  faults.fail(/^GET \/channels\/\d+\/messages/, { times: Infinity });
  await restart();
  await mend();
  await advance(span);
  faults.clear();
  await advance('1m');
  expect(said().slice(1)).toEqual([expect.stringMatching(report)]);
  expect(await statuses()).toEqual([{ status }]);
});
