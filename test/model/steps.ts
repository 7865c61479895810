import fc from 'fast-check';

/** Time passes in quarters of a day, so that expiries and the turns of periods often meet. */
export const TICK_SECONDS = 6 * 3600;

export const FEATURES = ['test.text', 'test.image'];

const FLAT_RATES = [1, 1, 0.5, 0.000005, 0].map((credits) => ({ credits }));

const RATES_WITH_PARTS = [
  { parts: { input: 0.00000125, cache_read: 0.000000125, output: 0.00001 } },
  { credits: 0.0000005, parts: { input: 0.000000000001, cache_read: 0, output: 0.000333333333 } },
  {
    credits: 0.25,
    parts: { input: 0.0000015, cache_read: 0.00000015, output: 0.000075 },
    tiers: [
      {
        above: 200_000,
        of: ['input', 'cache_read'],
        parts: { input: 0.000003, cache_read: 0.0000003, output: 0.000112500001 },
      },
      {
        above: 400_000,
        of: ['input', 'cache_read'],
        parts: { input: 0.000004, cache_read: 0.0000005, output: 0.0002 },
      },
    ],
  },
];

// Few values for each field, so that keys, amounts and times often meet.
const oneOf = fc.constantFrom;
const user = oneOf(0, 0, 0, 0, 0, 1);
/** Two products, and WALLET_SERVICE_KEY. */
const product = oneOf('blog', 'blog', 'blog', 'blog', 'mail', undefined);
/** Who settles a hold or refunds a charge: mostly its own product. */
const owner = oneOf('own', 'own', 'own', 'own', 'blog', 'mail', undefined);
const key = oneOf('a', 'b', 'c', 'd', 'e', 'f', 'new', 'new', 'new');
const optionalKey = oneOf(undefined, undefined, 'a', 'a', 'b');
const feature = oneOf(FEATURES[0], FEATURES[0], ...FEATURES);
const ticks = oneOf(1, 2, 3, 5);
/** Which earlier hold, charge or payment, counted back from the latest. */
const back = oneOf(0, 0, 0, 1, 2, 5);
/** On the edges of both tiers. It is sent if the rate has parts, or else if `isMisfit`. */
const usage = oneOf(
  { input: 1, output: 0 },
  { input: 1234, cache_read: 7, output: 567.5 },
  { input: 199_999, cache_read: 1, output: 3 },
  { input: 199_999, cache_read: 2, output: 3 },
  { input: 400_001, cache_read: 0, output: 10_000 },
);
const rarely = oneOf(true, ...Array(19).fill(false));

const charge = {
  user,
  feature,
  count: oneOf(1, 1, 1, 2, 0.333, 7),
  usage,
  isMisfit: rarely,
  member: oneOf(undefined, undefined, undefined, 'ann', 'bob'),
  idempotency_key: optionalKey,
};
/** With `isOpen`, `back` counts only the open holds. */
const ofHold = {
  user,
  product: owner,
  back,
  isOpen: oneOf(true, true, false),
  usage: fc.option(usage, { nil: undefined, freq: 3 }),
};
const refund = { user, product, credits: oneOf(undefined, undefined, 0.25, 1, 3) };
const schedule = {
  period: oneOf('day', 'day', 'day', 'week', 'month'),
  time_zone: oneOf(undefined, undefined, 'Asia/Dhaka', 'Asia/Kathmandu'),
  startTick: oneOf(undefined, undefined, undefined, -9, 1, 6),
};
const named = { user, product, name: oneOf('first', 'first', 'second') };

/** The fields of each kind of step. A `tick` counts from the start of the run, `ticks` from now. */
const FIELDS = {
  deduct: { ...charge, product },
  batch: { product, items: fc.array(fc.record(charge), { minLength: 1, maxLength: 5 }) },
  hold: { ...charge, product, ticks: oneOf(1, 1, 3, 3, 3, 27) },
  extend: { ...ofHold, count: oneOf(undefined, 0.5, 2, 9), ticks: oneOf(undefined, 1, 4, 28) },
  capture: {
    ...ofHold,
    count: oneOf(undefined, 0, 0.5, 1, 9, 30),
    partial: oneOf(undefined, false, true, true),
  },
  release: { ...ofHold, usage: oneOf(undefined) },
  refund: { ...refund, product: owner, back, idempotency_key: key },
  refundByKey: { ...refund, charge_idempotency_key: oneOf('a', 'b'), idempotency_key: key },
  /** The latest request with a key once more, perhaps from another product. */
  repeat: { product: oneOf('blog', 'mail', undefined) },
  grant: {
    user,
    product: oneOf('blog', 'mail'),
    credits: oneOf(1, 1, 0.25, 4, 10),
    tick: oneOf(undefined, 2, 3, 5, 8, 13, 21, 34),
    idempotency_key: key,
  },
  /** More small grants than the ledger loads at once. */
  rewards: { user, grants: oneOf(17, 20, 50), credits: oneOf(0.05, 0.25), ticks },
  adjust: { user, credits: oneOf(3, 3, 0.5, -1, -6), idempotency_key: key },
  pay: { user, dollars: oneOf(2, 2, 5, 10) },
  reverse: { user, back, how: oneOf('refund', 'dispute'), cents: oneOf(75, 300, 1000, 1000) },
  reinstate: { user, back },
  wait: { ticks: oneOf(0, 1, 1, 1, 2), milliseconds: oneOf(0, 0, 0, -1, 1) },
  sleep: { ticks: oneOf(9, 30) },
  price: { feature, rate: oneOf(...FLAT_RATES) },
  priceByParts: { feature, rate: oneOf(...RATES_WITH_PARTS), ticks: oneOf(0, 0, 1) },
  quote: { ...charge, product },
  cap: {
    ...named,
    ...schedule,
    credits: oneOf(1, 2, 3, 8),
    features: oneOf(undefined, undefined, [FEATURES[0]], ['test.*']),
    member: oneOf(undefined, undefined, 'ann', '*'),
  },
  uncap: named,
  allow: {
    ...named,
    ...schedule,
    product: oneOf('blog', 'blog', 'mail'),
    credits: oneOf(2, 2, 3, 5),
    rollover_credits: oneOf(undefined, 1, 7),
    endTick: oneOf(undefined, undefined, undefined, 12, 21),
  },
  disallow: { ...named, product: oneOf('blog', 'mail') },
  void: { user, back },
  voidAllowance: { ...named, product: oneOf('blog', 'blog', 'mail') },
  open: {
    user,
    credits: oneOf(6, 6, 2),
    tick: oneOf(undefined, 8, 21),
    isPaid: oneOf(true, true, false),
  },
  erase: { user },
  leave: { user },
  alert: { user, low_balance: oneOf(null, 0, 1, 3, 3) },
  suspend: { user, suspended: oneOf(true, false, false, false) },
  read: { user },
};

/** Runs of steps, in which each kind is as frequent as its weight. */
export function runsOf(weights: Partial<Record<keyof typeof FIELDS, number>>) {
  const kinds = Object.entries(weights).map(([kind, weight]) => ({
    weight,
    arbitrary: fc.record({ kind: fc.constant(kind), ...FIELDS[kind] }),
  }));
  return fc.array(fc.noBias(fc.oneof(...kinds)), { minLength: 40, maxLength: 100, size: 'max' });
}
