import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: {
      'arcana-bot/dsl': source('dsl/index.ts'),
      'arcana-bot/testing': source('practice/testing.ts'),
      'arcana-bot': source('index.ts'),
    },
  },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/browser/**'],
    globalSetup: 'test/global-setup.ts',
    // Files share a worker's modules, so a test must put back whatever it changes in the process.
    isolate: false,
    // More than there are cores, as the slowest tests mostly wait for another process.
    maxWorkers: Math.min(8, availableParallelism() + 2),
    unstubEnvs: true,
    // Some tests race real processes and sockets, which a shared machine can starve. Locally a failure stands.
    retry: process.env.CI ? 2 : 0,
    testTimeout: 120_000,
    hookTimeout: 60_000,
  },
});
