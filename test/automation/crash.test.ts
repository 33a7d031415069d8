import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { startArcana } from '../cli/built.js';
import { newFolder } from '../store/places.js';
import { INVITE, open } from './server.js';

const HOUR = 3_600_000;

/** The option that makes a Node process believe that it is this much later. */
function clockAhead(ms) {
  const file = join(newFolder(), 'later.mjs');
  writeFileSync(file, `const now = Date.now; Date.now = () => now() + ${ms};`);
  return `--import=${pathToFileURL(file)}`;
}

it('still has an invite filter, a raid guard, a role and a clean-up after kill -9', async () => {
  const { env, save, guild, member, advance, until } = await open({ bot: false });
  guild.role('Newcomer');
  const stale = member.post('stale', { age: '8d' });
  const fresh = member.post('fresh');
  const first = startArcana(['run'], { env });
  await save('!ward links on:message this has:invite delete then them authors warn');
  await save('!ward raid on:join members joined:30s atleast:10 timeout for:1h max:500');
  await save('!ward welcome on:join this grant:Newcomer');
  await save('!every "day 04:00" messages older:7d delete');
  expect((await first.kill('SIGKILL')).signal).toBe('SIGKILL');

  await advance(25 * HOUR);
  const second = startArcana(['run'], { env: { ...env, NODE_OPTIONS: clockAhead(25 * HOUR) } });
  await second.printed('Ready as');
  await until(() => stale.deleted);

  const invite = member.post(INVITE);
  await until(() => invite.deleted);

  const raiders = guild.crowd('raider', 12, { joined: 0 });
  await until(() => raiders.every((it) => it.timedOut && it.roles.includes('Newcomer')));
  expect([fresh.deleted, member.timedOut]).toEqual([false, false]);
  expect(second.logs().filter(({ level }) => level >= 40)).toEqual([]);
});
