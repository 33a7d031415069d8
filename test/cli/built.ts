import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, inject, onTestFinished } from 'vitest';
import { newFolder } from '../store/places.js';

/** Shared by all the tests, so none may change it. */
export const builtPackage = inject('builtPackage');

/**
 * Starts the built `arcana` in an empty folder, with no settings but `env`. It is killed when the
 * test ends. `exited` resolves to `{ status, signal, stdout, stderr }`.
 */
export function startArcana(args: string[], { env = {}, cwd = newFolder(), input = '' } = {}) {
  const child = spawn(process.execPath, [join(builtPackage, 'dist/cli/main.js'), ...args], {
    cwd,
    // Should a test forget the practice server, the bot still stays on this machine.
    env: {
      DISCORD_API_URL: 'http://127.0.0.1:1/api',
      XDG_CACHE_HOME: process.env.XDG_CACHE_HOME,
      ...env,
    },
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  child.stdin.on('error', () => {}).end(input);
  const exited = once(child, 'close').then(([status, signal]) => ({ status, signal, ...output }));
  const kill = (signal = 'SIGTERM') => {
    child.kill(signal);
    return exited;
  };
  onTestFinished(async () => void (await kill('SIGKILL')));

  return {
    pid: child.pid,
    exited,
    kill,
    output,
    /** The records that it has logged so far. */
    logs: () =>
      output.stdout
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line)),
    /** Waits until it has printed this. */
    printed: (expected: string | RegExp) =>
      expect
        .poll(() => output.stdout + output.stderr, { timeout: 60_000, interval: 10 })
        .toMatch(expected),
  };
}

/** Runs the built `arcana` to its end. */
export const arcana = (args: string[], options?) => startArcana(args, options).exited;
