const { availableParallelism } = require('node:os');

/** These start no server and need no build. */
const UNIT_TESTS = [
  '<rootDir>/{src,sdk/src,console/src}/**/*.test.ts',
  '<rootDir>/test/{project,support}/**/*.test.ts',
  '<rootDir>/test/console/credits.test.ts',
  '<rootDir>/test/upgrades/breaking-changes.test.ts',
  '!**/embedded-postgres.test.ts',
];

/** The API's tests, whose shared database is then a cluster, and the cluster's own. */
const CITUS_TESTS = [
  '<rootDir>/test/{admin,citus,events,ledger,limits,model,payments,rates,tickets,wallet}/**/*.test.ts',
  // It restores a dump of one server into another, and starts both itself.
  '!**/test/ledger/restored-ids.test.ts',
];

const TESTS = { 'test:unit': UNIT_TESTS, 'test:citus': CITUS_TESTS };

/** @type {import('jest').Config} */
module.exports = {
  testEnvironment: 'node',
  roots: ['src', 'sdk/src', 'console/src', 'test'],
  testMatch: TESTS[process.env.npm_lifecycle_event] ?? ['**/*.test.ts', '!**/test/citus/**'],
  // On Citus a file first has to make its database on three servers, and distribute it.
  testTimeout: process.env.npm_lifecycle_event === 'test:citus' ? 180_000 : 60_000,
  // jest would leave one core free, though a test mostly waits for the servers that it started.
  maxWorkers: Math.min(availableParallelism(), 8),
  testSequencer: './test/support/sequencer.js',
  globalSetup: './test/support/global-setup.ts',
  globalTeardown: './test/support/global-teardown.ts',
  transform: { '\\.(ts|m?js)$': './test/support/transformer.js' },
  // These packages ship only as ES modules, which jest cannot load as they are.
  transformIgnorePatterns: [
    '/node_modules/(?!(jose|oauth2-mock-server|is-plain-obj)/)',
    '<rootDir>/(sdk/)?dist/',
  ],
};
