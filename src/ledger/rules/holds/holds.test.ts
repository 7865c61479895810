import {
  after,
  asProduct,
  DAY,
  micros,
  priced,
  walletWith,
} from '../../../../test/ledger/in-memory';

/** A wallet of 10 credits, with a hold of 4 that has come to this. */
function walletWithHold(status: string) {
  const wallet = walletWith(10);
  const hold = wallet.hold(4, { key: 'a', ...asProduct('chat') });
  if (status === 'expired') wallet.wait(60);
  if (status === 'captured') wallet.send('capture', hold);
  if (status === 'released') wallet.send('release', hold);
  return { ...wallet, hold };
}

test.each([
  ['open', 'reserve', { key: 'a', count: 4 }, 'replayed', 6],
  ['open', 'reserve', { key: 'a', count: 5 }, 'idempotency_mismatch', 6],
  ['open', 'reserve', { key: 'a', count: 4, ...asProduct('mail') }, 'idempotency_mismatch', 6],
  ['open', 'reserve', { count: 7 }, 'insufficient_balance', 6],
  ['captured', 'reserve', { key: 'a', count: 4 }, 'hold_captured', 6],
  ['released', 'reserve', { key: 'a', count: 4 }, 'accepted', 6],
  ['expired', 'reserve', { key: 'a', count: 4 }, 'accepted', 6],

  ['open', 'capture', {}, 'accepted', 6],
  ['open', 'capture', { count: 0 }, 'accepted', 10],
  ['open', 'capture', { count: 10 }, 'accepted', 0],
  ['open', 'capture', { count: 11 }, 'insufficient_balance', 6],
  ['open', 'capture', { count: 11, partial: true }, 'accepted', 0],
  ['open', 'capture', asProduct('mail'), 'hold_not_found', 6],
  ['captured', 'capture', { count: 4 }, 'replayed', 6],
  ['captured', 'capture', { count: 3 }, 'hold_captured', 6],
  ['released', 'capture', {}, 'hold_released', 10],
  ['expired', 'capture', {}, 'accepted', 6],

  ['open', 'release', {}, 'accepted', 10],
  ['open', 'release', asProduct('chat', ['image.*']), 'feature_not_allowed', 6],
  ['captured', 'release', {}, 'hold_captured', 6],
  ['released', 'release', {}, 'replayed', 10],
  ['expired', 'release', {}, 'accepted', 10],

  ['open', 'extend', { count: 10 }, 'accepted', 0],
  ['open', 'extend', { count: 1 }, 'accepted', 6],
  ['open', 'extend', { count: 11 }, 'insufficient_balance', 6],
  ['open', 'extend', { holdId: 'hold_unknown' }, 'hold_not_found', 6],
  ['captured', 'extend', {}, 'hold_captured', 6],
  ['released', 'extend', {}, 'hold_released', 10],
  ['expired', 'extend', {}, 'hold_expired', 10],
])('%s, then %s %j: %s', (status, kind, fields, verdict, balance) => {
  const wallet = walletWithHold(status);
  expect([wallet.verdict(kind, { ...wallet.hold, ...fields }), wallet.balance()]).toEqual([
    verdict,
    balance,
  ]);
});

test.each([
  [1, 60],
  [120, 120],
  [8 * DAY, 7 * DAY],
])('extended by %d s, a hold lapses after %d s', (lifetimeSeconds, seconds) => {
  const wallet = walletWithHold('open');
  const { answer } = wallet.send('extend', { ...wallet.hold, lifetimeSeconds });
  expect(answer).toEqual({ heldMicros: micros(4), expiresAtMs: after(seconds) });
  wallet.wait(seconds - 0.001);
  expect(wallet.balance()).toBe(6);
  wallet.wait(0.001);
  expect([wallet.balance(), wallet.events()]).toEqual([10, ['hold.expired']]);
});

test("an extension's key replays only while the hold is open", () => {
  const wallet = walletWithHold('open');
  const extend = () => wallet.verdict('extend', { ...wallet.hold, count: 5, key: 'b' });
  expect([extend(), extend()]).toEqual(['accepted', 'replayed']);
  wallet.wait(60);
  expect(extend()).toBe('hold_expired');
});

test('a partial capture says what is unpaid, also when it is repeated, and never takes nothing', () => {
  const wallet = walletWithHold('open');
  const capture = () => wallet.send('capture', { ...wallet.hold, count: 13, partial: true }).answer;
  expect([capture(), capture()]).toEqual(Array(2).fill({ unpaidMicros: micros(3) }));

  const emptied = walletWithHold('expired');
  emptied.send('deduct', { count: 10 });
  expect(emptied.verdict('capture', { ...emptied.hold, partial: true })).toBe(
    'insufficient_balance',
  );
});

test("a capture pays the hold's price from what was held, whatever has befallen the wallet", () => {
  const wallet = walletWith();
  wallet.grant(6, 30);
  const hold = wallet.hold(2, { price: priced(3) });
  wallet.pay('topup_reversal', -5);
  wallet.send('setSuspension', { suspended: true });
  wallet.wait(45);
  expect(wallet.verdict('capture', { ...hold, count: 1 })).toBe('accepted');
  expect(wallet.entries().slice(-3)).toEqual(['hold_release 6', 'deduct -3', 'expiry -3']);
});
