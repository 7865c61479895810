import { createWalletClient } from '../../sdk/src';
import {
  ARTICLE,
  createCustomer,
  createProductKey,
  freezeClock,
  SERVICE_KEY,
  startProxy,
  startWallet,
  sumOfCredits,
  unique,
} from '../support';
import { deliver, startStripe } from '../support/stripe';
import { collect } from './scripted-server';

let stripe, wallet, proxy, clock, client, serviceKey, errors;

beforeAll(async () => {
  stripe = await startStripe();
  wallet = await startWallet({ env: stripe.env });
  clock = await freezeClock(wallet.database);
  proxy = await startProxy(Number(new URL(wallet.url).port));
  serviceKey = (await createProductKey(wallet)).key;
  const onError = (error) => errors.push(error);
  client = createWalletClient({ baseUrl: proxy.url, serviceKey, timeoutMs: 30_000, onError });
});

beforeEach(() => {
  errors = [];
  return proxy.heal();
});

/** A funded user, and the start of a request for them. */
async function userWith(credits) {
  const user = await createCustomer(wallet, credits);
  return { ...user, userId: user.id, request: { userId: user.id, feature: ARTICLE } };
}

describe('charging', () => {
  test('a denial has no error, and an outage has one', async () => {
    const { userId } = await userWith(3);
    expect(await client.deduct(userId, ARTICLE, '2.5')).toEqual({
      allowed: true,
      balanceBefore: 3,
      balanceAfter: 0.5,
      deducted: 2.5,
      transactionId: expect.stringMatching(/^txn_/),
      replayed: false,
    });
    const denial = {
      allowed: false,
      balanceBefore: 0.5,
      required: 1,
      reason: 'insufficient_balance',
    };
    expect(await client.deduct(userId, ARTICLE)).toStrictEqual(denial);
    expect(await client.hold({ userId, feature: ARTICLE })).toStrictEqual(denial);
    expect(errors).toEqual([]);

    proxy.refuse();
    expect(await client.deduct(userId, ARTICLE, 0.1)).toMatchObject({
      allowed: false,
      error: { code: 'connection_failed' },
    });
  });

  test("the wallet's refusal keeps its code and request id", async () => {
    const stranger = createWalletClient({ baseUrl: wallet.url, serviceKey: unique('not_a_key') });
    expect((await stranger.deduct('usr_123', ARTICLE)).error).toMatchObject({
      type: 'forbidden',
      code: 'invalid_service_key',
      status: 403,
      requestId: expect.stringMatching(/^req_/),
    });
  });

  test('each kind of write says when it was a replay', async () => {
    const { userId, request } = await userWith(10);
    const twice = async (call, fields) => {
      const keyed = { userId, idempotencyKey: unique('key'), ...fields };
      const first = await call(keyed);
      expect(first.replayed).toBe(false);
      expect(await call(keyed)).toEqual({ ...first, replayed: true });
      return first;
    };
    const { transactionId } = await twice(client.deduct, request);
    await twice(client.refund, { transactionId });
    await twice(client.grant, { credits: 1, reason: 'Gift' });
    await twice(client.capture, { holdId: (await twice(client.hold, request)).holdId });
    await twice(client.extendHold, { holdId: (await client.hold(request)).holdId, count: 2 });
    await twice(client.release, { holdId: (await client.hold(request)).holdId });
  });

  test('a batch says which of its items were replays', async () => {
    const { request } = await userWith(10);
    const items = ['a', 'b', 'c'].map((idempotencyKey) => ({ ...request, idempotencyKey }));
    await client.deduct(items[1]);
    const results = await client.deductBatch({ items });
    expect(results.map(({ replayed }) => replayed)).toEqual([false, true, false]);
  });

  test('a count of NaN charges nothing', async () => {
    const { userId, balance } = await userWith(5);
    expect((await client.deduct(userId, ARTICLE, NaN)).allowed).toBe(false);
    expect(await balance()).toBe(5);
  });

  test('a feature that costs nothing is allowed', async () => {
    await wallet.setRate('test.free', 0);
    const request = { userId: unique(), feature: 'test.free' };
    expect(await client.deduct(request)).toMatchObject({ allowed: true, deducted: 0 });
    expect((await client.withHold(request, () => 'done')).settlement.status).toBe('captured');
  });

  test.each(['auth0|a', 'a+b', 'a&user_id=b', 'a b', 'Zoë 李 😀', 'a%20b', 'a/b?c#d'])(
    'the user id %s reaches its own wallet',
    async (userId) => {
      await wallet.fund(userId, 7);
      expect((await client.deduct(userId, ARTICLE, 2, 'clé 1')).balanceAfter).toBe(5);
      expect(await client.getBalance(userId)).toBe(5);
      expect((await client.listTransactions(userId)).items).toEqual(await wallet.history(userId));
    },
  );

  test('the items of a batch stand or fall alone', async () => {
    const { request } = await userWith(2);
    const items = [
      request,
      { ...request, feature: 'test.none' },
      { ...request, count: 5 },
      request,
    ];
    expect(await client.deductBatch(items)).toMatchObject([
      { allowed: true, balanceAfter: 1 },
      { allowed: false, error: { code: 'unknown_feature', status: 400 } },
      { allowed: false, required: 5 },
      { allowed: true, balanceAfter: 0 },
    ]);
  });
});

