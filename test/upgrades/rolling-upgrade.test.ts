import { join } from 'node:path';
import {
  ADMIN_TOKEN,
  ARTICLE,
  createCaller,
  createDatabase,
  runCommand,
  SERVICE_KEY,
  startProcess,
  startWallet,
  temporaryFolder,
  unique,
} from '../support';
import { buildFirstRelease } from './first-release';

const USER = 'usr_rolling';
let database, olds, current;
let charged = 0;

async function startOld(DATABASE_URL) {
  const server = startProcess(process.execPath, [join(buildFirstRelease(), 'src', 'main.js')], {
    cwd: temporaryFolder(),
    env: {
      PORT: '0',
      DATABASE_URL,
      WALLET_SERVICE_KEY: SERVICE_KEY,
      WALLET_ADMIN_TOKEN: ADMIN_TOKEN,
      WALLET_DEMO_DATA: 'true',
    },
  });
  const { url } = JSON.parse(await server.waitForOutput(/^.*"msg":"listening".*\n/m));
  return {
    service: createCaller(url, { 'x-wallet-service-key': SERVICE_KEY }),
    admin: createCaller(url, { authorization: `Bearer ${ADMIN_TOKEN}` }),
  };
}

const use = (idempotency_key = unique()) => ({ user_id: USER, feature: ARTICLE, idempotency_key });
const adjust = ({ admin }) =>
  admin.post(`/admin/api/wallets/${USER}/adjustments`, {
    credits: 1_000_000,
    reason: 'Funds',
    idempotency_key: unique(),
  });

async function charge({ service }, key?) {
  const answer = await service.post('/io/wallet/deduct', use(key));
  if (answer.status === 200) charged += 1;
  return answer;
}

beforeAll(async () => {
  database = await createDatabase();
  // The second cannot be known by its name.
  olds = [await startOld(database.url), await startOld(`${database.url}?application_name=billing`)];
  await adjust(olds[0]);
}, 300_000);

test('1.0.0 charges without a failure while the database is migrated and the new release starts', async () => {
  const statuses = new Set();
  const keepCharging = async (old) => {
    do statuses.add((await charge(old)).status);
    while (!current);
    statuses.add((await charge(old)).status);
  };
  const upgrade = async () => {
    expect(await runCommand(['migrate'], { DATABASE_URL: database.url })).toMatchObject({
      code: 0,
    });
    current = await startWallet({ database, env: { WALLET_DEMO_DATA: 'false' } });
  };
  await Promise.all([upgrade(), ...olds.map(keepCharging)]);
  expect([...statuses]).toEqual([200]);
});

test('after the new release’s first write, 1.0.0 answers every write with 503', async () => {
  const last = await charge(olds[0], 'last of the old');
  expect((await charge(current)).status).toBe(200);

  for (const old of olds) {
    for (const answer of [
      await charge(old, 'refused'),
      await old.service.post('/io/wallet/holds', use()),
    ]) {
      expect(answer).toMatchObject({
        status: 503,
        body: { allowed: false, code: 'ledger_unavailable' },
      });
    }
    expect((await adjust(old)).status).toBe(503);
    const rate = { credits: 0, label: 'Free', unit: 'use' };
    expect((await old.admin.put(`/admin/api/rates/${ARTICLE}`, rate)).status).toBe(503);
  }

  // A caller's retry reaches the new release, which charges what was refused and nothing twice.
  expect((await charge(current, 'refused')).status).toBe(200);
  expect(
    (await current.service.post('/io/wallet/deduct', use('last of the old'))).body,
  ).toMatchObject(last.body);
  expect(await current.balance(USER)).toBe(1_000_000 - charged);
  expect(await runCommand(['verify'], { DATABASE_URL: database.url })).toMatchObject({ code: 0 });
});

test('an operator’s own session still writes, and 1.0.0 does not start', async () => {
  expect(
    await database.query(
      `UPDATE wallets SET suspended = true WHERE user_id = $1 RETURNING suspended`,
      [USER],
    ),
  ).toEqual([{ suspended: true }]);
  await expect(startOld(database.url)).rejects.toThrow('which this release does not know');
});
