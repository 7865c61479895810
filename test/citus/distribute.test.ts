import { migrate } from '../../src/database/migrate';
import {
  bodyOf,
  createCustomer,
  eventually,
  inParallel,
  runCommand,
  startWallet,
} from '../support';
import { withMigration } from '../upgrades/with-migration';
import { startCluster } from './deployment';

jest.setTimeout(240_000);

let cluster, wallet, users, first;
const run = (...args) => runCommand(args, { DATABASE_URL: cluster.database.url });
const distributed = () =>
  cluster.database.query(`SELECT 1 FROM pg_dist_partition WHERE partmethod = 'h'`);

beforeAll(async () => {
  cluster = await startCluster();
  await cluster.join();
  wallet = await startWallet({ database: cluster.database });
  users = await inParallel(12, () => createCustomer(wallet, 10));
  first = await Promise.all(users.map((user) => bodyOf(user.deduct({ idempotency_key: 'old' }))));
});

test('a dry run changes nothing, and names a worker that is down', async () => {
  expect((await run('distribute', '--dry-run')).stdout).toMatch(/^Would distribute wallets, /);
  const [worker] = cluster.workers;
  worker.link.refuse();
  const { code, stderr } = await run('distribute', '--dry-run');
  expect([code, stderr]).toEqual([
    1,
    expect.stringContaining(`${worker.link.port} does not answer`),
  ]);
  await worker.link.heal();
  expect(await distributed()).toEqual([]);
});

test('a run that breaks off leaves one working server', async () => {
  const [worker] = cluster.workers;
  const [{ code }] = await Promise.all([run('distribute'), worker.link.cutAt(/COPY/, 'before')]);
  await worker.link.heal();
  expect(code).toBe(1);
  expect(await distributed()).toEqual([]);
  expect(await users[0].balance()).toBe(9);
});

test('a running instance follows, and old keys replay', async () => {
  expect(await run('distribute')).toMatchObject({ code: 0 });
  expect((await run('distribute')).stdout).toContain('distributed already');
  for (const [index, user] of users.entries()) {
    const replay = await eventually(() => bodyOf(user.deduct({ idempotency_key: 'old' })));
    expect(replay).toEqual(first[index]);
    expect((await bodyOf(user.deduct())).balanceAfter).toBe(8);
  }
  expect(await run('verify')).toMatchObject({ code: 0 });
});

test('the coordinator keeps no copy, and entries stay append-only', async () => {
  const [{ bytes }] = await cluster.database.query(
    `SELECT pg_relation_size('entries')::int AS bytes`,
  );
  expect(bytes).toBe(0);
  const deletion = cluster.database.query('DELETE FROM entries WHERE user_id = $1', [users[0].id]);
  await expect(deletion).rejects.toThrow('append-only');
});

test('a group of charges commits on one worker, in one phase', async () => {
  const { worker } = await cluster.placeOf(users[0].id);
  const sent = worker.link.record();
  await bodyOf(users[0].deduct({ idempotency_key: 'watched' }));
  const [withCharge, ...others] = sent().filter((text) => text.includes('watched'));
  expect(others).toEqual([]);
  expect(
    withCharge.slice(withCharge.indexOf('watched')).match(/PREPARE TRANSACTION|COMMIT/)[0],
  ).toBe('COMMIT');
});

test('a later migration reaches every shard', async () => {
  const later = {
    sql: `ALTER TABLE entries ADD COLUMN later text; -- One; then two.
          CREATE INDEX holds_later ON holds (feature); CREATE INDEX grants_later ON grants (sequence);`,
    concurrentIndexes: { entries_later: 'entries (later) WHERE later IS NOT NULL' },
  };
  await withMigration(later, () => migrate({ databaseUrl: cluster.database.url }));
  const shards = await cluster.database.query(
    `SELECT DISTINCT result FROM run_command_on_shards('entries',
       $$SELECT count(*) FROM pg_indexes WHERE indexname LIKE 'entries_later%%' AND '%s' LIKE '%%' || tablename$$)`,
  );
  expect(shards).toEqual([{ result: '1' }]);
  expect((await bodyOf(users[1].deduct())).allowed).toBe(true);
});
