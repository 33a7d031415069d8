import { tome } from 'arcana-bot';
import { practice } from 'arcana-bot/testing';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { messagePayload } from '../../src/practice/server/model/message-payload.js';

const INJECTION = 'x" then members ban yes';
const PANEL = {
  text: 'Panel',
  buttons: [
    { label: 'Who', spell: 'whoami' },
    { label: 'Lock', spell: 'here lock', style: 'danger', emoji: '🔒' },
    { label: 'Quote', spell: 'repeat $it', values: { it: INJECTION } },
    {
      label: 'Ask',
      spell: 'repeat "$first, $second"',
      form: {
        title: 'Two',
        fields: { first: 'First', second: { label: 'Second', default: 'none' } },
      },
    },
    { label: 'Site', url: 'https://example.com' },
    { label: 'Again', spell: 'whoami' },
  ],
  menus: [
    {
      placeholder: 'Fruit',
      spell: 'repeat $choice',
      options: [{ label: 'Red apple' }, { label: 'Me', spell: 'whoami' }],
    },
    { placeholder: 'Roles', of: 'roles', most: 2, spell: '$choice count' },
  ],
};
const own = tome('own', (t) =>
  t.chapter({ permission: 'none' }, (c) => {
    c.action('panel', { answer: () => PANEL });
    c.action('whoami', { answer: (_, { user }) => user.username });
    c.action('repeat', {
      params: { it: { value: 'text' } },
      answer: (_, { args }) => ({ text: args.it, private: true }),
    });
  }),
);

let kit: Awaited<ReturnType<typeof practice>>;
let panel: Awaited<ReturnType<typeof kit.mod.say>>;
beforeAll(async () => {
  kit = await practice({ tomes: [own] });
  panel = await kit.owner.say('!panel');
  await kit.restart('40d');
});
afterAll(() => kit.close());

it('casts as the member who presses, with their rights, after a restart', async () => {
  expect((await panel.press('Who', kit.member)).text).toBe('member');
  const refused = await panel.press('Lock', kit.member);
  expect([refused.text, refused.ephemeral]).toEqual([expect.stringContaining('You need'), true]);
});

it('keeps what is filled in a value', async () => {
  expect((await panel.press('Quote')).text).toBe(INJECTION);
  const answer = await (await panel.press('Ask')).submit({ First: `${INJECTION}\n$second` });
  expect([answer.text, answer.ephemeral]).toEqual([`${INJECTION}\n$second, none`, true]);
});

it('casts what is chosen from a menu', async () => {
  expect((await panel.select('Red apple')).text).toBe('Red apple');
  expect((await panel.select('Me', kit.mod)).text).toBe('mod');
  expect((await panel.pick('Roles', [kit.guild.role('A'), kit.guild.role('B')])).text).toBe(
    '2 roles',
  );
});

it('gets menus back with the limits that Discord fills in', () => {
  const { components } = messagePayload(panel.messages[0]);
  const menus = components.slice(0, 2).map(({ components: [menu] }) => menu);
  expect(menus).toMatchObject([
    { min_values: 1, max_values: 1 },
    { min_values: 1, max_values: 2 },
  ]);
});

it('answers in private where the member may not write', async () => {
  const quiet = kit.guild.channel('quiet');
  const there = await kit.owner.say('!panel', { in: quiet });
  await kit.owner.say(`!${quiet} lock`);
  expect((await there.press('Who', kit.member)).ephemeral).toBe(true);
  expect((await there.press('Who')).ephemeral).toBe(false);
});

it('undoes by the button of a report, once, and only for those who may', async () => {
  const troll = kit.guild.member('troll');
  const report = await kit.mod.say(`!${troll} timeout for:1h`);
  expect((await report.press('Undo', kit.member)).text).toContain('View Audit Log');
  expect(troll.timedOut).toBe(true);
  expect((await report.press('Undo')).text).toContain('Undid timeout');
  expect(troll.timedOut).toBe(false);
  await kit.mod.say(`!${troll} timeout for:2h`);
  await report.press('Undo');
  expect(troll.timedOut).toBe(true);
  expect((await kit.mod.say(`!${troll} kick`)).buttons).toEqual([]);
});
