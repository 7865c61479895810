import { eventsOf, setThreshold } from '../events/feed';
import { bodyOf, expectError, expectInvalid, inParallel } from '../support';
import { deliver, startStripe } from '../support/stripe';
import { DAY, startLimited } from './limited';

const midnight = (day: number) => `2035-01-${day}T00:00:00.000Z`;

let stripe, wallet, other, clock, setClock, product, newUser, verify;
beforeAll(async () => {
  stripe = await startStripe();
  const started = await startLimited(stripe.env);
  ({ wallet, clock, setClock, product, newUser, verify } = started);
  other = await started.startAnother();
});
beforeEach(() => setClock('2035-01-10T12:00:00Z'));

async function onPlan(fields) {
  const user = await newUser();
  await bodyOf(user.setAllowance('plan', fields));
  return user;
}

/** The balance at noon on each of the next days. */
async function nextDays(user, count) {
  const balances = [];
  while (balances.length < count) {
    await clock.advance(DAY);
    balances.push(await user.balance());
  }
  return balances;
}

test('the first credits come at once, and any read just after the turn sees the next', async () => {
  const user = await newUser();
  expect(await bodyOf(user.setAllowance('plan', { credits: 10 }))).toEqual({
    ...{ name: 'plan', credits: 10, rollover_credits: 0, owner: product.product },
    ...{ period: 'day', time_zone: 'UTC', starts_at: null, ends_at: null },
    ...{ paid: 10, remaining: 10, expires_at: midnight(11), resets_at: midnight(11) },
  });
  await user.deduct({ count: 4 });
  await setClock('2035-01-10T23:59:59.999Z');
  expect(await user.allowances()).toMatchObject([{ remaining: 6 }]);

  await setClock(midnight(11));
  expect(await user.allowances()).toMatchObject([{ remaining: 10, resets_at: midnight(12) }]);
  await user.deduct({ count: 10 });
  await setClock(midnight(12));
  expect(await user.balance()).toBe(10);
  await setClock(midnight(13));
  expect((await user.entries()).map(String)).toEqual([
    'grant,10',
    'deduct,-4',
    'expiry,-6',
    'grant,10',
    'deduct,-10',
    'grant,10',
    'expiry,-10',
    'grant,10',
  ]);
});

test('a period pays once, however its allowance is set, raised, lowered, deleted and set again', async () => {
  const user = await onPlan({ credits: 10 });
  await user.deduct({ count: 10 });
  const set = (credits, fields?) => () => user.setAllowance('plan', { credits, ...fields });
  const end = () => user.deleteAllowance('plan');
  const steps = [set(10), set(15), set(5), set(15), end, set(15), end, set(16)];
  steps.push(
    set(16, { period: 'week', time_zone: 'Asia/Tokyo' }),
    set(16, { starts_at: clock.in(0) }),
    set(3),
  );
  const balances = [];
  for (const step of steps) {
    await bodyOf(step());
    balances.push(await user.balance());
  }
  expect(balances).toEqual([0, 5, 5, 5, 5, 5, 5, 6, 6, 6, 6]);
  expect(await nextDays(user, 2)).toEqual([3, 3]);
});

test('and from however many instances, also as the period turns', async () => {
  const user = await newUser();
  const storm = () =>
    inParallel(120, async (index) => {
      const there = user.via((index % 2 ? wallet : other).withKey(product.key));
      if (index % 5 === 0) return there.readBalance();
      if (index % 7 === 0) return there.deleteAllowance('plan');
      return bodyOf(there.setAllowance('plan', { credits: 1 + (index % 9) }));
    });
  for (let day = 1; day <= 2; day += 1) {
    await storm();
    expect(await user.balance()).toBe(9);
    await bodyOf(user.deduct({ count: 9 }));
    await clock.advance(DAY);
  }
});

test('unspent credits roll over, up to the limit', async () => {
  const user = await onPlan({ credits: 10, rollover_credits: 15 });
  await user.deduct({ count: 7 });
  expect(await nextDays(user, 4)).toEqual([13, 23, 25, 25]);
  expect(await user.allowances()).toMatchObject([{ paid: 10, remaining: 25 }]);
});

test('its credits go before those that last, which a turn leaves alone', async () => {
  const user = await onPlan({ credits: 10 });
  await wallet.fund(user.id, 100);
  await user.deduct({ count: 12 });
  expect(await nextDays(user, 1)).toEqual([108]);
});

test('what returns after the turn is over with its period, and what is held is still paid', async () => {
  const user = await onPlan({ credits: 10, rollover_credits: 10 });
  const { transactionId } = await bodyOf(user.deduct({ count: 4 }));
  const { holdId } = await bodyOf(user.hold({ count: 6, ttl_seconds: 2 * DAY }));
  await clock.advance(DAY);
  await bodyOf(user.refund({ transaction_id: transactionId }));
  await bodyOf(user.capture(holdId, { count: 5 }));
  expect(await user.balance()).toBe(10);
});

