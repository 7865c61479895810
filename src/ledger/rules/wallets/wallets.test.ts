import { micros, walletWith } from '../../../../test/ledger/in-memory';

test.each([
  ['deduct', {}, 'wallet_suspended'],
  ['reserve', {}, 'wallet_suspended'],
  ['extend', { lifetimeSeconds: 600 }, 'wallet_suspended'],
  ['deduct', { key: 'a' }, 'replayed'],
  ['capture', {}, 'accepted'],
  ['release', {}, 'accepted'],
  ['refund', { charge: { idempotencyKey: 'a' } }, 'accepted'],
  ['grant', { credits: 1 }, 'accepted'],
])('in a suspended wallet, %s %j is %s', (kind, fields, verdict) => {
  const wallet = walletWith(10);
  wallet.send('deduct', { key: 'a' });
  const hold = wallet.hold(1);
  wallet.send('setSuspension', { suspended: true });
  expect(wallet.verdict(kind, { ...hold, ...fields })).toBe(verdict);
});

test('a suspension and its end are each told once', () => {
  const wallet = walletWith(1);
  for (const suspended of [false, true, true, false]) wallet.send('setSuspension', { suspended });
  expect([wallet.events(), wallet.verdict('deduct')]).toEqual([
    ['wallet.suspended', 'wallet.resumed'],
    'accepted',
  ]);
});

test.each([
  ['catchUp', {}, 'accepted', false],
  ['setSuspension', { suspended: true }, 'wallet_not_found', false],
  ['setAlerts', {}, 'accepted', false],
  ['setAlerts', { lowBalanceMicros: 1n }, 'accepted', true],
  ['setRefill', {}, 'accepted', false],
  ['takeRefillMark', {}, 'accepted', false],
  ['deduct', {}, 'insufficient_balance', false],
])('for an unknown user, %s %p is %s; it makes a wallet: %s', (kind, fields, verdict, exists) => {
  const wallet = walletWith();
  expect([wallet.verdict(kind, fields), wallet.draft.exists]).toEqual([verdict, exists]);
});

test("an announcement takes its place among the wallet's events", () => {
  const wallet = walletWith();
  wallet.pay('topup', 5);
  wallet.send('announce', { news: { type: 'auto_topup.failed', data: { reason: 'declined' } } });
  expect(wallet.draft.events.get(2).data).toEqual({
    user_id: 'usr_1',
    balance: 5,
    sequence: 2,
    reason: 'declined',
  });
});

describe('the mark for automatic top-up', () => {
  const refill = { thresholdMicros: micros(5), amountMicros: micros(20) };

  test.each([
    ['deduct', { count: 4 }, false, 0, false],
    ['deduct', { count: 5 }, true, 0, false],
    ['reserve', { count: 10 }, false, 0, false],
    ['deduct', { count: 30 }, true, 30, false],
    ['deduct', { count: 30, isTrial: true }, false, 0, false],
    ['deduct', { count: 31 }, false, 0, false],
    ['adjust', { credits: -30 }, false, 0, false],
    ['setSuspension', { suspended: true }, true, 0, true],
  ])('after %s %j is there: %s', (kind, fields, isMarked, refused, wasSuspended) => {
    const wallet = walletWith(10);
    const marked = () => wallet.draft.terms.refill.isMarked ?? false;
    wallet.send('setRefill', { refill });
    expect(marked()).toBe(true);
    wallet.send('takeRefillMark');
    wallet.send(kind, fields);
    expect(marked()).toBe(isMarked);
    const { answer } = wallet.send('takeRefillMark');
    expect([answer.refusedMicros, answer.wasSuspended, marked()]).toEqual([
      micros(refused),
      wasSuspended,
      false,
    ]);
  });

  test('ends with its terms', () => {
    const wallet = walletWith(10);
    wallet.send('setRefill', { refill });
    wallet.send('setRefill');
    wallet.send('deduct', { count: 10 });
    expect(wallet.draft.terms.refill).toBeUndefined();
  });
});

test.each([
  ['catchUp', {}, 'wallet_not_empty', 'accepted'],
  ['reserve', {}, 'wallet_not_empty', 'accepted'],
  ['postPayment', { type: 'topup_reversal', credits: -2 }, 'wallet_not_empty', 'accepted'],
  ['deduct', {}, 'accepted', 'being_erased'],
])(
  'with one credit and then %s, erasure is refused unless nothing is left',
  (kind, fields, ...verdicts) => {
    const wallet = walletWith(1);
    wallet.send(kind, fields);
    expect([
      wallet.verdict('beginErasure', { alias: 'gone' }),
      wallet.verdict('grant', { credits: 1 }),
    ]).toEqual(verdicts);
  },
);
