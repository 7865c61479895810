import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { bodyOf, createCustomer, customer, startPostgres, startWallet } from '../support';

test('after a restore, the id of a lost charge or hold names nothing', async () => {
  const postgres = await startPostgres();
  const [original, copy] = [await postgres.createDatabase(), await postgres.createDatabase()];
  const before = await createCustomer(await startWallet({ database: original }), 100);
  const kept = await bodyOf(before.deduct());
  const backup = execFileSync(join(postgres.programs, 'pg_dump'), [original.url]);
  const lost = { ...(await bodyOf(before.deduct())), ...(await bodyOf(before.hold())) };

  execFileSync(join(postgres.programs, 'psql'), [copy.url], { input: backup });
  const restored = await startWallet({ database: copy });
  const user = customer(restored, before.id);
  const again = {
    ...(await bodyOf(user.deduct({ count: 40 }))),
    ...(await bodyOf(user.hold({ count: 40 }))),
  };
  // The wallet and the place in it are the same, which is all that an id of 1.0.0 had.
  const untagged = /^txn_[0-9a-f]+/.exec(again.transactionId)[0];
  expect(lost.transactionId).toContain(`${untagged}x`);

  const answers = await Promise.all([
    user.refund({ transaction_id: lost.transactionId }),
    user.refund({ transaction_id: untagged }),
    user.readHold(lost.holdId),
    user.capture(lost.holdId),
    user.release(lost.holdId),
    restored.admin.get(`/admin/api/wallets/${user.id}/transactions/${lost.transactionId}`),
  ]);
  expect(answers.map(({ status }) => status)).toEqual([404, 404, 404, 404, 404, 404]);
  expect((await bodyOf(restored.admin.get(`/admin/api/search?q=${lost.holdId}`))).items).toEqual(
    [],
  );
  expect((await bodyOf(user.refund({ transaction_id: kept.transactionId }))).refunded).toBe(1);
}, 120_000);
