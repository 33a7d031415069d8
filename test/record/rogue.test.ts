import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sharedBot } from './open.js';
import { arrange, outcomeOf, play, stories } from './rogue.js';

const server = sharedBot();

test("one spell takes back a rogue's hour, and leaves what others did", async () => {
  const { addGuild, settle, logs } = await server();
  const undoes = async (story) => {
    const guild = addGuild('Inn', arrange);
    await settle();
    const wanted = await play(guild, story);
    // The second time finds nothing left to do.
    for (const isFirst of [true, false]) {
      const answer = await guild.mod.say(`!changes by:${guild.member('rogue')} within:1h undo`);
      if (isFirst && answer.buttons.includes('Confirm')) await answer.press('Confirm');
      expect(answer.buttons).toEqual([]);
      expect(outcomeOf(guild, wanted)).toEqual(wanted);
    }
    guild.removeBot();
  };
  await fc.assert(fc.asyncProperty(stories, undoes), { seed: 1, numRuns: 6, unbiased: true });
  expect(logs.filter(({ level }) => level > 30)).toEqual([]);
});
