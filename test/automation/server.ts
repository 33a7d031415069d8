import { practice } from 'arcana-bot/testing';
import { expect, onTestFinished } from 'vitest';

export const INVITE = 'come to discord.gg/abcdef';

/** A practice server whose bot must log no error. `say` casts as the moderator. */
export async function open(options = {}) {
  const kit = await practice(options);
  onTestFinished(async () => {
    await kit.close();
    expect(kit.logs.filter(({ level }) => level >= 50)).toEqual([]);
  });
  const say = async (spell, place?) => (await kit.mod.say(spell, place)).text;
  return Object.assign(kit, {
    say,
    /** Casts a spell that must save something. */
    save: async (spell, by = kit.mod, place?) =>
      expect((await by.say(spell, place)).text).toMatch(/^(Saved|Replaced)/),
    /** What the bot has posted in a channel. */
    posts: (pattern = /./, channel = kit.general) =>
      channel.messages
        .filter((message) => message.isBotSpeech && pattern.test(message.content))
        .map((message) => message.content),
    /** Somebody with Manage Server and these permissions, ranked below the moderator. */
    manager(name, ...permissions) {
      const role = kit.guild.role(`${name}s`, {
        permissions: ['ManageGuild', ...permissions],
        position: 300,
      });
      return kit.guild.member(name, { roles: [role] });
    },
  });
}
