import { type PracticeOptions, practice } from 'arcana-bot/testing';
import { onTestFinished } from 'vitest';

/** The practice community, where `@x`, `@y`, `@Artist` and `#art` can be written for mentions. */
export async function openInn(options: PracticeOptions = {}) {
  const kit = await practice({ community: true, ...options });
  const { guild } = kit;
  const [x, y] = [guild.member('milo'), guild.member('femi')];
  const mentions = Object.entries({
    '@x': `${x}`,
    '@y': `${y}`,
    '@Artist': `<@&${guild.role('Artist').id}>`,
    '#art': `<#${guild.channel('art').id}>`,
  });
  const typed = (text: string) =>
    mentions.reduce((all, [name, mention]) => all.replaceAll(name, mention), text);
  const named = (text: string) =>
    mentions.reduce((all, [name, mention]) => all.replaceAll(mention, name), text);
  const say: typeof kit.owner.say = (text, options) => kit.owner.say(typed(text), options);
  return Object.assign(kit, { x, y, named, say });
}

export async function innForOneTest(options: PracticeOptions = {}) {
  const inn = await openInn(options);
  onTestFinished(inn.close);
  return inn;
}

/** An error begins by quoting the spell. */
export const isMistake = ({ text }: { text: string }) => text.startsWith('> ');
