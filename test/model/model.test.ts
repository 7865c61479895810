import fc from 'fast-check';
import { createProductKey, freezeClock, runCommand, startWallet } from '../support';
import { startStripe } from '../support/stripe';
import { expectAgreement } from './search';
import { runsOf } from './steps';

// For a longer search: MODEL_SEED=7 MODEL_RUNS=400 npx jest test/model
const SEED = Number(process.env.MODEL_SEED ?? 1);
const RUNS = Number(process.env.MODEL_RUNS ?? 15);
/** Made only while something is still to be reached. */
const SPARE_RUNS = 60;

const ends = (kind, ...all) => all.map((end) => `${kind} ${end}`);

const EVERYDAY = {
  deduct: 5,
  hold: 4,
  capture: 3,
  release: 1,
  refund: 2,
  grant: 3,
  wait: 3,
  read: 2,
};

/**
 * Each subject has its own mix of steps, since one mix of them all would seldom get far in any.
 * Agreement would mean little if the runs never got as far as what is in `reaches`.
 */
const SUBJECTS = {
  'charges, holds and keys': {
    mix: {
      ...EVERYDAY,
      batch: 1,
      extend: 3,
      release: 2,
      refundByKey: 2,
      repeat: 4,
      adjust: 3,
      price: 1,
      suspend: 1,
    },
    reaches: [
      ...ends(
        'deduct',
        'done',
        'replayed',
        'insufficient_balance',
        'idempotency_mismatch',
        'wallet_suspended',
      ),
      ...ends('batch', 'done', 'replayed', 'insufficient_balance', 'idempotency_mismatch'),
      ...ends(
        'hold',
        'done',
        'replayed',
        'insufficient_balance',
        'idempotency_mismatch',
        'wallet_suspended',
      ),
      ...ends(
        'extend',
        'done',
        'insufficient_balance',
        'hold_expired',
        'hold_captured',
        'not_found',
      ),
      ...ends(
        'capture',
        'done',
        'replayed',
        'insufficient_balance',
        'hold_captured',
        'hold_released',
        'not_found',
      ),
      ...ends('release', 'done', 'hold_captured', 'not_found'),
      ...ends(
        'refund',
        'done',
        'not_found',
        'already_refunded',
        'refund_exceeds_charge',
        'idempotency_mismatch',
      ),
      ...ends('grant', 'done', 'invalid_request', 'idempotency_mismatch'),
      ...ends('adjust', 'done', 'insufficient_balance', 'idempotency_mismatch'),
      "another product's hold key",
      "another product's refund key",
      'a partial capture',
      'a debit beside a grant',
    ],
  },
  'payments and debt': {
    mix: {
      ...EVERYDAY,
      grant: 2,
      pay: 3,
      reverse: 6,
      reinstate: 2,
      extend: 1,
      adjust: 1,
      price: 1,
    },
    reaches: ['a capture in debt', 'something free in debt', 'expiring credits back from a debt'],
  },
  'prices with parts': {
    mix: {
      ...EVERYDAY,
      priceByParts: 3,
      price: 1,
      adjust: 2,
      batch: 1,
      extend: 2,
      quote: 2,
      repeat: 2,
    },
    reaches: [
      ...ends('deduct', 'invalid_request', 'replayed', 'idempotency_mismatch'),
      'a tier',
      'a kept price',
    ],
  },
  caps: {
    mix: {
      ...EVERYDAY,
      cap: 3,
      uncap: 1,
      adjust: 2,
      batch: 1,
      extend: 2,
      quote: 1,
      repeat: 1,
      price: 1,
    },
    reaches: [
      ...['deduct', 'batch', 'hold', 'extend'].map((kind) => `${kind} cap_reached`),
      'cap.reached',
    ],
  },
  allowances: {
    mix: {
      ...EVERYDAY,
      grant: 1,
      allow: 4,
      disallow: 1,
      wait: 5,
      sleep: 1,
      pay: 1,
      reverse: 2,
      reinstate: 1,
      alert: 1,
    },
    reaches: ['an allowance raised', 'an allowance rolled over', 'an allowance paying a debt'],
  },
  events: {
    mix: {
      ...EVERYDAY,
      alert: 2,
      adjust: 1,
      repeat: 2,
      pay: 1,
      reverse: 2,
      reinstate: 1,
      suspend: 1,
      cap: 1,
      allow: 1,
    },
    reaches: [
      ...['low', 'depleted', 'recovered'].map((end) => `balance.${end}`),
      ...['succeeded', 'reversed', 'reinstated'].map((end) => `topup.${end}`),
      ...['grant.expired', 'hold.expired', 'wallet.suspended', 'wallet.resumed'],
    ],
  },
  'caps as time passes': {
    mix: {
      deduct: 4,
      hold: 4,
      extend: 3,
      capture: 3,
      release: 1,
      refund: 2,
      adjust: 3,
      cap: 3,
      uncap: 1,
      wait: 6,
      read: 3,
    },
    reaches: ['an extension after its period'],
  },
  'wallets with many grants': {
    mix: {
      ...EVERYDAY,
      rewards: 1,
      batch: 2,
      extend: 1,
      adjust: 1,
      pay: 1,
      reverse: 2,
      reinstate: 1,
    },
    reaches: ['a charge on very many grants', 'expiring credits back from a debt'],
  },
  voids: {
    mix: {
      ...EVERYDAY,
      grant: 5,
      void: 4,
      release: 2,
      extend: 1,
      pay: 1,
      reverse: 2,
      reinstate: 1,
      allow: 2,
      voidAllowance: 2,
    },
    reaches: [
      'a grant voided',
      'an allowance voided',
      'held credits voided',
      'refunded credits voided',
      'void invalid_request',
    ],
  },
  'paid credits and notices': {
    isWatched: true,
    mix: {
      ...EVERYDAY,
      open: 2,
      pay: 2,
      reverse: 4,
      reinstate: 2,
      adjust: 2,
      void: 1,
      leave: 1,
      read: 3,
    },
    reaches: [
      ...ends('paid credits', 'added', 'spent', 'refunded', 'expired', 'reversed'),
      ...ends('import', 'done', 'already_imported'),
      'debt filled by promotional credits',
      'promotional credits put back',
      'grant.expiring',
      'erase done',
    ],
  },
  erasure: {
    mix: {
      ...EVERYDAY,
      hold: 2,
      leave: 2,
      erase: 1,
      repeat: 3,
      open: 1,
      pay: 1,
      reverse: 1,
      cap: 1,
      allow: 1,
      alert: 1,
      suspend: 1,
    },
    reaches: ends('erase', 'done', 'wallet_not_empty'),
  },
};

