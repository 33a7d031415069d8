import { expect, it } from 'vitest';
import { open } from '../automation/server.js';

it('runs the clauses after a condition only if it holds, and says so if it does not', async () => {
  const { say, member, guild } = await open();
  guild.role('Red');
  expect(await say(`!if ${member} role:Red then them timeout`)).toBe(
    'I stopped at `if`: it found 0 members.',
  );
  expect(member.timedOut).toBe(false);
  // The second condition sees the state before the spell.
  await say(
    `!unless ${member} role:Red then ${member} grant:Red then if ${member} role:Red then kick`,
  );
  expect([member.roles, member.present]).toEqual([['Red'], true]);
  expect(await say(`!unless ${member} role:Red then ${member} kick`)).toContain(
    'it found 1 member',
  );
  expect(await say(`!if ${member} role:Red then them timeout`)).toMatch(/^Timed out/);
});

it('keeps a preview that stands in a clause that is left out', async () => {
  const { say, member } = await open();
  expect(await say(`!${member} timeout then if ${member} bots then kick preview`)).toContain(
    'Preview',
  );
  expect(member.timedOut).toBe(false);
});

it('takes a set that was cut short for one that may not be empty', async () => {
  const { say, member } = await open();
  for (let at = 0; at < 8; at++) member.post(at === 0 ? 'carrot' : 'talk');
  await say('!config messages scan-limit 5');
  expect(await say(`!unless messages contains:carrot then ${member} timeout`)).toContain(
    'cannot tell',
  );
  expect(member.timedOut).toBe(false);
});

it('lets a leading condition take the place of the rule about an empty first object', async () => {
  const { save, member, posts } = await open();
  await save(
    '!ward a on:message unless this has:link then this bots delete then here say:"No link"',
  );
  await member.say('https://site.example');
  await member.say('words');
  expect(posts(/^No link/)).toHaveLength(1);
});

it.each([
  ['members if then kick', 'comes first'],
  ['me list then if then kick', 'needs a set'],
  ['if members bots', 'comes `then`'],
  ['if members bots kick', 'comes `then`'],
])('refuses %s', async (spell, why) => {
  const { say } = await open();
  expect(await say(`!${spell}`)).toContain(why);
});

it('gives an action its usual object where that of the clause before is of no use to it', async () => {
  const { say, member, posts, guild } = await open();
  const art = guild.channel('art');
  await say(`!if ${member} humans then say:Hello`);
  await say('!if #art then say:There');
  expect([posts(/Hello|There/), posts(/./, art)]).toEqual([['Hello'], ['There']]);
});

it('asks first where the spell says so, and never saves that to run unattended', async () => {
  const { say, save, mod, member } = await open();
  await save(
    '!ritual careful who = $who warned:1 warn ask:"Once more?" then $who not warned:1 warn',
  );
  expect(await say(`!careful ${member}`)).toContain('Warned');
  const question = await mod.say(`!careful ${member}`);
  expect([question.text.includes('Once more?'), member.dms.length]).toEqual([true, 1]);
  await question.press('Confirm');
  expect(member.dms).toHaveLength(2);
  expect(await say('!ward w on:join careful this')).toContain('Nobody would be there');
  await say(`!warn ${member} ask first next time`);
  expect(member.dms.at(-1)).toContain('ask first next time');
});
