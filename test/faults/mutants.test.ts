import { createDatabase } from '../support';
import { compare } from './comparison';
import { BUILD, startFleet } from './rig/fleet';
import { buildMutant } from './rig/mutant';
import { startWorkload } from './workload/workload';

jest.setTimeout(300_000);

/**
 * Runs the mix on two instances of a build, and compares. A unique index would turn a mutant's
 * wrong writes into 500s, so the one on `table` is replaced by a plain one.
 */
async function findingsFor(build: string, table: string, columns: string) {
  const database = await createDatabase();
  const fleet = await startFleet([database.url, database.url], { build });
  await database.query(`
    ALTER TABLE ${table} DROP CONSTRAINT ${table}_pkey; CREATE INDEX ON ${table} (${columns})`);

  const workload = startWorkload(fleet, { seed: 'mutants', callers: 12, wallets: 20 });
  await workload.reach(2500);
  await workload.stop();
  // A mutant can break a wallet for good, and that wallet's events are then never applied.
  const findings = await compare(
    workload.journal,
    database,
    build === BUILD
      ? { readFeed: workload.readFeed, stripe: fleet.stripe }
      : { graceMs: 0, stripe: fleet.stripe },
  );
  await Promise.all(fleet.instances.map(({ server }) => server.end('SIGKILL')));
  return [...Object.keys(findings), ...workload.writer.surprises];
}

test('without the row lock, callers are told balances that the entries do not add up to', async () => {
  const build = buildMutant('src/ledger/store', /FOR UPDATE|SKIP LOCKED/g, '');
  expect(await findingsFor(build, 'entries', 'user_id, sequence')).toContain(
    'told a wrong balance',
  );
});

test('without the key lookup, writes are doubled', async () => {
  const build = buildMutant('src/ledger/store', /(FROM idempotency_keys\s+WHERE)/g, '$1 false AND');
  expect(await findingsFor(build, 'idempotency_keys', 'user_id, key_digest')).toContain('doubled');
});

test('the real build needs no help from a unique index', async () => {
  expect(await findingsFor(BUILD, 'entries', 'user_id, sequence')).toEqual([]);
});

test('a mutation that finds nothing to change is an error', () => {
  expect(() => buildMutant('src/ledger/store', /NO SUCH TEXT/g, '')).toThrow('mend the mutant');
});
