import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { newFolder } from '../store/places.js';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** Each test file that imports this one gets a build of its own, so none disturbs another. */
export const builtPackage = mkdtempSync(join(tmpdir(), 'arcana-built-'));

beforeAll(() => {
  const output = ['--outDir', join(builtPackage, 'dist'), '--noCheck', '--declaration', 'false'];
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', join(root, 'tsconfig.build.json'), ...output]);
  for (const name of ['package.json', 'plugins']) {
    cpSync(join(root, name), join(builtPackage, name), { recursive: true });
  }
  symlinkSync(join(root, 'node_modules'), join(builtPackage, 'node_modules'), 'junction');
});
afterAll(() => rmSync(builtPackage, { recursive: true, force: true }));

/**
 * Starts the built `arcana` in an empty folder, with no variables but `env`. It is killed when the
 * test ends. `exited` resolves to `{ status, signal, stdout, stderr }`.
 */
export function startArcana(args: string[], { env = {}, cwd = newFolder(), input = '' } = {}) {
  const child = spawn(process.execPath, [join(builtPackage, 'dist/cli/main.js'), ...args], {
    cwd,
    // Should a test forget the practice server, the bot still stays on this machine.
    env: { DISCORD_API_URL: 'http://127.0.0.1:1/api', ...env },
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
      expect.poll(() => output.stdout + output.stderr, { timeout: 60_000 }).toMatch(expected),
  };
}

/** Runs the built `arcana` to its end. */
export const arcana = (args: string[], options?) => startArcana(args, options).exited;
