import { micros, walletWith } from '../../../../test/ledger/in-memory';

test.each([
  [5, [-4], []],
  [5, [-5, -1], ['low']],
  [5, [-10], ['low', 'depleted']],
  [5, [-10, 5], ['low', 'depleted']],
  [5, [-5, 1, -1], ['low', 'recovered', 'low']],
  [undefined, [-9], []],
  [undefined, [-10, 1], ['depleted', 'recovered']],
])('with a threshold of %s, ten credits and then %j send %j', (threshold, moves, events) => {
  const byDefault = walletWith(10, threshold && micros(threshold));
  const byOwn = walletWith(10, threshold && micros(9));
  byOwn.send('setAlerts', { lowBalanceMicros: threshold && micros(threshold) });
  for (const wallet of [byDefault, byOwn]) {
    for (const credits of moves) wallet.send('adjust', { credits });
    expect(wallet.events()).toEqual(events.map((name) => `balance.${name}`));
  }
});

test('a hold crosses nothing until it is captured, and neither does a line that moves', () => {
  const wallet = walletWith(10, micros(5));
  wallet.send('release', wallet.hold(10));
  wallet.send('setAlerts', { lowBalanceMicros: micros(20) });
  wallet.send('setAlerts');
  const hold = wallet.hold(10);
  expect(wallet.events()).toEqual([]);
  wallet.send('capture', { ...hold, count: 6 });
  expect(wallet.events()).toEqual(['balance.low']);
});
