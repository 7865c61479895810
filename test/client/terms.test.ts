import { bodyOf, createProductKey, eventually } from '../support';
import { deliver, startStripe } from '../support/stripe';
import { createWalletClient, toUsage, verifyEvent } from '../../sdk/src';
import { ON_LOOPBACK, register, startReceiver } from '../events/receiver';
import { useRealWallet } from './real-wallet';
import { collect } from './scripted-server';

let stripe;
const real = useRealWallet(async () => ({ ...(stripe = await startStripe()).env, ...ON_LOOPBACK }));

describe('a rate with parts', () => {
  const feature = 'ai.vendor/Model:1';
  const parts = {
    input: 0.000003,
    cache_read: 0.0000003,
    cache_write: 0.00000375,
    output: 0.000015,
  };
  const usage = toUsage({
    input_tokens: 50,
    cache_read_input_tokens: 10_000,
    cache_creation_input_tokens: 2001,
    output_tokens: 500,
  });

  beforeAll(() => {
    const rate = { label: 'A model', unit: 'request', parts };
    return bodyOf(real.wallet.admin.put(`/admin/api/rates/${encodeURIComponent(feature)}`, rate));
  });

  test('is listed only for a prefix', async () => {
    expect(await real.client.getRates('ai.')).toMatchObject([{ feature, parts }]);
    expect(await real.client.getRates({ prefix: '' })).toContainEqual(
      expect.objectContaining({ feature }),
    );
    expect(await real.client.getRates()).not.toContainEqual(expect.objectContaining({ feature }));
  });

  test('is quoted, charged, found in the history and added up', async () => {
    const { userId, request } = await real.userWith(2);
    const remarks = { member: 'ana', description: 'A chat', metadata: { chat: '7' } };
    const charge = { userId, feature, usage, idempotencyKey: 'chat:7', ...remarks };
    expect(await real.client.quote(charge)).toEqual({ allowed: true, required: 0.018154 });
    expect((await real.client.deduct(charge)).deducted).toBe(0.018154);
    await real.client.deduct(request);

    const span = { from: new Date(real.clock.in(-1)), to: new Date(real.clock.in(1)) };
    for (const filter of [{ feature }, { member: 'ana', ...span }]) {
      expect((await real.client.listTransactions(userId, filter)).items).toMatchObject([
        { usage, ...remarks },
      ]);
    }
    const options = { groupBy: ['member', 'feature'], timeZone: 'Asia/Kathmandu', ...span };
    expect((await real.client.getUsage(userId, options)).items).toEqual([
      { member: null, feature: request.feature, credits: 1, charges: 1 },
      { member: 'ana', feature, credits: 0.018154, charges: 1 },
    ]);
  });

  test("a report of no known shape pays for the hold's own usage", async () => {
    const { userId } = await real.userWith(2);
    const { settlement } = await real.client.withHold({ userId, feature, usage }, (hold) =>
      hold.setUsage(toUsage({})),
    );
    expect(settlement).toMatchObject({ status: 'capped', capture: { deducted: 0.018154 } });
  });

  test('a copy of a job pays with what is left after the other released', async () => {
    const { userId, request } = await real.userWith(1);
    const job = { userId, feature, usage, idempotencyKey: 'job' };
    const { settlement } = await real.client.withHold(job, async ({ holdId }) => {
      await real.client.release({ userId, holdId });
      await real.client.deduct({ ...request, count: 0.99 });
    });
    expect(settlement.capture).toMatchObject({ deducted: 0.01, unpaid: 0.008154 });
  });
});

test('every kind of denial tells a cap from a short balance, until the cap is deleted', async () => {
  const { userId, request } = await real.userWith(10);
  const name = 'team / week';
  const cap = await real.client.setCap({
    userId,
    name,
    credits: 2,
    period: 'week',
    timeZone: 'Europe/Berlin',
    features: ['blog.*'],
  });
  const { holdId } = await real.client.hold(request);
  const more = { ...request, count: 3 };
  const denial = {
    allowed: false,
    reason: 'cap_reached',
    cap: { name, remaining: 1, resets_at: cap.resets_at },
  };
  expect([
    await real.client.deduct(more),
    ...(await real.client.deductBatch({ items: [more] })),
    await real.client.hold(more),
    await real.client.withHold(more, () => 'ran'),
    await real.client.extendHold({ userId, holdId, count: 3 }),
    await real.client.quote(more),
  ]).toMatchObject(Array(6).fill(denial));
  expect((await real.client.listCaps(userId)).items).toEqual([{ ...cap, spent: 1, remaining: 1 }]);

  expect(await real.client.deleteCap({ userId, name })).toEqual({ name, deleted: true });
  const short = { allowed: false, balanceBefore: 9, required: 11, reason: 'insufficient_balance' };
  expect(await real.client.hold({ ...request, count: 11 })).toStrictEqual(short);
  expect(real.errors).toEqual([]);
});

