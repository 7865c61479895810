import { asProduct, DAY, micros, priced, walletWith } from '../../../../test/ledger/in-memory';

describe('deduct', () => {
  test.each([
    ['all that there is', { count: 10 }, 'accepted', 0],
    ['a millionth more', { count: 10.000001 }, 'insufficient_balance', 10],
    ['a fraction', { count: 0.5, price: priced(0.1) }, 'accepted', 9.95],
    ['a feature without a rate', { price: undefined }, 'unknown_feature', 10],
    ['usage for a flat rate', { usage: new Map() }, 'invalid_usage', 10],
    ['more than any wallet holds', { count: 1e9 }, 'cost_too_large', 10],
    ['a trial', { isTrial: true }, 'accepted', 10],
  ])('of %s', (_, fields, verdict, balance) => {
    const wallet = walletWith(10);
    expect([wallet.verdict('deduct', fields), wallet.balance()]).toEqual([verdict, balance]);
  });

  test.each([
    [{}, 'replayed'],
    [{ count: '1.0', description: 'Again' }, 'replayed'],
    [{ price: undefined }, 'replayed'],
    [{ count: 2 }, 'idempotency_mismatch'],
    [{ member: 'ann' }, 'idempotency_mismatch'],
    [{ feature: 'other' }, 'idempotency_mismatch'],
  ])('with a used key and %j is %s', (fields, verdict) => {
    const wallet = walletWith(10);
    wallet.send('deduct', { key: 'a' });
    expect([wallet.verdict('deduct', { key: 'a', ...fields }), wallet.balance()]).toEqual([
      verdict,
      9,
    ]);
  });

  test('leaves its key free when it is refused, and when it is refunded in full', () => {
    const wallet = walletWith();
    const charge = () => wallet.verdict('deduct', { key: 'a' });
    const refundHalf = () =>
      wallet.send('refund', { charge: { idempotencyKey: 'a' }, credits: 0.5 });
    expect(charge()).toBe('insufficient_balance');
    wallet.send('adjust', { credits: 1 });
    expect([charge(), refundHalf() && charge(), refundHalf() && charge()]).toEqual([
      'accepted',
      'replayed',
      'accepted',
    ]);
  });

  test('spends what expires soonest, and lasting credits last', () => {
    const wallet = walletWith(10);
    wallet.grant(3, 2 * DAY);
    wallet.grant(2, DAY);
    wallet.send('deduct', { count: 3 });
    expect([wallet.grants(), wallet.balance()]).toEqual([[2], 12]);
  });

  test('in debt allows only what is free', () => {
    const wallet = walletWith();
    wallet.pay('topup_reversal', -5);
    const verdicts = [0, 0.000001].map((rate) => wallet.verdict('deduct', { price: priced(rate) }));
    expect(verdicts).toEqual(['accepted', 'insufficient_balance']);
  });
});

describe('refund', () => {
  const charge = { idempotencyKey: 'a' };

  test.each([
    ['all', {}, 'accepted', 10],
    ['a part', { credits: 1 }, 'accepted', 7],
    ['too much', { credits: 4.000001 }, 'refund_exceeds_charge', 6],
    ['an unknown charge', { charge: { idempotencyKey: 'b' } }, 'charge_not_found', 6],
    ["another product's charge", asProduct('mail'), 'charge_not_found', 6],
    ['a feature out of reach', asProduct('chat', ['image.*']), 'feature_not_allowed', 6],
  ])('of %s', (_, fields, verdict, balance) => {
    const wallet = walletWith(10);
    wallet.send('deduct', { count: 4, key: 'a', ...asProduct('chat') });
    expect([wallet.verdict('refund', { charge, ...fields }), wallet.balance()]).toEqual([
      verdict,
      balance,
    ]);
  });

  test('gives a charge back once, and nothing else at all', () => {
    const wallet = walletWith();
    const [added, charged] = [wallet.send('adjust', { credits: 1 }), wallet.send('deduct')];
    const refund = ({ transactionId }, key) =>
      wallet.verdict('refund', { charge: { transactionId }, key });
    expect([
      refund(added, 'x'),
      refund(charged, 'y'),
      refund(charged, 'y'),
      refund(charged, 'z'),
    ]).toEqual(['not_a_charge', 'accepted', 'replayed', 'already_refunded']);
  });

  test('returns the last spent first, and what returns to a grant that is over expires', () => {
    const wallet = walletWith(10);
    wallet.grant(2, DAY);
    wallet.grant(3, 3 * DAY);
    wallet.send('deduct', { count: 6, key: 'a' });
    wallet.wait(2 * DAY);
    wallet.send('refund', { charge, credits: 2 });
    expect(wallet.grants()).toEqual([1]);
    expect(wallet.send('refund', { charge }).balanceAfterMicros).toBe(micros(13));
    expect(wallet.entries().slice(-2)).toEqual(['refund 4', 'expiry -2']);
  });
});
