import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { arcana } from '../cli/built.js';
import { cast, open } from '../safety/open.js';
import { newFolder } from '../store/places.js';

const now = '2026-03-04T12:00Z';
const ELSEWHERE = '912345678901234567';

const csvOf = ({ guild, member, mod }) =>
  [
    'server_id,user_id,moderator_id,action,date,reason,duration',
    `${guild.id},${member.id},${mod.id},warn,2026-03-01 10:00,@everyone **spam**,`,
    `${guild.id},${member.id},Old Mod,ban,2026-03-04 11:00,raid,2d`,
    `${ELSEWHERE},${member.id},${mod.id},kick,2026-03-02 10:00,not ours,`,
  ].join('\n');

it('previews, asks, adds once, punishes nobody, sets off no ward, and can be undone', async () => {
  const kit = await open({ now });
  const { owner, mod, member, staff, changes, clearRequests, advance, restart } = kit;
  const files = { 'cases.csv': csvOf(kit) };
  const cases = async () => (await mod.say(`!cases on:${member}`, { in: staff })).text;
  await cast(owner, '!ward ladder on:case,change this offenders timeout for:1h');
  clearRequests();

  expect((await owner.say('!cases import preview', { files })).text).toMatch(
    /I read 2 cases \(CSV\) from 2026-03-01 to 2026-03-04: 1 × warn, 1 × ban\.\nLeft out: 1 row of other servers\.\nThis adds 2 cases/,
  );
  expect(await cases()).toMatch(/^No cases/);
  expect(await cast(member, '!cases import', { files })).toContain('Manage Server');
  const done = await cast(owner, '!cases import', { files });
  expect(done).toMatch(/^\*\*Confirm this.*Added 2 cases/s);
  expect(await cases()).toMatch(
    /Case 1\*\* · warn .* by <@\d+> .*@\u200beveryone \\\*\\\*spam.*\n.*Case 2\*\* · ban .*\(imported; for 2d; by Old Mod\)/,
  );
  expect(await cast(owner, '!cases import', { files })).toMatch(
    /already: 2 cases.*nothing to add/s,
  );
  expect(changes()).toEqual([]);
  await restart('1h');
  clearRequests();
  await advance('3d');
  expect([changes(), member.dms]).toEqual([[], []]);

  await cast(owner, /`(!undo \d+)`/.exec(done)?.[1]);
  expect(await cases()).toMatch(/^No cases/);
  expect(await cast(owner, '!cases import yes', { files })).toContain('Added 2 cases');
});

it('reads Zeppelin and Red, and passes over what the audit log has shown already', async () => {
  const { guild, owner, mod, member, staff } = await open({ now });
  const raider = guild.member('raider');
  await mod.byHand.ban(raider);
  const entry = (case_number, type, user, created_at) => ({
    ...{ case_number, type, created_at },
    ...{ user_id: user.id, mod_id: mod.id, notes: [{ body: 'spam', created_at }] },
  });
  const zeppelin = JSON.stringify({
    cases: [entry(1, 4, member, '2025-01-01 00:00:00'), entry(2, 1, raider, '2026-03-04 12:00:02')],
  });
  const red = `{"1":{"CASES":{"${guild.id}":{"1":{"action_type":"kick","user":${member.id},"moderator":${mod.id},"created_at":1740830400}}}}}`;
  const files = { [`export_${guild.id}_1.json`]: zeppelin, 'settings.json': red };
  expect(await cast(owner, '!cases import', { files })).toMatch(/already: 1 case.*Added 2 cases/s);
  const answer = await mod.say(`!cases by:${mod} export as:json`, { in: staff });
  expect(JSON.parse(answer.files[0].text).map((it) => [it.action, it['target-id']])).toEqual([
    ['warn', member.id],
    ['kick', member.id],
    ['ban', raider.id],
  ]);

  for (const [attached, fault] of [
    [{}, 'Attach the file'],
    [{ 'a.json': `// from the dashboard\n${zeppelin}` }, 'text above its JSON'],
    [{ [`export_${ELSEWHERE}_1.json`]: zeppelin }, 'from another server'],
    [
      { 'a.csv': `user,action,date\n${member.id},warn,2025-01-01\n${member.id},hug,2025-01-01` },
      'Line 3',
    ],
    [{ 'a.csv': Buffer.alloc(50_000_001) }, 'at most 50 MB'],
  ]) {
    expect(await cast(owner, '!cases import', { files: attached })).toContain(fault);
  }
  expect((await mod.say('!cases count')).text).toBe('3 cases');
});

it('imports from the command line into a bot that runs, and only with --yes', async () => {
  const kit = await open({ now });
  const { env, mod, guild } = kit;
  const cwd = newFolder();
  const run = (...args) => arcana(['import', ...args], { env, cwd });
  writeFileSync(join(cwd, 'cases.csv'), csvOf(kit));
  writeFileSync(join(cwd, 'huge.csv'), '');
  truncateSync(join(cwd, 'huge.csv'), 50_000_001);

  expect((await run('cases.csv')).stdout).toMatch(/This adds 2 cases.*Add --yes/s);
  expect((await mod.say('!cases count')).text).toBe('0 cases');
  expect((await run('cases.csv', '--server', guild.id, '--yes')).stdout).toContain('Added 2 cases');
  expect((await mod.say('!cases count')).text).toBe('2 cases');
  expect(await run('huge.csv')).toMatchObject({
    status: 1,
    stderr: 'An import can have at most 50 MB. Give it in parts.\n',
  });
});
