// Prints how many four-word spells the built library checks and casts in a second.
import { Demon, tome } from '../../dist/index.js';

const CASTS = 500_000;
const trees = [{ size: 'small' }, { size: 'large' }, { size: 'small' }];

const demon = new Demon().assimilate(
  tome('orchard', (t) => {
    t.type('arboria', () => trees);
    t.selector('minimis', (all) => all.filter((tree) => tree.size === 'small'));
    t.action('gorgal', (options, picked) => `${picked.length} ${options.size}`);
    t.refinement('grandis', (options) => {
      options.size = 'large';
    });
  }),
  tome('padding', (t) => {
    for (let word = 0; word < Number(process.argv[2]); word++) t.type(`word${word}`, () => []);
  }),
);

async function rate() {
  const start = performance.now();
  for (let cast = 0; cast < CASTS; cast++) {
    if ((await demon.cast('arboria minimis gorgal grandis')) !== '2 large')
      throw new Error('Wrong');
  }
  return CASTS / ((performance.now() - start) / 1000);
}

await rate();
console.log(await rate());
