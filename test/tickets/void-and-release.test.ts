import { act, api, read, startWithStaff } from '../admin/staff';
import {
  bodyOf,
  createCustomer,
  createProductKey,
  customer,
  expectError,
  expectInvalid,
  freezeClock,
  inParallel,
  runCommand,
} from '../support';

let wallet, other, hire, clock, support;

beforeAll(async () => {
  const started = await startWithStaff();
  ({ wallet, hire } = started);
  other = await started.startAnother();
  clock = await freezeClock(wallet.database);
  support = await hire('support');
});

const verify = () => runCommand(['verify'], { DATABASE_URL: wallet.database.url });
const why = { reason: 'Ticket 7' };
const voidGrant = ({ id }, grantId, caller = support) =>
  caller.post(api(`wallets/${id}/grants/${grantId}/void`), why);
const release = ({ id }, holdId, caller = support) =>
  caller.post(api(`wallets/${id}/holds/${holdId}/release`), why);
const auditOf = async ({ id }, action) =>
  (await read(wallet, 'audit', { user_id: id, action })).items;

async function grant({ id }, credits, seconds?) {
  const fields = { credits, expires_at: seconds && clock.in(seconds) };
  return (await bodyOf(act(wallet.admin, id, 'grants', fields))).transactionId;
}

describe('a void', () => {
  test('takes what is left of that grant and of no other, once', async () => {
    const user = await createCustomer(wallet, 7);
    const first = await grant(user, 20, 100);
    // More than a charge loads at first, so that the grant has to be found by its sequence.
    for (let count = 0; count < 10; count += 1) await grant(user, 1, 200);
    const last = await grant(user, 500, 300);
    await user.deduct({ count: 5 });

    const answers = await inParallel(6, (index) =>
      bodyOf(voidGrant(user, last, (index % 2 ? wallet : other).withToken(support.token))),
    );
    expect(answers.map(({ voided }) => voided).sort()).toEqual([0, 0, 0, 0, 0, 500]);
    expect(await bodyOf(voidGrant(user, first))).toEqual({ voided: 15, balanceAfter: 17 });
    expect(await auditOf(user, 'wallet.void')).toMatchObject([
      { subject: first, actor: support.actor, reason: 'Ticket 7', after: { credits: -15 } },
      { subject: last },
    ]);
    expect((await read(wallet, `wallets/${user.id}/transactions`)).items[0]).toMatchObject({
      type: 'expiry',
      reason: 'Ticket 7',
      related_transaction_id: first,
    });
    await clock.advance(301);
    expect(await user.balance()).toBe(7);
  });

  test('leaves held credits to their work, and takes whatever returns', async () => {
    const user = await createCustomer(wallet, 3);
    const grantId = await grant(user, 100, 10_000);
    const charge = await bodyOf(user.deduct({ count: 10 }));
    const hold = async (count) => (await bodyOf(user.hold({ count, ttl_seconds: 60 }))).holdId;
    const [captured, released] = [await hold(20), await hold(30), await hold(40)];
    expect(await bodyOf(voidGrant(user, grantId))).toEqual({ voided: 0, balanceAfter: 3 });

    await bodyOf(user.capture(captured, { count: 15 }));
    await bodyOf(user.release(released));
    await bodyOf(user.refund({ transaction_id: charge.transactionId }));
    await clock.advance(61);
    expect(await user.balance()).toBe(3);
    const { items } = await read(wallet, `wallets/${user.id}/transactions`, { type: 'expiry' });
    expect(items.map(({ credits, reason }) => [credits, reason]).reverse()).toEqual(
      [-5, -30, -10, -40].map((credits) => [credits, 'Returned to a voided grant']),
    );
  });

  test("ends an allowance's period, but neither a raise nor the next period", async () => {
    const { caller } = await createProductKey(wallet);
    const user = await createCustomer(wallet);
    const allow = (credits) =>
      bodyOf(
        caller.put('/io/wallet/allowances/plan', {
          user_id: user.id,
          credits,
          period: 'day',
          starts_at: clock.in(0),
          rollover_credits: 1000,
        }),
      );
    await allow(50);
    const [{ id: grantId }] = await user.history();
    expect((await bodyOf(voidGrant(user, grantId))).voided).toBe(50);
    await allow(50);
    expect(await user.balance()).toBe(0);
    await allow(60);
    await bodyOf(user.release((await bodyOf(user.hold({ count: 4 }))).holdId));
    expect(await user.balance()).toBe(10);
    expect((await bodyOf(voidGrant(user, grantId))).voided).toBe(10);
    await clock.advance(86_400);
    expect(await user.balance()).toBe(60);
  });

  test('refuses what is not an expiring grant of that wallet, and takes 0 of one that is over', async () => {
    const [user, stranger] = [await createCustomer(wallet), await createCustomer(wallet, 1)];
    const [lasting, expiring] = [await grant(user, 5), await grant(user, 5, 10)];
    expectInvalid(await voidGrant(user, lasting), 'transaction_id');
    const { transactionId } = await bodyOf(user.deduct());
    expectInvalid(await voidGrant(user, transactionId), 'transaction_id');
    expectError(await voidGrant(stranger, expiring), 404, 'not_found');
    await clock.advance(10);
    expect(await bodyOf(voidGrant(user, expiring))).toEqual({ voided: 0, balanceAfter: 5 });
    expect(await auditOf(user, 'wallet.void')).toEqual([]);
  });

  test('that has left credits behind is found by verify', async () => {
    const user = await createCustomer(wallet);
    await grant(user, 5, 1000);
    const setTerms = (terms) =>
      wallet.database.query('UPDATE wallets SET terms = $2 WHERE user_id = $1', [user.id, terms]);
    await setTerms({ voidedGrants: [[1, 9e12]] });
    const { stdout, stderr } = await verify();
    await setTerms(null);
    expect(stdout + stderr).toContain('grant 1 is voided but has credits');
  });
});

describe('a release by staff', () => {
  test("frees any product's hold once, whatever its size, and the product cannot capture it", async () => {
    const { caller } = await createProductKey(wallet);
    const user = await createCustomer(wallet, 900, caller);
    const { holdId } = await bodyOf(user.hold({ count: 800 }));
    const answers = await inParallel(4, () => bodyOf(release(user, holdId)));
    expect(answers).toEqual(Array(4).fill({ released: 800, balanceAfter: 900 }));
    expectError(await user.capture(holdId), 409, 'hold_released');
    expect(await auditOf(user, 'wallet.release')).toMatchObject([
      { subject: holdId, actor: support.actor, reason: 'Ticket 7', before: { balance: 100 } },
    ]);
    expect((await read(wallet, `wallets/${user.id}/transactions`)).items[0]).toMatchObject({
      type: 'hold_release',
      reason: 'Ticket 7',
    });
  });

  test('refuses a captured hold, an unknown one, and support’s own', async () => {
    const user = await createCustomer(wallet, 5);
    const { holdId } = await bodyOf(user.hold());
    await bodyOf(user.capture(holdId));
    expectError(await release(user, holdId), 409, 'hold_captured');
    expectError(await release(user, 'hold_1'), 404, 'not_found');

    await wallet.fund(support.userId, 5);
    const own = customer(wallet, support.userId);
    const held = await bodyOf(own.hold());
    expectError(await release(own, held.holdId), 403, 'support_limit_exceeded');
  });
});

test('the books add up after all of this', async () => {
  expect(await verify()).toMatchObject({ code: 0 });
});
