import { tome } from 'arcana-bot';
import { expect, it } from 'vitest';
import { open } from './open.js';

const KEY = 'sk-Zq81/hunter2+xyz';

const settings = {
  key: { value: 'text', secret: true, description: 'The API key' },
  pin: { value: 'count', secret: true },
  city: { value: 'text', default: 'Oslo' },
} as const;

const weather = tome('weather', { settings }, (t) => {
  t.chapter({ permission: 'none' }, (c) => {
    c.action('key-fits', { params: {}, answer: (_, call) => `${call.settings.key === KEY}` });
    c.action('forecast', {
      params: {},
      answer(_, { settings: { key = '' }, logger }) {
        logger.info({ key }, 'Asking');
        throw new Error(`GET /forecast?key=${encodeURIComponent(key)} failed`);
      },
    });
  });
});

async function openWeather() {
  const kit = await open({ tomes: [weather] });
  const log = kit.guild.channel('log');
  await kit.ask(`!config bot log-channel ${log}`);
  await kit.ask('!ward copy on:message this repost:#log');
  /** All that was said, sent to Discord, logged, or journalled. */
  async function traces(): Promise<string> {
    const stored = await Promise.all(
      ['!casts export', '!deleted', '!config', '!rituals', '!schedules'].map(async (spell) => {
        const { text, files } = await kit.owner.say(spell);
        return [text, files];
      }),
    );
    const said = [kit.general, log].flatMap(({ messages }) =>
      messages.map(({ content }) => content),
    );
    return JSON.stringify([stored, said, kit.requests, kit.logs]);
  }
  return Object.assign(kit, { traces, log });
}

it('gives a secret to its tome, and leaves it nowhere else', async () => {
  const { owner, ask, traces, restart, log } = await openWeather();
  const answer = await owner.say(`!config weather key ${KEY}`);
  expect(answer.to.deleted).toBe(true);
  expect(answer.text).toContain('**weather key**: `[hidden]`');
  expect(log.messages.map(({ content }) => content).join()).toContain(
    'config weather key [hidden]',
  );
  await restart();
  expect(await ask('!key-fits')).toBe('true');
  expect(await ask('!forecast')).toContain('Something went wrong');
  const left = await traces();
  expect(left).toContain('forecast?key=[hidden]');
  expect(left).not.toContain('hunter2');

  expect((await owner.say('!config weather city Bergen')).to.deleted).toBe(false);
  expect(await ask('!config weather key reset')).toContain('not set');
});

it('hides it in every spell that does not set it', async () => {
  const { owner, member, ask, traces } = await openWeather();
  for (const spell of [
    `config weather key ${KEY} preview`,
    `confg weather key ${KEY}`,
    `config wether key ${KEY}`,
    `config weather kye ${KEY}`,
    `config weather api-token ${KEY}`,
    `config key ${KEY}`,
    `config weather skZq81hunter2xyz`,
    `config weather pin ${KEY}`,
    `explain config weather key ${KEY}`,
    `later 1h config weather key ${KEY}`,
    `ritual rekey = config weather key ${KEY}`,
    `me count then config weather key ${KEY}`,
  ]) {
    const answer = await owner.say(`!${spell}`);
    expect([spell, answer.to.deleted, answer.silent]).toEqual([spell, true, false]);
  }
  expect((await member.say(`!config weather key ${KEY}`)).text).toContain('Manage Server');
  expect(await ask('!config weather key')).toContain('not set');
  expect(await ask('!schedules count')).toMatch(/^(0|No) /);
  expect(await traces()).not.toContain('hunter2');
});

it('takes it from an edit, and answers a slash command in private', async () => {
  const { owner, ask, traces } = await openWeather();
  const { to: message } = await owner.say('!config weather kye');
  await owner.edit(message, `!CONFIG Weather key "${KEY}"`);
  expect(message.deleted).toBe(true);
  expect(await ask('!key-fits')).toBe('true');

  await ask('!config weather key reset');
  const answer = await owner.slash('cast', { spell: `config weather key ${KEY}` });
  expect(answer.ephemeral).toBe(true);
  expect(await ask('!key-fits')).toBe('true');
  expect(await traces()).not.toContain('hunter2');
});

it('says so if it cannot delete the message', async () => {
  const { owner, guild, general } = await open({ tomes: [weather] });
  guild.overwrite(general, guild.me, { deny: ['ManageMessages'] });
  const answer = await owner.say(`!config weather key ${KEY}`);
  expect(answer.text).toContain('I could not delete the message with that secret');
  expect(answer.text).not.toContain('hunter2');
});
