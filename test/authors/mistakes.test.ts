import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { tome } from 'arcana-bot';
import { practice } from 'arcana-bot/testing';
import { pino } from 'pino';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { inspectTomes } from '../../src/app/inspect.js';

const setting = (fields: string) => `{ settings: { wait: { ${fields} } } }`;
const reversible = 'read: () => 1, want: () => 2, write() {}';

/** What the refusal says, the line in the block, and the tome's options if they are at fault. */
const MISTAKES = [
  ['Did you mean `BanMembers`?', "t.action('a1', { permission: 'BanMember', run() {} })"],
  ['Did you mean `ManageRoles`?', "t.action('a2', { botPermission: ['MANAGE_ROLES'], run() {} })"],
  ['Did you mean `permission`?', "t.chapter({ permision: 'none' }, () => {})"],
  ['Did you mean `messageCreate`?', "t.on('messageCreated', () => {})"],
  ['GuildMembers, MessageContent or none', "t.type('a3', { intent: 'Members', get() {} })"],
  ['default of "a4". `0` is not', "t.filter('a4', { value: 'count', default: '0', test() {} })"],
  ["such as '5'", "t.filter('a5', { value: 'count', default: 5, test() {} })"],
  ['a refusal and a function', "t.guard('No.', true)"],
  ['what t.guard(refusal, test) returns', "t.type('a6', { guards: [() => true], get() {} })"],
  ['make `skip` a function', "t.action('a7', { skip: 'never', apply() {} })"],
  ['make `examples` an array', "t.type('a8', { examples: 'a8', get() {} })"],
  ['"rocks" a `find`', `t.action('a9', { kind: t.kind('rocks', { id: String }), ${reversible} })`],
  ['needs a `kind`', `t.action('b1', { ${reversible} })`],
  ['so it needs `want` too', "t.action('b2', { kind: 'members', read() {}, write() {} })"],
  ['needs one function', "t.action('b3', { apply() {}, run() {} })"],
  ['Did you mean `test`?', "t.filter('b4', { tset() {} })"],
  ['Did you mean `label`?', "t.kind('stones', { id: String, lable: String })"],
  ['the kind "member", which no tome defines', "t.filter('b5', { kind: 'member', test() {} })"],
  ['the value type "time"', "t.filter('b6', { value: 'time', test() {} })"],
  ['`description` and `parse`', "t.filter('b7', { value: { parse: String }, test() {} })"],
  ['parameter "n" a `value`', "t.action('b8', { params: { n: {} }, run() {} })"],
  ['the tome members has it already', "t.filter('bots', { kind: 'members', test() {} })"],
  ['lower-case letters', "t.type('Big Word', () => [])"],
  ['Did you mean `members`?', "t.ritual('r1', 'membrs count')"],
  ['Mend the ritual "r2"', "t.ritual('r2', 'members has:link count')"],
  ['Did you mean `timeout`?', "t.ritual('r3 who', '$who timeuot')"],
  ['shadows a word', "t.ritual('ban', 'members count')"],
  ['Move it into the word block', "t.example('members')"],
  ['1s or more', "t.every('often', () => {})"],
  ['default of "wait". `soon` is not', '', setting("value: 'duration', default: 'soon'")],
  ['Did you mean `default`?', '', setting("value: 'duration', defualt: '1m'")],
  ['needs a value type', '', setting("value: 'time'")],
  ['Did you mean `settings`?', '', '{ setting: {} }'],
];
const SOUND = `t.filter('mine', { kind: 'members', value: 'member', default: 'me', test() {} });
  t.ritual('fresh', 'joined:1d not bots');
  t.ritual('hush who time', '$who timeout for:$time');`;

const pluginsDir = mkdtempSync(join(tmpdir(), 'arcana-mistakes-'));
let listings = [];

beforeAll(async () => {
  for (const [index, [, body, options = '{}']] of [...MISTAKES, ['', SOUND]].entries()) {
    const source = `import { tome } from 'arcana-bot';
export default tome('case${index}', ${options}, (t) => {
  ${body}
});`;
    writeFileSync(join(pluginsDir, `case${index}.js`), source);
  }
  ({ listings } = await inspectTomes({
    settings: { pluginsDir },
    logger: pino({ enabled: false }),
  }));
});
afterAll(() => rmSync(pluginsDir, { recursive: true }));

const listing = (index: number) => listings.find(({ name }) => name === `case${index}`);

it.for([...MISTAKES.entries()].map(([index, [remedy, body]]) => ({ index, remedy, body })))(
  'refuses a tome with its file, its line and $remedy',
  ({ index, remedy, body }) => {
    expect(listing(index)).toMatchObject({
      state: 'failed',
      fault: {
        file: expect.stringContaining(`case${index}.js`),
        line: body ? 3 : 2,
        message: expect.stringContaining(remedy),
      },
    });
  },
);

it('loads a default that needs a server, a piece of a spell, and a ritual with parameters', () => {
  expect(listing(MISTAKES.length)).toMatchObject({ state: 'loaded', fault: undefined });
});

it('refuses a faulty tome that is handed to the test kit', async () => {
  const faulty = tome('faulty', (t) => t.on('join', () => {}));
  await expect(practice({ tomes: [faulty] })).rejects.toThrow('There is no event "join".');
});
