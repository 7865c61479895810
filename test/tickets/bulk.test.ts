import { forgetOldJob } from '../../src/bulk/job.store';
import { openDatabase } from '../database/connect';
import { api, read, readAllPages, startWithStaff } from '../admin/staff';
import {
  bodyOf,
  createCustomer,
  eventually,
  expectError,
  expectInvalid,
  freezeClock,
  inParallel,
  lockWallets,
  runCommand,
  unique,
} from '../support';

let wallet, startAnother, hire, clock;

beforeAll(async () => {
  ({ wallet, startAnother, hire } = await startWithStaff());
  clock = await freezeClock(wallet.database);
});

const verify = () => runCommand(['verify'], { DATABASE_URL: wallet.database.url });
const order = (kind, fields) =>
  wallet.admin.post(api(`bulk-jobs/${kind}`), {
    reason: 'Outage 12',
    idempotency_key: unique('key'),
    ...fields,
  });
const tell = ({ id }, verb, caller = wallet.admin) => caller.post(api(`bulk-jobs/${id}/${verb}`));
const until = ({ id }, expected) =>
  eventually(async () => {
    const job = await read(wallet, `bulk-jobs/${id}`);
    expect(job).toMatchObject(expected);
    return job;
  });
const preview = async (kind, fields) =>
  until(await bodyOf(order(kind, fields)), { status: 'ready' });
const itemsOf = ({ id }, query?) => readAllPages(wallet, `bulk-jobs/${id}/items`, query);

async function run(job) {
  await bodyOf(tell(job, 'start'));
  return until(job, { status: 'finished' });
}

async function newFeature() {
  const feature = unique('test.feature');
  await wallet.setRate(feature, 1);
  return feature;
}

/** Many wallets at once, with ids in the order of the list. */
async function createWallets(count, credits) {
  const prefix = unique('many');
  const ids = Array.from({ length: count }, (_, index) => `${prefix}_${1000 + index}`);
  await run(await preview('grant', { name: prefix, user_ids: ids, credits, create_wallets: true }));
  return ids;
}

async function chargeAll(feature, userIds) {
  for (let start = 0; start < userIds.length; start += 100) {
    const items = userIds.slice(start, start + 100).map((id) => ({ user_id: id, feature }));
    const { results } = await bodyOf(wallet.service.post('/io/wallet/deduct/batch', { items }));
    expect(results.filter(({ allowed }) => !allowed)).toEqual([]);
  }
}

async function balancesOf(userIds) {
  const sql = 'SELECT DISTINCT balance_micros / 1e6 AS left FROM wallets WHERE user_id = ANY($1)';
  return (await wallet.database.query(sql, [userIds])).map(({ left }) => Number(left));
}

describe('a bulk refund', () => {
  test("returns what is left of a feature's charges from the window's start up to its end", async () => {
    const feature = await newFeature();
    const [ann, bob] = [await createCustomer(wallet, 100), await createCustomer(wallet, 100)];
    const charge = async (user, count) =>
      (await bodyOf(user.deduct({ feature, count }))).transactionId;
    await charge(ann, 1);
    await clock.advance(0.001);
    const from = clock.in(0);
    await charge(ann, 2);
    await ann.deduct({ count: 3 });
    await ann.refund({ transaction_id: await charge(ann, 10), credits: 6 });
    await bob.refund({ transaction_id: await charge(bob, 20) });
    await bob.capture((await bodyOf(bob.hold({ feature, count: 9 }))).holdId, { count: 8 });
    await clock.advance(3599.999);
    const late = await charge(bob, 16);
    await clock.advance(0.001);
    await charge(bob, 32);

    const job = await preview('refund', { feature, from, to: clock.in(0) });
    expect(job).toMatchObject({ items: 5, planned: 4, planned_credits: 30, planned_wallets: 2 });
    expect([await ann.balance(), await bob.balance()]).toEqual([90, 44]);

    await bob.refund({ transaction_id: late, credits: 1 });
    const admin = await hire('admin');
    await inParallel(3, () => bodyOf(tell(job, 'start', admin)));
    await until(job, { status: 'finished', paid: 4, paid_credits: 29, skipped: 1 });
    expect([await ann.balance(), await bob.balance()]).toEqual([96, 68]);
    expect(await itemsOf(job, { status: 'skipped' })).toMatchObject([
      { user_id: bob.id, skip_reason: 'already_paid' },
    ]);

    const [refund] = (await read(wallet, `wallets/${bob.id}/transactions`)).items;
    expect(refund).toMatchObject({ credits: 15, reason: 'Outage 12', actor: admin.actor });
    expect((await read(wallet, 'audit', { request_id: refund.request_id })).items).toMatchObject([
      { action: 'bulk.start', subject: job.id, after: { feature, credits: 30, wallets: 2 } },
    ]);
    expect((await read(wallet, 'audit', { actor: admin.actor })).items).toHaveLength(1);
  });

  test('pays once over many wallets, a long history, overlapping jobs and a kill -9', async () => {
    const feature = await newFeature();
    const ids = await createWallets(450, 5000);
    const from = clock.in(0);
    await chargeAll(feature, [...ids, ...Array(2100).fill(ids[199])]);
    await clock.advance(60);
    const window = { feature, from, to: clock.in(0) };
    const jobs = [await preview('refund', window), await preview('refund', window)];
    expect(jobs[0]).toMatchObject({ planned: 2550, planned_credits: 2550, planned_wallets: 450 });

    // The lock stops a step halfway through its transaction, with earlier steps committed.
    const unlock = await lockWallets(wallet.database, [{ id: ids[150] }]);
    await bodyOf(tell(jobs[0], 'start'));
    await until(jobs[0], { status: 'running', paid: expect.any(Number), skipped: 0 });
    await eventually(async () => expect(await balancesOf([ids[0]])).toEqual([5000]));
    await wallet.kill();
    await unlock();
    expect(await balancesOf([ids[449]])).toEqual([4999]);

    [wallet] = await Promise.all([startAnother(), startAnother()]);
    const ended = [await run(jobs[1]), await until(jobs[0], { status: 'finished' })];
    expect(await balancesOf(ids)).toEqual([5000]);
    expect(ended[0].paid_credits + ended[1].paid_credits).toBe(2550);
    expect(ended.map(({ paid, skipped }) => paid + skipped)).toEqual([2550, 2550]);
  });

  test('needs a window that is over', async () => {
    const window = { feature: 'mail.send', from: clock.in(-60) };
    expectInvalid(await order('refund', { ...window, to: clock.in(1) }), 'to');
    expectInvalid(await order('refund', { ...window, to: window.from }), 'to');
  });
});