/**
 * A server that `isWatched` has a sweeper, and its balances report is compared. It sees no allowances,
 * since those of earlier runs would go on moving that report.
 */
async function startRig(isWatched: boolean) {
  const stripe = await startStripe();
  const env = { WALLET_DEMO_DATA: 'false', WALLET_SWEEP_INTERVAL_MS: isWatched ? '10' : '0' };
  const wallet = await startWallet({ env: { ...stripe.env, ...env } });
  const callers = {};
  const scopes = ['read', 'charge', 'refund', 'grant', 'manage'];
  for (const product of ['blog', 'mail']) {
    callers[product] = (await createProductKey(wallet, { product, scopes })).caller;
  }
  const mondayMs = Date.UTC(2035, 0, 1);
  const feed = new URLSearchParams({ limit: '100' });
  return {
    isWatched,
    feed,
    stripe,
    wallet,
    callers,
    mondayMs,
    clock: await freezeClock(wallet.database, mondayMs),
  };
}

let plain, watched;

beforeAll(async () => {
  [plain, watched] = await Promise.all([false, true].map(startRig));
});

jest.setTimeout(300_000 + RUNS * 10_000);

test.each(Object.keys(SUBJECTS))('random steps agree with a simple model: %s', async (subject) => {
  const { mix, reaches, isWatched } = SUBJECTS[subject];
  const rig = isWatched ? watched : plain;
  const seen = new Set();
  const missing = () => reaches.filter((outcome) => !seen.has(outcome));
  const runs = fc.sample(runsOf(mix), { seed: SEED, numRuns: RUNS + SPARE_RUNS });
  for (const [index, steps] of runs.entries()) {
    if (index >= RUNS && missing().length === 0) break;
    await expectAgreement({ ...rig, seen }, steps);
  }
  expect(missing()).toEqual([]);
});

test('the books that the steps leave add up', async () => {
  for (const { wallet } of [plain, watched]) {
    const verify = await runCommand(['verify'], { DATABASE_URL: wallet.database.url });
    expect(verify).toMatchObject({ code: 0 });
  }
});