test('it runs from starts_at to the period that holds ends_at', async () => {
  const user = await onPlan({
    credits: 5,
    starts_at: midnight(12),
    ends_at: '2035-01-13T01:00:00Z',
  });
  expect(await user.allowances()).toMatchObject([
    { paid: 0, expires_at: null, resets_at: midnight(12) },
  ]);
  expect(await nextDays(user, 3)).toEqual([0, 5, 5]);
  expect(await user.allowances()).toMatchObject([{ expires_at: midnight(14), resets_at: null }]);
  expect([await nextDays(user, 1), await user.allowances()]).toEqual([[0], []]);

  const over = await bodyOf(user.setAllowance('plan', { credits: 5, ends_at: midnight(12) }));
  expect([over.paid, over.resets_at, await user.balance()]).toEqual([0, null, 0]);
});

test('a new schedule and a deletion start when the paid period ends', async () => {
  const user = await onPlan({ credits: 5, rollover_credits: 5 });
  await bodyOf(user.setAllowance('plan', { credits: 5, period: 'month' }));
  await clock.advance(DAY);
  expect(await user.allowances()).toMatchObject([
    { remaining: 5, resets_at: '2035-02-01T00:00:00.000Z' },
  ]);
  await bodyOf(user.deleteAllowance('plan'));
  expect([await user.allowances(), await nextDays(user, 1)]).toEqual([[], [5]]);
  await setClock('2035-02-01T00:00:00Z');
  expect(await user.balance()).toBe(0);
});

test('a month from the 31st gives way to February, and returns', async () => {
  await setClock('2036-01-31T12:00:00Z');
  const starts_at = '2036-01-31T09:00:00+01:00';
  const user = await onPlan({ credits: 1, period: 'month', time_zone: 'Europe/Berlin', starts_at });
  const turns = [];
  while (turns.length < 3) {
    turns.push((await user.allowances())[0].resets_at);
    await setClock(turns.at(-1));
  }
  expect(turns.map((time) => time.slice(5, 16))).toEqual([
    '02-29T08:00',
    '03-31T07:00',
    '04-30T07:00',
  ]);
});

test('a turn is no news', async () => {
  const user = await onPlan({ credits: 10 });
  await setThreshold(wallet, user, 5);
  await nextDays(user, 2);
  expect(await eventsOf(wallet, user)).toEqual([]);
});

test('a wallet has at most 20, and no more credits than fit', async () => {
  const user = await newUser();
  const answers = await inParallel(22, (index) =>
    user.setAllowance(`plan-${index}`, { credits: 1 }),
  );
  answers.filter(({ status }) => status !== 200).forEach((answer) => expectInvalid(answer, 'name'));
  expect([await user.balance(), await nextDays(user, 1)]).toEqual([20, [20]]);

  const [{ name }] = await user.allowances();
  await wallet.fund(user.id, 999_999_979);
  expectError(await user.setAllowance(name, { credits: 2 }), 409, 'balance_limit_exceeded');
});

describe('a daily allowance that slept for ten years', () => {
  const DAYS = 3653;
  const daily = { time_zone: 'America/Santiago' };

  async function inDebt(dollars) {
    const user = await newUser();
    const payment = stripe.pay(user.id, dollars);
    await deliver(wallet, payment.event);
    await bodyOf(user.deduct({ count: dollars }));
    await deliver(wallet, stripe.refund(payment.session, dollars * 100).event);
    expect(await user.balance()).toBe(-dollars);
    return user;
  }

  async function wake(user) {
    const before = (await user.history()).length;
    await clock.advance(DAYS * DAY);
    const balance = await user.balance();
    return { balance, written: (await user.history()).length - before };
  }

  test.each([
    [0, 2],
    [7, 9],
    [1_000_000, 2 * (DAYS + 1)],
  ])(
    'with a rollover of %d wakes with %d, in a few entries',
    async (rollover_credits, expected) => {
      const { balance, written } = await wake(
        await onPlan({ ...daily, credits: 2, rollover_credits }),
      );
      expect(balance).toBe(expected);
      expect(written).toBeLessThanOrEqual(4);
    },
  );

  test.each([
    ['is still in debt', 0.1, 0, -134.6],
    ['has paid it long ago', 1, 5, 6],
    ['has kept all that came since', 1, 1_000_000, DAYS + 1 - 500],
  ])('in debt %s', async (_, credits, rollover_credits, expected) => {
    const user = await inDebt(500);
    await bodyOf(user.setAllowance('plan', { ...daily, credits, rollover_credits }));
    const { balance, written } = await wake(user);
    expect(balance).toBe(expected);
    expect(written).toBeLessThan(20);
  });

  test('in debt wakes beside nineteen others', async () => {
    const user = await inDebt(500);
    await inParallel(20, (index) =>
      bodyOf(user.setAllowance(`plan-${index}`, { ...daily, credits: 0.005 })),
    );
    const { balance, written } = await wake(user);
    expect(balance).toBe(-134.6);
    expect(written).toBeLessThan(200);
  });
});

test('verify accepts all of the above', async () => {
  expect(await verify()).toMatchObject({ code: 0 });
});
