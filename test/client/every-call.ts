import { CHARGE, collect } from './scripted-server';

const user = { userId: 'usr_1' };
export const charge = { ...user, feature: 'blog' };
export const held = { ...user, holdId: 'hold_1' };
const topup = { ...user, amountDollars: 10, product: 'blog', returnUrl: 'https://blog.example' };
const named = { ...user, name: 'name_1' };
const limit = { ...named, credits: 5, period: 'month' };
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
  getUsage: [(call) => call('usr_1'), { items: [], nextCursor: null, error }],
  setCap: [(call) => call(limit), { name: null, error }],
  listCaps: [(call) => call('usr_1'), { items: [], error }],
  deleteCap: [(call) => call(named), { deleted: false, error }],
  setAllowance: [(call) => call(limit), { name: null, error }],
  listAllowances: [(call) => call('usr_1'), { items: [], error }],
  deleteAllowance: [(call) => call(named), { deleted: false, error }],
  setAlerts: [(call) => call({ ...user, lowBalance: null }), { error }],
  listEvents: [(call) => call(), { items: [], nextCursor: null, error }],
  iterateEvents: [(call) => collect(call()), [{ error, cursor: null }]],
  createAutoTopupSession: [
    (call) => call({ ...topup, threshold: 5, monthlyLimitDollars: 50 }),
    { url: null },
  ],
  getAutoTopup: [(call) => call('usr_1'), { status: null, error }],
  deleteAutoTopup: [(call) => call('usr_1'), { status: null, error }],
  refund: [(call) => call({ ...user, transactionId: 'txn_1' }), { refunded: 0, error }],
  grant: [(call) => call({ ...user, credits: 5, reason: 'Welcome' }), { granted: 0, error }],
};

/** Holds every field that any call looks for. */
export const GENEROUS = {
  ...CHARGE,
  ...{ credits: 9, balance: 9, held: 1, expiring: [], items: [], nextCursor: null, rates: [] },
  ...{ holdId: 'hold_1', status: 'open', feature: 'blog', expiresAt: '2030-01-01T00:00:00Z' },
  ...{ url: 'https://pay.example', released: 1, unpaid: 0, required: 1, refunded: 1, granted: 1 },
  ...{
    name: 'name_1',
    period: 'month',
    time_zone: 'UTC',
    starts_at: null,
    remaining: 1,
    owner: null,
  },
  ...{ spent: 1, resets_at: '2030-01-01T00:00:00Z', product: null, features: null, member: null },
  ...{
    rollover_credits: 0,
    ends_at: null,
    paid: 1,
    expires_at: null,
    deleted: true,
    low_balance: 1,
    default_low_balance: null,
  },
  ...{ threshold: null, amountDollars: null, monthlyLimitDollars: null, card: null, reason: null },
  results: [CHARGE, CHARGE],
};
