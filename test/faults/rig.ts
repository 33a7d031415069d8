import { onTestFinished } from 'vitest';
import { practice } from '../../src/practice/testing.js';
import { startArcana } from '../cli/built.js';

export const GRANT = 'PUT /guilds/:guild/members/:user/roles/:role';
export const REVOKE = 'DELETE /guilds/:guild/members/:user/roles/:role';
export const KICK = 'DELETE /guilds/:guild/members/:user';
export const POST = 'POST /channels/:channel/messages';

/** A practice server for the built bot, which `launch` starts as a process of its own. */
export async function rig(options = {}) {
  const kit = await practice({ bot: false, ...options });
  onTestFinished(kit.close);
  async function launch(env = {}) {
    const bot = startArcana(['run'], { env: { ...kit.env, ...env } });
    const ended = await Promise.race([bot.printed('Ready as').then(() => {}), bot.exited]);
    if (ended) throw new Error(`The bot did not start: ${ended.stderr}`);
    return bot;
  }
  return Object.assign(kit, {
    launch,
    place: { dataDir: kit.env.ARCANA_DATA_DIR, databaseUrl: kit.env.DATABASE_URL },
    /** Waits for the bot to write this in the server's #general, and gives that message's text. */
    async told(guild, pattern) {
      const find = () => saidIn(guild.general).find((text) => pattern.test(text));
      await kit.until(find).catch(() => {
        throw new Error(`${guild.name} never heard ${pattern}, only: ${saidIn(guild.general)}`);
      });
      return find();
    },
  });
}

export const saidIn = (channel) =>
  channel.messages.filter((message) => message.isBotSpeech).map(({ content }) => content);

export const holding = (people, role) => people.filter(({ roles }) => roles.includes(role)).length;

/** On a busy machine the first message may be one of progress, which the answer then replaces. */
export async function cast(person, spell, expected, options = {}) {
  return (await person.say(spell, options)).until(expected);
}
