import { Server } from '../../src/database/connection/server';
import { queryOnce, startReplicatedPostgres } from '../faults/rig/replicated-postgres';
import { createCustomer, eventually, freePort, startProxy, startWallet } from '../support';

let primary, standby, database;
beforeAll(async () => {
  ({ primary, standby } = await startReplicatedPostgres());
  database = await primary.createDatabase();
});

const urlOf = (ports, query) =>
  `${database.url.replace(/@[^/]+/, `@${ports.map((port) => `127.0.0.1:${port}`)}`)}?${query}`;
const reaches = (url) =>
  new Server(url).visit(async ({ facts }) => (facts.isStandby ? 'standby' : 'primary'));

test('the first host that answers and fits target_session_attrs is taken', async () => {
  const silent = await startProxy(primary.port);
  silent.goSilent();
  const [closed, both] = [await freePort(), [standby.port, primary.port]];
  const target = (name) => `target_session_attrs=${name}`;

  await eventually(async () => (await reaches(urlOf([closed, ...both], ''))) === 'standby');
  expect(await reaches(urlOf([closed, ...both], target('read-write')))).toBe('primary');
  expect(await reaches(urlOf(both, target('primary')))).toBe('primary');
  expect(await reaches(urlOf(both.toReversed(), target('read-only')))).toBe('standby');
  expect(await reaches(urlOf([primary.port], target('prefer-standby')))).toBe('primary');
  expect(await reaches(urlOf([silent.port, primary.port], 'connect_timeout=2'))).toBe('primary');
  await expect(reaches(urlOf([closed, standby.port], target('read-write')))).rejects.toThrow(
    new RegExp(
      `:${closed}: connect ECONNREFUSED.*\n.*:${standby.port}: The server is not read-write`,
    ),
  );
});

test('an instance follows a promotion to the other host, with no restart', async () => {
  const DATABASE_URL = urlOf([standby.port, primary.port], 'target_session_attrs=read-write');
  const wallet = await startWallet({ database, env: { DATABASE_URL } });
  const user = await createCustomer(wallet, 10);
  const before = await user.deduct({ idempotency_key: 'before' });

  await primary.crash();
  expect((await user.deduct()).status).toBe(503);
  await queryOnce(standby.url, 'SELECT pg_promote()');

  await eventually(async () => (await user.deduct({ idempotency_key: 'after' })).status === 200);
  expect((await user.deduct({ idempotency_key: 'before' })).body).toEqual(before.body);
  expect(await user.balance()).toBe(8);
});
