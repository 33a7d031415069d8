import { type Practice, type PracticeOptions, practice } from 'arcana-bot/testing';
import { afterAll, beforeAll } from 'vitest';
import { MODERATION_PERMISSIONS } from '../../src/practice/server/model/permissions.js';

/**
 * One bot for a file's tests. `server()` gives each test a server of its own, with a #staff that
 * members do not see, in which `cast` types, and a `rogue` who ranks below `mod`.
 */
export function sharedBot(options: PracticeOptions = {}) {
  let kit: Practice;
  beforeAll(async () => {
    kit = await practice({ env: { ARCANA_CASTS_PER_MINUTE: '0' }, ...options });
  });
  afterAll(() => kit.close());
  let servers = 0;

  return async function server(arrange?) {
    const guild = kit.addGuild(`Inn ${++servers}`, (guild) => {
      const helpers = guild.role('Helper', { permissions: MODERATION_PERMISSIONS, position: 300 });
      guild.member('rogue', { roles: [helpers] });
      guild.channel('staff', { visibleTo: [guild.role('Moderator'), helpers, guild.me] });
      arrange?.(guild);
    });
    const folk = guild.crowd(`s${servers}folk`, 6);
    await kit.settle();
    const staff = guild.channel('staff');
    /** Casts, and confirms if asked. Resolves to all that the bot then said. */
    async function cast(who, spell, { pause = 0, ...options } = {}) {
      const answer = await who.say(spell, { in: staff, ...options });
      if (!answer.buttons.includes('Confirm')) return answer.text;
      // As in life, time passes while a question waits.
      if (pause) await kit.advance(pause);
      return (await answer.press('Confirm')).text || answer.text;
    }
    /** What `mod` gets by exporting the set: for each item, these fields in one text. */
    async function rows(set, ...fields) {
      const { files } = await guild.mod.say(`!${set} export as:json`, { in: staff });
      const items = JSON.parse(files[0]?.text ?? '[]');
      return items.map((item) => fields.map((field) => item[field] ?? '-').join(' '));
    }
    const { owner, mod, general } = guild;
    const people = {
      owner,
      mod,
      rogue: guild.member('rogue'),
      member: guild.member('member'),
      folk,
    };
    return { ...kit, guild, general, staff, ...people, cast, rows };
  };
}
