import { api, read } from '../admin/staff';
import { bodyOf, createCustomer, runCommand, startWallet } from '../support';
import { startCluster } from './deployment';

jest.setTimeout(240_000);

test('a ledger in a schema of its own is served by a role that is no superuser', async () => {
  const { database, join } = await startCluster();
  await join();
  await database.query('CREATE ROLE runner LOGIN');
  await database.query('CREATE SCHEMA money AUTHORIZATION runner');
  const env = {
    DATABASE_URL: Object.assign(new URL(database.url), { username: 'runner' }).href,
    WALLET_DATABASE_SCHEMA: 'money',
  };
  expect(await runCommand(['migrate'], env)).toMatchObject({ code: 0 });
  expect(await runCommand(['distribute'], { ...env, DATABASE_URL: database.url })).toMatchObject({
    code: 0,
  });

  const wallet = await startWallet({ database, env });
  const user = await createCustomer(wallet, 2);
  await bodyOf(user.capture((await bodyOf(user.hold())).holdId));
  expect((await bodyOf(user.deduct())).balanceAfter).toBe(0);
  const { length } = await user.history();

  const erasure = wallet.admin.post(api(`wallets/${user.id}/erase`), { reason: 'Ticket 7' });
  expect(await wallet.history((await bodyOf(erasure)).user_id)).toHaveLength(length);
  expect(await user.history()).toEqual([]);
  await read(wallet, 'overview');
  expect(await runCommand(['verify'], env)).toMatchObject({ code: 0 });
});
