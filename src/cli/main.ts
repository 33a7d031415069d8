#!/usr/bin/env node
import { createRequire } from 'node:module';
import { loadEnv } from '../app/settings/env-file.js';
import { findNearMisses } from '../app/settings/near-misses.js';
import { SetupError } from '../app/settings/settings.js';
import { StoreError } from '../store/error.js';
import { helpText, readArguments } from './arguments.js';
import { UsageError } from './command.js';

async function main(): Promise<number> {
  const { help, version, name, load, ...given } = readArguments(process.argv.slice(2));
  if (help || version) {
    console.log(help ? helpText() : createRequire(import.meta.url)('../../package.json').version);
    return 0;
  }
  const env = loadEnv(process.cwd(), process.env);
  const nearMisses = findNearMisses(process.cwd(), env);
  // The doctor counts them among its faults.
  if (name !== 'doctor') for (const { message } of nearMisses) console.error(message);
  const { default: command } = await load();
  return command({ env, nearMisses, ...given });
}

function report(error: unknown): number {
  if (error instanceof UsageError) {
    console.error(`${error.message}\nSee arcana --help.`);
    return 2;
  }
  const isExplained = error instanceof SetupError || error instanceof StoreError;
  // The stack alone: an error's other fields may hold a token or a password.
  console.error(isExplained ? error.message : error instanceof Error ? error.stack : error);
  return 1;
}

const status = await main().catch(report);
for (const stream of [process.stdout, process.stderr]) {
  await new Promise((flushed) => stream.on('error', flushed).write('', flushed));
}
// A tome may have left something open that would keep the process alive.
process.exit(status);
