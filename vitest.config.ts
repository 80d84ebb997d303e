import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';
import { isUnitTest, listTestFiles } from './test/support/needs.ts';

const unitTests = listTestFiles().filter(isUnitTest);

export default defineConfig({
  test: {
    setupFiles: 'test/support/network-guard.mjs',
    // Files share a worker, so the SDKs load once. No test mocks a module or leaves a global changed.
    isolate: false,
    // From Node 22, the processes that tests start reuse each other's compiled code.
    env: { NODE_COMPILE_CACHE: resolve('.cache/compiled') },
    maxWorkers: 2,
    // Many tests start real processes, and none asserts on timing: these only catch a hang.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 40_000 } },
    projects: [
      { extends: true, test: { name: 'unit', include: unitTests } },
      {
        extends: true,
        test: {
          name: 'integration',
          include: ['test/**/*.test.ts'],
          exclude: unitTests,
          globalSetup: 'test/support/global-setup.ts',
        },
      },
    ],
  },
});
