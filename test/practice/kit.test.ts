import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tome } from 'arcana-bot';
import { practice } from 'arcana-bot/testing';
import { expect, it, onTestFinished, vi } from 'vitest';

const KICK = 'DELETE /guilds/:guild/members/:user';

const garden = tome('garden', (t) => {
  t.type('roses', () => ['red', 'white']);
  t.type('weeds', () => ['nettle']);
  t.action('sniff', (_options, picked) => `Sniffed ${picked.join(' and ')}`);
});

async function open(options = {}) {
  const kit = await practice({ tomes: [garden], ...options });
  onTestFinished(kit.close);
  return kit;
}

it('gives the answer to a spell, and tells silence from it', async () => {
  const { mod } = await open();
  expect(await mod.say('!roses sniff')).toMatchObject({
    text: 'Sniffed red and white',
    pinged: [],
  });
  expect(await mod.say('good morning')).toMatchObject({ text: '', silent: true });
});

it('keeps apart the answers to spells cast at once', async () => {
  const { mod, member } = await open();
  const answers = await Promise.all([mod.say('!roses sniff'), member.say('!weeds sniff')]);
  expect(answers.map(String)).toEqual(['Sniffed red and white', 'Sniffed nettle']);
});

it('waits for a request that is rate-limited and tried again', async () => {
  const { mod, faults } = await open();
  faults.rateLimit('POST /channels/:channel/messages', { retryAfterMs: 50 });
  expect((await mod.say('!weeds sniff')).text).toBe('Sniffed nettle');
});

it('waits for the bot to resume after a lost connection', async () => {
  const { mod, faults } = await open();
  faults.dropConnection();
  expect((await mod.say('!weeds sniff')).text).toBe('Sniffed nettle');
});

it('waits for the requests of a listener, which is no cast', async () => {
  const { bot, member } = await open();
  bot.client.on('messageCreate', async (message) => {
    for (const emoji of ['👍', '🎉', '🌹']) await message.react(emoji);
  });
  const { to } = await member.say('hello');
  expect(Object.keys(to.reactions.names)).toEqual(['👍', '🎉', '🌹']);
});

it('goes on while a cast is held', async () => {
  const { mod, member, faults, settle } = await open();
  const hold = faults.hold(KICK);
  const answer = await mod.say(`!kick ${member}`, { wait: false });
  await hold.reached;
  expect(member.present).toBe(true);
  hold.release();
  await settle();
  expect([member.present, answer.silent]).toEqual([false, false]);
});

it('presses a button as somebody else, and as the caster', async () => {
  const { mod, owner, guild, snapshot } = await open({ community: true });
  const before = snapshot();
  const question = await mod.say('!members joined:10m no-avatar ban');
  expect(question.buttons).toEqual(['Confirm', 'Cancel']);
  expect((await question.press('Confirm', owner)).ephemeral).toBe(true);
  expect(snapshot()).toEqual(before);
  await question.press('Confirm');
  expect(guild.bans.filter((name) => name.startsWith('raider'))).toHaveLength(14);
});

it('moves the clock, and keeps the store over a restart', async () => {
  const { mod, member, guild, advance, restart } = await open();
  const guest = guild.role('Guest');
  await mod.say(`!${member} ${guest} grant for:10m`);
  await advance('9m');
  expect(member.roles).toEqual(['Guest']);
  await restart('2m');
  expect(member.roles).toEqual([]);
});

it('sees a tome that is saved while the bot runs', async () => {
  const { mod, pluginsDir, logs, until } = await open();
  const source = `import { tome } from 'arcana-bot';
    export default tome('late', (t) => t.type('tulips', () => ['yellow']));`;
  writeFileSync(join(pluginsDir, 'late.ts'), source);
  await until(() => logs.some(({ msg }) => msg === 'Loaded late'));
  expect((await mod.say('!tulips sniff')).text).toBe('Sniffed yellow');
});

it('takes no setting from the process, and leaves nothing behind', async () => {
  vi.stubEnv('ARCANA_PREFIX', '?');
  onTestFinished(() => vi.unstubAllEnvs());
  const kit = await open();
  expect((await kit.mod.say('!weeds sniff')).text).toBe('Sniffed nettle');
  expect(existsSync(kit.pluginsDir)).toBe(true);
  await kit[Symbol.asyncDispose]();
  expect(existsSync(kit.pluginsDir)).toBe(false);
});
