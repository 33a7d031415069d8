import { type PracticeOptions, practice } from 'arcana-bot/testing';
import { onTestFinished } from 'vitest';

/** A practice server that lasts for one test, with a #staff that only moderators and the bot see. */
export async function open(options: PracticeOptions = {}) {
  const kit = await practice(options);
  onTestFinished(kit.close);
  const { guild } = kit;
  const staff = guild.channel('staff', { visibleTo: [guild.role('Moderator'), guild.me] });
  /** A member whose one role has these permissions. */
  const holder = (name, permissions, position = 300) =>
    guild.member(name, { roles: [guild.role(`${name}s`, { permissions, position })] });
  /** The requests that change something, as against reading and answering. */
  const changes = () =>
    kit.routes().filter((route) => !/^GET|\/messages$|interactions/.test(route));
  await kit.settle();
  return Object.assign(kit, { staff, holder, changes });
}

/** Casts, and confirms if asked. Resolves to all that the bot then said. */
export async function cast(who, spell, options = {}) {
  const answer = await who.say(spell, options);
  if (!answer.buttons.includes('Confirm')) return answer.text;
  return `${answer.text}\n${await answer.press('Confirm')}`;
}
