import { judge } from './need.rules';

const CREDIT = 1_000_000n;
const NOW = Date.UTC(2027, 0, 31, 12);
const TERMS = {
  installationId: 'here',
  thresholdMicros: 5n * CREDIT,
  dollars: 20,
  monthlyLimitDollars: 50,
  isTaxed: false,
};
const WALLET = {
  balanceMicros: 5n * CREDIT,
  heldMicros: 0n,
  wasSuspended: false,
  refusedMicros: 0n,
};
const POLICY = {
  installationId: 'here',
  maxTopupDollars: 20,
  automaticTax: false,
  gapSeconds: 600,
};

const [buy, wait] = [{ verdict: 'buy' }, { verdict: 'wait' }];
const pause = (reason) => ({ verdict: 'pause', reason });
const rich = { balanceMicros: 30n * CREDIT };

test.each([
  ['at the threshold', {}, buy],
  ['a millionth above it', { balanceMicros: 5_000_001n }, wait],
  ['with held credits above it', { balanceMicros: 0n, heldMicros: 6n * CREDIT }, wait],
  ['after a refusal that one purchase just cures', { ...rich, refusedMicros: 50n * CREDIT }, buy],
  ['after one that it does not', { ...rich, refusedMicros: 50_000_001n }, wait],
  ['after one that is cured already', { ...rich, refusedMicros: 30n * CREDIT }, wait],
  ['at the end of the gap', { lastAtMs: NOW - 600_000 }, buy],
  [
    'within the gap',
    { lastAtMs: NOW - 599_000 },
    { ...wait, untilMs: NOW + 1000, refusedMicros: 0n },
  ],
  ['reaching the month’s limit', { monthDollars: 30 }, buy],
  ['passing it', { monthDollars: 31 }, { ...wait, untilMs: Date.UTC(2027, 1) }],
  ['in debt', { balanceMicros: -1n }, pause('debt')],
  ['after a suspension', { ...rich, wasSuspended: true }, pause('suspension')],
  ['in a restored copy', { installationId: 'staging' }, pause('terms_changed')],
  ['under a lower maximum', { maxTopupDollars: 19 }, pause('terms_changed')],
  ['under a tax that was not agreed to', { automaticTax: true }, pause('terms_changed')],
])('%s', (_, changes, judgement) => {
  const [wallet, purchases, policy] = [WALLET, { nowMs: NOW, monthDollars: 0 }, POLICY].map(
    (usual) => ({ ...usual, ...changes }),
  );
  expect(judge(TERMS, wallet, purchases, policy)).toEqual(judgement);
});
