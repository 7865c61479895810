import { asProduct, DAY, micros, walletWith } from '../../../../test/ledger/in-memory';

const capOf = (credits: number, fields = {}) => ({
  cap: { name: 'daily', period: 'day', timeZone: 'UTC', limitMicros: micros(credits), ...fields },
});

function cappedAt(credits: number, fields = {}, caller = {}) {
  const wallet = walletWith(100);
  wallet.send('setCap', { ...capOf(credits, fields), ...caller });
  return wallet;
}

describe('setting and deleting', () => {
  const [chat, mail] = [asProduct('chat', ['chat.*']), asProduct('mail')];

  test.each([
    ['its own', 'setCap', { ...capOf(9), ...chat }, 'accepted', 1],
    ['a second', 'setCap', { ...capOf(9, { name: 'b' }), ...mail }, 'accepted', 2],
    ["another's", 'setCap', { ...capOf(9), ...mail }, 'wallet_access_denied', 1],
    [
      'over another product',
      'setCap',
      { ...capOf(9, { product: 'mail' }), ...chat },
      'wallet_access_denied',
      1,
    ],
    [
      'over other features',
      'setCap',
      { ...capOf(9, { features: ['*'] }), ...chat },
      'feature_not_allowed',
      1,
    ],
    ['its own', 'deleteCap', { name: 'daily', ...chat }, 'accepted', 0],
    ["another's", 'deleteCap', { name: 'daily', ...mail }, 'cap_not_found', 1],
    ['any, as staff', 'deleteCap', { name: 'daily' }, 'accepted', 0],
  ])('%s: %s', (_, kind, fields, verdict, count) => {
    const wallet = cappedAt(5, {}, chat);
    expect([wallet.verdict(kind, fields), wallet.draft.terms.capCount]).toEqual([verdict, count]);
  });

  test('a wallet takes 1,000', () => {
    const wallet = walletWith();
    const set = (name) => wallet.verdict('setCap', capOf(1, { name: String(name) }));
    const verdicts = Array.from({ length: 1001 }, (_, name) => set(name));
    expect([...verdicts.slice(-2), set(0)]).toEqual(['accepted', 'too_many_caps', 'accepted']);
  });

  test.each([
    [{}, undefined],
    [{ member: '*' }, 8],
    [{ period: 'month' }, 1],
  ])('with a new amount and %j, %s periods are counted again', (fields, periods) => {
    const wallet = cappedAt(5);
    wallet.draft.recounts.takeChanges();
    wallet.send('setCap', capOf(6, fields));
    const [[, bounds] = []] = wallet.draft.recounts.takeChanges();
    expect(bounds && bounds.length - 1).toBe(periods);
  });
});

describe('around the writes that spend', () => {
  test.each([
    [{}, {}, 'cap_reached'],
    [{ product: 'chat' }, {}, 'accepted'],
    [{ product: 'chat' }, asProduct('chat'), 'cap_reached'],
    [{ features: ['chat.*'] }, {}, 'cap_reached'],
    [{ features: ['chat'] }, {}, 'accepted'],
    [{ member: 'ann' }, { member: 'ann' }, 'cap_reached'],
    [{ member: 'ann' }, { member: 'bob' }, 'accepted'],
    [{ member: 'ann' }, {}, 'accepted'],
    [{ member: '*' }, {}, 'cap_reached'],
  ])('under a cap of 0 on %j, work with %j is %s', (filters, work, verdict) => {
    const wallet = cappedAt(0, filters);
    expect([wallet.verdict('deduct', work), wallet.verdict('reserve', work)]).toEqual([
      verdict,
      verdict,
    ]);
  });

  test.each([
    ['extend', { count: 5 }, 0, 0],
    ['extend', { count: 6 }, 0, 2],
    ['capture', { count: 1 }, 0, 4],
    ['capture', { count: 9 }, 0, 0],
    ['release', {}, 0, 5],
    ['refund', { charge: { idempotencyKey: 'a' } }, 0, 7],
    ['adjust', { credits: -50 }, 0, 2],
    ['capture', { count: 9 }, DAY, 10],
    ['release', {}, DAY, 10],
    ['refund', { charge: { idempotencyKey: 'a' } }, DAY, 10],
    ['refund', { charge: { idempotencyKey: 'a' } }, 30 * DAY, 10],
  ])(
    'with 5 of 10 spent and 3 held, %s %j after %d s leaves %d',
    (kind, fields, seconds, remaining) => {
      const wallet = cappedAt(10);
      wallet.send('deduct', { count: 5, key: 'a' });
      const hold = wallet.hold(3, { lifetimeSeconds: 2 * DAY });
      wallet.wait(seconds);
      wallet.send(kind, { ...hold, ...fields });
      expect(wallet.send('deduct', { count: 11 }).refusal.fields.cap.remaining).toBe(remaining);
    },
  );

  test('cap.reached comes once for each member and period, and never from a trial', () => {
    const wallet = cappedAt(2, { member: '*' });
    wallet.send('deduct', { member: 'eve', count: 3, isTrial: true });
    for (const [member, count] of [
      ['ann', 2],
      ['ann', 1],
      ['bob', 3],
      ['bob', 2],
    ]) {
      wallet.send('deduct', { member, count });
    }
    wallet.wait(DAY);
    wallet.send('deduct', { member: 'ann', count: 2 });
    expect(wallet.draft.events.values().map(({ data }) => data.member)).toEqual([
      'ann',
      'bob',
      'ann',
    ]);
  });
});
