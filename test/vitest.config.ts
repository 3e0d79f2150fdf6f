import { defineConfig } from 'vitest/config';

// Tests run the built program in dist/, which Node loads itself. A time-out exists only to fail a stuck test.
const shared = {
  testTimeout: 90_000,
  hookTimeout: 120_000,
  // Loading the engine anew for each file would take a third of the whole run.
  isolate: false,
  restoreMocks: true,
  unstubEnvs: true,
  server: { deps: { external: [/\/dist\//] } },
  expect: { poll: { timeout: 60_000, interval: 20 } },
};

// They need no peer, and run with the interop tests only to keep `npm test` short.
const SLOWER_SECURITY = 'test/security/{paths,secrets,ways-in}.test.ts';

export default defineConfig({
  root: new URL('..', import.meta.url).pathname,
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          ...shared,
          name: 'product',
          include: ['test/**/*.test.ts'],
          exclude: [SLOWER_SECURITY, 'test/interop/**'],
        },
      },
      { test: { ...shared, name: 'interop', include: [SLOWER_SECURITY, 'test/interop/**/*.test.ts'] } },
      { test: { ...shared, name: 'freeze', include: ['test/upgrade/freeze.ts'] } },
    ],
  },
});
