import { openPractice } from '../practice/chat/open.js';
import type { Invocation } from './command.js';

export default async function practice({ env }: Invocation): Promise<number> {
  await openPractice({ env, input: process.stdin, output: process.stdout });
  return 0;
}
