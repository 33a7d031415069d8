import { type Practice, practice } from 'arcana-bot/testing';
import { afterAll, afterEach, beforeAll } from 'vitest';

/** One bot for the file. The function returned gives each test a server of its own. */
export function servers() {
  let kit: Practice;
  const opened = [];
  beforeAll(async () => {
    kit = await practice();
  });
  afterEach(async () => {
    kit.faults.clear();
    for (const guild of opened.splice(0)) guild.removeBot();
    await kit.settle();
  });
  afterAll(() => kit.close());

  return async function open(arrange = (_guild) => {}) {
    const guild = kit.addGuild('Test', arrange);
    opened.push(guild);
    await kit.settle();
    kit.clearRequests();
    const { mod, owner, general } = guild;

    /** Casts as the moderator, and confirms if asked. */
    async function cast(spell, { by = mod, ...where } = {}) {
      const answer = await by.say(`!${withMentions(spell, guild)}`, where);
      if (!answer.buttons.includes('Confirm')) return answer;
      const confirmed = await answer.press('Confirm');
      return confirmed.text ? confirmed : answer;
    }
    const count = (route) => kit.routes().filter((it) => it === route).length;
    return { ...kit, guild, mod, owner, general, member: guild.member('member'), cast, count };
  };
}

/** Turns `@x` and `#x` into mentions, as Discord does while one types. */
function withMentions(spell, { model }) {
  const named = (all, name) => [...all.values()].find((it) => it.name === name);
  return spell.replace(/(?<![<\w"])([@#])([a-z][\w-]*)/gi, (typed, mark, name) => {
    if (mark === '#') return String(named(model.channels, name) ?? typed);
    const role = named(model.roles, name);
    const user = model.world.usersByName.get(name);
    if (role) return `<@&${role.id}>`;
    return user ? `<@${user.id}>` : typed;
  });
}

/** What people have written in a channel, without spells and the bot's answers. */
export const texts = (channel) =>
  channel.messages
    .filter((message) => !message.isBotSpeech && !/^!\S+ /.test(message.content))
    .map((message) => message.content);

export const botTexts = (channel) =>
  channel.messages.filter((message) => message.isBotSpeech).map((message) => message.content);

/** The first words of each line of a list, up to its details. */
export const listed = ({ text }) =>
  [...text.matchAll(/^- (.*?)(?: · .*)?$/gm)].map(([, name]) => name.replaceAll('\\', ''));

/** Posts so many numbered messages, the last of them `age` seconds ago, a second apart. */
export function fill(person, count, { age = 60, text = 'm', ...options } = {}) {
  return Array.from({ length: count }, (_, at) =>
    person.post(`${text}${at + 1}`, { ...options, age: (age + count - 1 - at) * 1000 }),
  );
}