describe('a bulk grant', () => {
  test('pays each listed wallet once under its name, and skips unknown ids', async () => {
    const [ann, bob, full] = await inParallel(3, () => createCustomer(wallet, 1));
    await wallet.fund(full.id, 999_999_998);
    const terms = { name: unique('sorry'), credits: 2.5, expires_at: clock.in(100) };
    const first = await preview('grant', {
      ...terms,
      user_ids: [ann.id, 'nobody', ann.id, full.id],
    });
    const second = await preview('grant', { ...terms, user_ids: [ann.id, bob.id] });
    expect((await itemsOf(first)).map(({ skip_reason }) => skip_reason)).toEqual([
      null,
      'no_wallet',
      'balance_limit_exceeded',
    ]);
    expect(await run(first)).toMatchObject({ paid: 1, paid_credits: 2.5, skipped: 2 });
    expect(await run(second)).toMatchObject({ planned: 2, paid: 1, skipped: 1 });
    expect([await ann.balance(), await bob.balance()]).toEqual([3.5, 3.5]);
    expect((await read(wallet, 'wallets/nobody')).exists).toBe(false);

    const other = { name: terms.name, credits: 9, reason: 'Other words', user_ids: [bob.id] };
    expect(await preview('grant', other)).toMatchObject({ planned: 0, skipped: 1 });
    await clock.advance(100);
    expect(await ann.balance()).toBe(1);
  });

  test('is one job however often its request comes', async () => {
    const user = await createCustomer(wallet, 1);
    const fields = { name: unique(), user_ids: [user.id], credits: 1, idempotency_key: unique() };
    const answers = await inParallel(4, () => order('grant', fields));
    expect(new Set(answers.map(({ body }) => body.id)).size).toBe(1);
    expect(answers.filter(({ headers }) => headers['idempotent-replayed'])).toHaveLength(3);
    expectError(await order('grant', { ...fields, credits: 2 }), 409, 'idempotency_mismatch');
  });

  test('that is discarded never starts, and is forgotten after 30 days at the earliest', async () => {
    const user = await createCustomer(wallet, 1);
    const job = await preview('grant', { name: unique(), user_ids: [user.id], credits: 1 });
    expect(await bodyOf(tell(job, 'stop'))).toMatchObject({ status: 'stopped' });
    expectError(await tell(job, 'start'), 400, 'invalid_request');
    expect(await user.balance()).toBe(1);

    const database = await openDatabase(wallet.database.url);
    const forget = async () => {
      while (await database.transaction(forgetOldJob));
      return (await wallet.admin.get(api(`bulk-jobs/${job.id}`))).status;
    };
    await clock.advance(30 * 86_400);
    expect(await forget()).toBe(200);
    await clock.advance(1);
    expect(await forget()).toBe(404);
    expect(await wallet.database.query('TABLE bulk_items')).toEqual([]);
  });

  test('passes over a damaged wallet', async () => {
    const [ann, broken, bob] = await inParallel(3, () => createCustomer(wallet, 1));
    const user_ids = [ann.id, broken.id, bob.id];
    const job = await preview('grant', { name: unique(), user_ids, credits: 1 });
    const setSequence = (last) =>
      wallet.database.query('UPDATE wallets SET last_sequence = $2 WHERE user_id = $1', [
        broken.id,
        last,
      ]);
    await setSequence(0);
    expect(await run(job)).toMatchObject({ paid: 2, skipped: 1 });
    await setSequence(1);
    expect(await itemsOf(job, { status: 'skipped' })).toMatchObject([
      { user_id: broken.id, skip_reason: 'damaged' },
    ]);
  });

  test('names the bad id in a list', async () => {
    const answer = await order('grant', { name: 'x', user_ids: ['a', ' b'], credits: 1 });
    expectInvalid(answer, 'user_ids');
    expect(answer.body.message).toContain('item 2 must not start or end with a space');
  });
});

test('the books add up after all of this', async () => {
  expect(await verify()).toMatchObject({ code: 0 });
});