test('an allowance pays once though the first reply is lost, and can be listed and ended', async () => {
  const { userId, balance } = await real.userWith(0);
  const { key } = await createProductKey(real.wallet);
  const client = createWalletClient({
    baseUrl: real.proxy.url,
    serviceKey: key,
    timeoutMs: 30_000,
  });
  const plan = { userId, name: 'plan' };
  const endsAt = new Date(real.clock.in(1e7));
  real.proxy.dropReply();
  const allowance = await client.setAllowance({
    ...plan,
    credits: 20,
    period: 'month',
    rolloverCredits: 5,
    endsAt,
  });
  expect(allowance).toMatchObject({ paid: 20, rollover_credits: 5, ends_at: endsAt.toISOString() });
  expect([await balance(), await client.listAllowances(userId)]).toEqual([
    20,
    { items: [allowance] },
  ]);
  expect((await client.deleteAllowance(plan)).deleted).toBe(true);
  expect(await client.listAllowances(userId)).toEqual({ items: [] });
});

test('an alert comes through the feed, which resumes at a stored cursor', async () => {
  const { userId, request } = await real.userWith(10);
  const start = (await collect(real.client.iterateEvents())).at(-1).cursor;
  expect((await real.client.setAlerts({ userId, lowBalance: 5 })).low_balance).toBe(5);
  await real.client.deductBatch([6, 4].map((count) => ({ ...request, count })));

  const type = ['balance.low', 'balance.depleted'];
  const steps = await collect(real.client.iterateEvents({ cursor: start, limit: 1, type }));
  expect(steps.flatMap(({ event }) => event ?? [])).toMatchObject([
    { type: 'balance.low', data: { user_id: userId, balance: 4, threshold: 5 } },
    { type: 'balance.depleted', data: { user_id: userId, balance: 0 } },
  ]);
  expect((await real.client.listEvents({ cursor: steps[0].cursor })).items).toEqual([
    steps[1].event,
  ]);
  expect((await real.client.setAlerts({ userId, lowBalance: null })).low_balance).toBeNull();
});

test('a delivery is verified by the old secret and the new, during a rotation', async () => {
  const receiver = await startReceiver();
  const endpoint = await register(real.wallet, receiver.url);
  const rotated = await endpoint.act('rotate');
  await endpoint.act('test');
  await eventually(() => receiver.requests.length > 0);
  const [{ headers, body }] = receiver.requests;
  for (const { secret } of [endpoint, rotated]) {
    expect(await verifyEvent(secret, headers, body)).toEqual(JSON.parse(body));
  }
});

describe('Checkout', () => {
  const urls = { returnUrl: 'https://blog.example/done', cancelUrl: 'https://blog.example/back' };
  const order = { amountDollars: 25, product: 'blog', ...urls };

  test('gets the cancelUrl', async () => {
    const { url } = await real.client.createTopupSession({ userId: 'usr_123', ...order });
    expect(stripe.sessionAt(url).cancel_url).toBe(urls.cancelUrl);
  });

  test('turns automatic top-up on, until it is deleted', async () => {
    const { userId } = await real.userWith(10);
    const terms = { threshold: 5, monthlyLimitDollars: 100 };
    const { url } = await real.client.createAutoTopupSession({ userId, ...order, ...terms });
    expect((await real.client.getAutoTopup(userId)).status).toBe('off');
    await deliver(real.wallet, stripe.saveCard(stripe.sessionAt(url)).event);
    await eventually(async () =>
      expect(await real.client.getAutoTopup(userId)).toMatchObject({
        status: 'on',
        ...terms,
        card: { brand: 'visa' },
      }),
    );
    expect(await real.client.deleteAutoTopup(userId)).toMatchObject({ status: 'off', card: null });
  });
});