describe('when the first reply is lost', () => {
  let sent;
  beforeEach(() => void (sent = jest.spyOn(globalThis, 'fetch')));
  afterEach(() => sent.mockRestore());

  test('a charge succeeds, once', async () => {
    const { request, balance } = await userWith(10);
    proxy.dropReply();
    expect(await client.deduct(request)).toMatchObject({ allowed: true, balanceAfter: 9 });
    expect(sent).toHaveBeenCalledTimes(2);
    expect(await balance()).toBe(9);
  });

  test('a batch succeeds, once', async () => {
    const { request, balance } = await userWith(10);
    proxy.dropReply();
    const results = await client.deductBatch([request, request, request]);
    expect(results.map(({ balanceAfter }) => balanceAfter)).toEqual([9, 8, 7]);
    expect(sent).toHaveBeenCalledTimes(2);
    expect(await balance()).toBe(7);
  });

  test('a hold, a capture, a refund and a grant each happen once', async () => {
    const { userId, request, entries } = await userWith(10);
    const dropping = (call, argument) => {
      proxy.dropReply();
      return call(argument);
    };
    const { holdId } = await dropping(client.hold, { ...request, count: 4 });
    const { transactionId } = await dropping(client.capture, { userId, holdId, count: 3 });
    await dropping(client.refund, { userId, transactionId, credits: 1 });
    await dropping(client.grant, { userId, credits: 5, reason: 'Welcome' });
    expect(errors).toEqual([]);
    expect(sent).toHaveBeenCalledTimes(8);
    expect((await entries()).slice(1)).toEqual([
      ['hold', -4],
      ['hold_release', 4],
      ['deduct', -3],
      ['refund', 1],
      ['grant', 5],
    ]);
  });

  test("a call that timed out is settled by its error's key", async () => {
    const { request, balance } = await userWith(10);
    proxy.goSilent();
    const hasty = createWalletClient({ baseUrl: proxy.url, serviceKey, timeoutMs: 300 });
    const { code, idempotencyKey } = (await hasty.deduct(request)).error;
    expect(code).toBe('timeout');
    await proxy.heal();
    expect((await client.deduct({ ...request, idempotencyKey })).balanceAfter).toBe(9);
    expect(await balance()).toBe(9);
  });
});

describe('topping up', () => {
  const order = { amountDollars: 25, product: 'blog', returnUrl: 'https://blog.example/billing' };
  const shared = () => createWalletClient({ baseUrl: proxy.url, serviceKey: SERVICE_KEY });

  test('opens one session though the first reply is lost, and paying it adds credits', async () => {
    const userId = unique();
    proxy.dropReply();
    const { url } = await shared().createTopupSession({ userId, ...order });
    expect(stripe.objects.sessions).toMatchObject([{ url, amount_total: 2500 }]);
    await deliver(wallet, stripe.complete(stripe.sessionAt(url)));
    expect(await client.getBalance({ userId })).toBe(25);
  });

  test('a refused amount gives no URL, and the reason', async () => {
    const session = await shared().createTopupSession({ ...order, userId: 'u', amountDollars: 9 });
    expect([session.url, session.error.message]).toEqual([null, 'Minimum top-up is $10']);
  });
});

describe('reading', () => {
  test('the full balance shows what is held and what expires', async () => {
    const { userId, request } = await userWith(10);
    const { holdId, expiresAt } = await client.hold({ ...request, count: 1.5, ttlSeconds: 60 });
    await client.grant({ userId, credits: 2, reason: 'Gift', expiresAt: new Date(clock.in(99)) });
    expect(await client.getBalanceDetails(userId)).toEqual({
      credits: 10,
      balance: 10.5,
      held: 1.5,
      expiring: [{ credits: 2, expires_at: clock.in(99) }],
    });
    expect(expiresAt).toBe(clock.in(60));
    expect(await client.release({ userId, holdId })).toEqual({
      released: 1.5,
      balanceAfter: 12,
      replayed: false,
    });
    expect(await client.getHold({ userId, holdId })).toMatchObject({ holdId, status: 'released' });
  });

  test('a whole history adds up to the balance', async () => {
    const { userId, request } = await userWith(300);
    await client.deductBatch(Array(250).fill(request));
    const steps = await collect(client.iterateTransactions(userId));
    expect(steps).toHaveLength(251);
    expect(sumOfCredits(steps.map(({ transaction }) => transaction))).toBe(50);
    const { items } = await client.listTransactions(userId, { type: ['adjustment', 'grant'] });
    expect(items).toMatchObject([{ type: 'adjustment' }]);
  });

  test('the rates include the demo article', async () => {
    const article = expect.objectContaining({ feature: ARTICLE, credits: 1 });
    expect(await client.getRates()).toContainEqual(article);
  });
});
