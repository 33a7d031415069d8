import { execSync } from 'node:child_process';
import { cpus } from 'node:os';
import { path } from './contender.js';
import { crowd } from './crowd.js';
import { library } from './library.js';
import { reloads, servers } from './memory.js';
import { books, chatter, commands, start } from './peers.js';
import { raids } from './raids.js';
import { record } from './record.js';
import { search } from './search.js';
import { soak } from './soak/soak.js';
import { text } from './text.js';

const PARTS: Record<string, () => Promise<void>> = {
  commands,
  chatter,
  books,
  raids,
  search,
  start,
  crowd,
  record,
  library,
  reloads,
  servers,
  text,
};

/** These need PostgreSQL and take long, so they run only when they are named. */
const EXTRAS = { soak: () => soak(1000), 'short-soak': () => soak(100) };
const ALL: typeof PARTS = { ...PARTS, ...EXTRAS };

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(ALL, name));
if (unknown) {
  console.error(`There is no part "${unknown}". There are: ${Object.keys(ALL).join(', ')}.`);
  process.exit(2);
}

execSync('npm run --silent build', { cwd: path('..'), stdio: 'inherit' });
console.log(
  `Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}. Figures are medians.`,
);
for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) {
  console.log(`\n${name}`);
  await ALL[name]?.();
}
