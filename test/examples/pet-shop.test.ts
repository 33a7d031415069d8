import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { open } from '../authors/open.js';

it('runs the pet shop from the plugins folder', async () => {
  const { ask, save, member } = await open();
  await save({
    'pet-shop.ts': readFileSync(new URL('../../examples/pet-shop.ts', import.meta.url)),
  });
  const dog = 'Biscuit fetches the ball, sits.';
  const cat = 'Soot yawns, pounces, yawns.';
  for (const [selectors, performance] of [
    ['', `${dog}\n${cat}`],
    ['knowing:sit', dog],
    ['not knowing:sit', cat],
    ['befriending:calm/fish', cat],
    ['befriending:calm/ham', dog],
    ['befriending:playful/fish', dog],
    ['befriending:grumpy/fish', 'No pet comes forward.'],
  ]) {
    expect(await ask(`!pets ${selectors} perform`, member)).toBe(performance);
  }
  expect(await ask('!pets befriending:calm')).toContain('a temperament and a food');
});
