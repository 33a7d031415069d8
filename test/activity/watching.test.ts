import { expect, it } from 'vitest';
import { cast, open } from '../safety/open.js';
import { tablesAt } from '../store/places.js';

const now = '2026-03-04T12:00Z';
const READ = 'GET /channels/:channel/messages';

async function watched() {
  const kit = await open({ now });
  const { guild, mod, env } = kit;
  const roles = [guild.role('Test')];
  const [ada, bo] = [guild.member('ada', { roles }), guild.member('bo', { roles })];
  /** The inactive of the two, and whether history was read to tell. */
  async function inactive(span, caster = mod) {
    kit.clearRequests();
    const { text } = await caster.say(`!members role:Test inactive:${span}`);
    const names = [...text.matchAll(/^- (\w+)/gm)].map(([, name]) => name);
    return { names, hasRead: kit.routes().includes(READ), text };
  }
  const tables = () => tablesAt({ dataDir: env.ARCANA_DATA_DIR, databaseUrl: env.DATABASE_URL });
  return Object.assign(kit, { ada, bo, inactive, tables });
}

it('reads history only for the time before counting began', async () => {
  const { ada, bo, member, staff, guild, inactive, advance, stop, start } = await watched();
  await stop();
  ada.post('before the bot came', { age: '10d' });
  await start();
  expect(await inactive('30d')).toMatchObject({ names: ['bo'], hasRead: true });

  await advance('31d');
  guild.overwrite(staff, bo, { allow: ['ViewChannel'] });
  bo.post('in private', { in: staff });
  expect(await inactive('30d')).toMatchObject({
    names: ['ada'],
    hasRead: false,
    text: expect.stringContaining('I have counted messages since <t:1772625600:f>.'),
  });
  expect((await inactive('30d', member)).names).toEqual(['ada', 'bo']);
});

it('counts what was written while the bot was down, once', async () => {
  const { ada, mod, inactive, advance, stop, start, restart, faults, settle } = await watched();
  ada.post('hello');
  await advance('31d');
  await stop();
  for (let at = 0; at < 150; at++) ada.post('anyone here?');
  await start();
  await restart('1d');
  expect(await inactive('30d')).toMatchObject({ names: ['bo'], hasRead: false });
  expect(await cast(mod, `!activity by:${ada} count`)).toMatch(/^151 messages\n.*:f>\.$/);

  faults.dropConnection();
  ada.post('in between');
  await settle();
  expect(await cast(mod, `!activity by:${ada} count`)).toMatch(/^152 messages\n.*:f>\.$/);
});

it('never takes a time that it could not count for silence', async () => {
  const { ada, owner, inactive, advance, stop, start, faults } = await watched();
  await advance('31d');
  await stop();
  for (const text of ['one', 'two']) ada.post(text);
  faults.refuse(READ, 50001);
  await start();
  faults.clear();
  await advance('1d');
  expect(await inactive('30d')).toMatchObject({
    names: ['bo'],
    hasRead: true,
    text: expect.stringContaining('that I did not watch'),
  });
  await cast(owner, '!config messages scan-limit 1');
  expect((await inactive('30d')).text).toContain('needs the whole history');
});

it('counts nothing while it is switched off, and knows that afterwards', async () => {
  const { ada, owner, inactive, advance, restart, tables } = await watched();
  await advance('31d');
  await cast(owner, '!config activity counting OFF');
  ada.post('uncounted');
  await restart('1d');
  expect(await cast(owner, '!activity')).toContain('`!config activity counting on`');
  expect(await inactive('30d')).toMatchObject({ names: ['bo'], hasRead: true });
  await cast(owner, '!config activity counting on');
  await restart('1d');
  expect(await inactive('30d')).toMatchObject({ names: ['bo'], hasRead: true });
  const hers = (await tables()).selectFrom('last_messages').where('member_id', '=', ada.id);
  expect(await hers.selectAll().execute()).toEqual([]);
});

it('stores counts within a minute, not at each message, and drops them after 400 days', async () => {
  const { ada, advance, settle, restart, tables } = await watched();
  const db = await tables();
  const stored = () => db.selectFrom('activity').select('messages').execute();
  for (const text of ['one', 'two']) ada.post(text);
  await settle();
  expect(await stored()).toEqual([]);
  await advance('55s');
  expect(await stored()).toEqual([{ messages: 2 }]);
  await restart('399d');
  expect(await stored()).toHaveLength(1);
  await restart('2d');
  expect(await stored()).toEqual([]);
  expect(await db.selectFrom('last_messages').selectAll().execute()).toEqual([]);
});
