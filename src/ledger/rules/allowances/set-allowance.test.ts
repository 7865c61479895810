import fc from 'fast-check';
import { after, asProduct, DAY, micros, walletWith } from '../../../../test/ledger/in-memory';

const plan = (credits: number, { rollover = 0, ...fields } = {}) => ({
  terms: {
    ...{ name: 'plan', period: 'day', timeZone: 'UTC' },
    ...{ amountMicros: micros(credits), rolloverMicros: micros(rollover), ...fields },
  },
});

test.each([
  ['the same', [plan(10)], [6, 10, 10]],
  ['more', [plan(15)], [11, 15, 15]],
  ['less, and back', [plan(5), plan(10)], [6, 10, 10]],
  ['less', [plan(5)], [6, 5, 5]],
  ['a rollover', [plan(10, { rollover: 12 })], [6, 16, 22]],
  ['a deletion', ['delete'], [6, 0, 0]],
  ['a deletion, and the same again', ['delete', plan(10)], [6, 10, 10]],
  ['more from a later start', [plan(15, { startsAtMs: after(2 * DAY) })], [6, 0, 15]],
  ['more with an end that has come', [plan(15, { endsAtMs: after(0) })], [6, 0, 0]],
  ['an end tomorrow', [plan(10, { endsAtMs: after(DAY) })], [6, 10, 0]],
  ['a second name', [plan(1, { name: 'bonus' })], [7, 11, 11]],
])('after 4 of 10 a day are spent, %s', (_, steps, balances) => {
  const wallet = walletWith();
  wallet.send('setAllowance', plan(10));
  wallet.send('deduct', { count: 4 });
  for (const step of steps) {
    if (step === 'delete') wallet.send('deleteAllowance', { name: 'plan' });
    else wallet.send('setAllowance', step);
  }
  expect([0, DAY, DAY].map((seconds) => (wallet.wait(seconds), wallet.balance()))).toEqual(
    balances,
  );
  expect(wallet.events()).not.toContain('grant.expired');
});

test.each([
  ['setAllowance', asProduct('mail'), 'wallet_access_denied'],
  ['deleteAllowance', asProduct('mail'), 'allowance_not_found'],
  ['setAllowance', {}, 'accepted'],
  ['deleteAllowance', asProduct('chat'), 'accepted'],
])("%s on chat's by %j is %s", (kind, caller, verdict) => {
  const wallet = walletWith();
  wallet.send('setAllowance', { ...plan(1), ...asProduct('chat') });
  expect(wallet.verdict(kind, { ...plan(2), name: 'plan', ...caller })).toBe(verdict);
});

test.each([
  ['live ones', false, 20],
  ['deleted names', true, 100],
])('a wallet keeps a bounded number of %s', (_, deletes, most) => {
  const wallet = walletWith();
  for (let name = 0; name <= most; name += 1) {
    wallet.send('setAllowance', plan(1, { name }));
    if (deletes) wallet.send('deleteAllowance', { name });
  }
  expect([wallet.balance(), wallet.verdict('setAllowance', plan(1))]).toEqual([
    most,
    'too_many_allowances',
  ]);
});

test('a full wallet gets what fits', () => {
  const wallet = walletWith(999_999_998.999999);
  wallet.send('setAllowance', plan(5));
  wallet.wait(DAY);
  expect(wallet.entries()).toEqual(['grant 1', 'expiry -1', 'grant 1']);
});

test('a wallet that sleeps wakes as one that was read twice a day', () => {
  const terms = fc.record({
    credits: fc.integer({ min: 1, max: 9 }),
    rollover: fc.constantFrom(0, 3, 40, 10_000),
    period: fc.constantFrom('day', 'day', 'week', 'month'),
    timeZone: fc.constantFrom('UTC', 'America/Santiago'),
    startsAtMs: fc.option(
      fc.integer({ min: -40, max: 40 }).map((days) => after(days * DAY)),
      { nil: undefined },
    ),
    endsAtMs: fc.option(
      fc.nat(120).map((days) => after(days * DAY)),
      { nil: undefined },
    ),
  });
  const story = fc.record({
    plans: fc.array(terms, { minLength: 1, maxLength: 3 }),
    debt: fc.oneof(fc.constant(0), fc.integer({ min: 2, max: 900 })),
    days: fc.integer({ min: 1, max: 120 }),
  });
  const property = fc.property(story, ({ plans, debt, days }) => {
    const [asleep, awake] = [1, 2 * days].map((reads) => {
      const wallet = walletWith(20);
      wallet.hold(20, { lifetimeSeconds: 6 * DAY });
      if (debt > 0) wallet.pay('topup_reversal', -debt);
      plans.forEach(({ credits, ...fields }, name) =>
        wallet.send('setAllowance', plan(credits, { ...fields, name })),
      );
      for (let read = 0; read < reads; read += 1) wallet.wait((days * DAY) / reads);
      const woken = [wallet.balance(), wallet.grants()];
      // It shows which of the credits that filled the debt are still current.
      if (debt > 0) wallet.pay('topup_reinstatement', Math.floor(debt / 2));
      return [woken, wallet.balance(), wallet.grants()];
    });
    expect(asleep).toEqual(awake);
  });
  fc.assert(property, { seed: 14, numRuns: 100 });
});
