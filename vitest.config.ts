import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    // Jobs need large downloads, and are run by .ci/machines and .ci/windows.
    include: [mode === 'jobs' ? 'test/**/*.job.ts' : 'test/**/*.test.ts'],
    globalSetup: ['test/support/build-plugin.ts'],
    setupFiles: ['test/support/isolate.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
}));
