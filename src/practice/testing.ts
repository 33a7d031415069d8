/**
 * Tests a tome by conversation with the real bot, under any test runner.
 *
 *     const { mod, guild, close } = await practice({ tomes: [mine] });
 *     const troll = guild.member('troll');
 *     const answer = await mod.say(`!${troll} timeout for:10m`);
 *     assert(troll.timedOut, answer.text);
 *     await close();
 */
export type { Answer } from './kit/answer.js';
export type { PracticeGuild } from './kit/guild.js';
export type { Person } from './kit/person.js';
export { type Practice, type PracticeOptions, practice } from './kit/practice.js';
