import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { path } from './contender.js';
import { interleaved, show } from './figures.js';

export async function library(): Promise<void> {
  const [few, many] = await interleaved(['0', '10000'], 5, async (words) => {
    const { stdout } = await promisify(execFile)(process.execPath, [
      path('programs/library.js'),
      words,
    ]);
    return Number(stdout);
  });
  show('Four-word spells checked and cast', few, '/s');
  show('The same, with 10,000 words loaded', many, '/s', few);
}
