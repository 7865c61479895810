import fc from 'fast-check';
import { compareWithModel } from './comparison';
import { steps } from './steps';
import { createProductKey, freezeClock, runCommand, startWallet } from '../support';

const OUTCOMES = {
  deduct: ['done', 'denied', 'idempotency_mismatch', 'wallet_suspended'],
  batch: ['done', 'denied', 'idempotency_mismatch'],
  hold: ['done', 'insufficient_balance', 'idempotency_mismatch', 'wallet_suspended'],
  capture: ['done', 'insufficient_balance', 'hold_captured', 'hold_released'],
  release: ['done', 'hold_captured'],
  refund: [
    'done',
    'not_found',
    'already_refunded',
    'refund_exceeds_charge',
    'idempotency_mismatch',
  ],
  grant: ['done', 'invalid_request', 'idempotency_mismatch'],
  adjust: ['done', 'insufficient_balance', 'idempotency_mismatch'],
};

test('random commands of every kind, and the passing of time, agree with a simple model', async () => {
  const wallet = await startWallet({ env: { WALLET_SWEEP_INTERVAL_MS: '0' } });
  const { caller } = await createProductKey(wallet);
  const clock = await freezeClock(wallet.database);
  const outcomes = new Set();

  await fc.assert(
    fc.asyncProperty(steps, (run) => compareWithModel({ wallet, caller, clock, outcomes }, run)),
    {
      // For a longer search: MODEL_SEED=7 MODEL_RUNS=400 npx jest test/model
      seed: Number(process.env.MODEL_SEED ?? 1),
      numRuns: Number(process.env.MODEL_RUNS ?? 40),
      includeErrorInReport: true,
      // MODEL_SHRINK=1 cuts a failing run down to its fewest steps, which takes minutes.
      endOnFailure: !process.env.MODEL_SHRINK,
    },
  );

  // Agreement would mean little if the runs never got as far as these.
  const expected = Object.entries(OUTCOMES).flatMap(([kind, all]) =>
    all.map((end) => `${kind} ${end}`),
  );
  expect(expected.filter((outcome) => !outcomes.has(outcome))).toEqual([]);
  expect(await runCommand(['verify'], { DATABASE_URL: wallet.database.url })).toMatchObject({
    code: 0,
  });
}, 600_000);
