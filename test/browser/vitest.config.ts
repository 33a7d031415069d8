import { defineConfig } from 'vitest/config';
import usual from '../../vitest.config.js';

export default defineConfig({
  resolve: usual.resolve,
  test: {
    include: ['test/browser/*.test.ts'],
    isolate: false,
    maxWorkers: 1,
    testTimeout: 120_000,
    retry: process.env.CI ? 2 : 0,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000 } },
  },
});
