import { CHARGE, collect } from './scripted-server';

const user = { userId: 'usr_1' };
export const charge = { ...user, feature: 'blog' };
export const held = { ...user, holdId: 'hold_1' };
const topup = { ...user, amountDollars: 10, product: 'blog', returnUrl: 'https://blog.example' };
export const error = expect.objectContaining({
  code: expect.any(String),
  message: expect.any(String),
});
export const denied = { allowed: false, error };
const forbiddenWork = () => {
  throw new Error('The work ran');
};

/** Every call, and its fail-closed value. */
export const CALLS = {
  deduct: [(call) => call(charge), denied],
  deductBatch: [(call) => call([charge, charge]), [denied, denied]],
  getBalance: [(call) => call('usr_1'), 0],
  getBalanceDetails: [
    (call) => call('usr_1'),
    { credits: 0, balance: 0, held: 0, expiring: [], error },
  ],
  listTransactions: [(call) => call('usr_1'), { items: [], nextCursor: null }],
  iterateTransactions: [(call) => collect(call('usr_1')), [{ error, cursor: null }]],
  createTopupSession: [(call) => call(topup), { url: null }],
  getRates: [(call) => call(), []],
  hold: [(call) => call(charge), denied],
  capture: [(call) => call(held), denied],
  extendHold: [(call) => call(held), denied],
  quote: [(call) => call(charge), denied],
  release: [(call) => call(held), { released: 0, error }],
  getHold: [(call) => call(held), { status: null, error }],
  withHold: [(call) => call(charge, forbiddenWork), denied],
  refund: [(call) => call({ ...user, transactionId: 'txn_1' }), { refunded: 0, error }],
  grant: [(call) => call({ ...user, credits: 5, reason: 'Welcome' }), { granted: 0, error }],
};

/** Holds every field that any call looks for. */
export const GENEROUS = {
  ...CHARGE,
  ...{ credits: 9, balance: 9, held: 1, expiring: [], items: [], nextCursor: null, rates: [] },
  ...{ holdId: 'hold_1', status: 'open', feature: 'blog', expiresAt: '2030-01-01T00:00:00Z' },
  ...{ url: 'https://pay.example', released: 1, unpaid: 0, required: 1, refunded: 1, granted: 1 },
  results: [CHARGE, CHARGE],
};
