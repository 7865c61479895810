import { after, DAY, walletWith } from '../../../../test/ledger/in-memory';

const MOST = 999_999_999.999999;

/** Three credits that expire, and ten that last. */
function mixedWallet() {
  const wallet = walletWith(10);
  return { ...wallet, granted: { transactionId: wallet.grant(3, DAY).transactionId } };
}

test.each([
  ['grant', { credits: 2 }, 'accepted', 15, [3]],
  ['grant', { credits: 2, expiresAtMs: after(1) }, 'accepted', 15, [2, 3]],
  ['grant', { credits: 2, expiresAtMs: after(0) }, 'expiry_in_past', 13, [3]],
  ['grant', { credits: MOST }, 'balance_limit_exceeded', 13, [3]],
  ['openBalance', { credits: 2, expiresAtMs: after(2 * DAY) }, 'accepted', 15, [3, 2]],
  ['adjust', { credits: 2 }, 'accepted', 15, [3]],
  ['adjust', { credits: -11 }, 'accepted', 2, [2]],
  ['adjust', { credits: -13.000001 }, 'insufficient_balance', 13, [3]],
  ['adjust', { credits: MOST }, 'balance_limit_exceeded', 13, [3]],
  ['postPayment', { type: 'topup', credits: 5 }, 'accepted', 18, [3]],
  ['postPayment', { type: 'topup', credits: MOST }, 'balance_limit_exceeded', 13, [3]],
  ['postPayment', { type: 'topup_reversal', credits: -11 }, 'accepted', 2, [2]],
  ['postPayment', { type: 'topup_reversal', credits: -20 }, 'accepted', -7, []],
])('%s %j is %s', (kind, fields, verdict, balance, grants) => {
  const wallet = mixedWallet();
  expect([wallet.verdict(kind, fields), wallet.balance(), wallet.grants()]).toEqual([
    verdict,
    balance,
    grants,
  ]);
});

test.each([
  ['grant', 'a', 1, 'idempotency_mismatch'],
  ['adjust', 'a', 1, 'idempotency_mismatch'],
  ['openBalance', undefined, 1, 'already_imported'],
  ['openBalance', undefined, 0, 'already_imported'],
])('%s with the key %s gives %d once, and another amount is %s', (kind, key, first, refused) => {
  const wallet = walletWith();
  const verdicts = [first, first, 2].map((credits) => wallet.verdict(kind, { credits, key }));
  expect([...verdicts, wallet.balance()]).toEqual(['accepted', 'replayed', refused, first]);
});

test('held credits count towards the limit', () => {
  const wallet = walletWith(MOST);
  wallet.hold(5);
  expect(wallet.verdict('grant', { credits: 1 })).toBe('balance_limit_exceeded');
});

test('a grant is announced once, and expires at its time', () => {
  const wallet = mixedWallet();
  for (const grantSequence of [2, 2, 1]) wallet.send('announceExpiry', { grantSequence });
  wallet.wait(DAY - 0.001);
  expect([wallet.balance(), wallet.events()]).toEqual([13, ['grant.expiring']]);
  wallet.wait(0.001);
  expect([wallet.balance(), wallet.events()]).toEqual([10, ['grant.expiring', 'grant.expired']]);
});

test.each([
  [5, 4, [2]],
  [4, 3, [2]],
  [2, 1, [1]],
  [1, 0, []],
])(
  'a reinstatement of %d ends the debt, then returns the grant that filled it',
  (credits, balance, grants) => {
    const wallet = walletWith(2);
    wallet.pay('topup_reversal', -5);
    wallet.grant(2, DAY);
    expect([wallet.balance(), wallet.grants()]).toEqual([-1, []]);
    wallet.pay('topup_reinstatement', credits);
    expect([wallet.balance(), wallet.grants()]).toEqual([balance, grants]);
    expect(wallet.events().filter((type) => type.startsWith('topup'))).toEqual([
      'topup.reversed',
      'topup.reinstated',
    ]);
  },
);

describe('voidGrant', () => {
  test('takes what is left, once, and later what returns', () => {
    const wallet = mixedWallet();
    const hold = wallet.hold(1);
    const isNew = () => wallet.send('voidGrant', wallet.granted).answer.isNew;
    expect([isNew(), isNew()]).toEqual([true, false]);
    wallet.send('release', hold);
    expect(wallet.entries().slice(2)).toEqual(['expiry -2', 'hold_release 1', 'expiry -1']);
  });

  test('refuses what is no expiring grant', () => {
    const wallet = walletWith();
    const ids = [wallet.send('grant', { credits: 1 }).transactionId, 'txn_unknown'];
    const verdicts = ids.map((transactionId) => wallet.verdict('voidGrant', { transactionId }));
    expect(verdicts).toEqual(['not_an_expiring_grant', 'grant_not_found']);
  });
});
