import { unique } from '../values';
import { createCards } from './cards';
import { BUYER, createStore, eventOf } from './store';

export type StripeAccount = ReturnType<typeof createAccount>;

/** The state of a Stripe account. Each change answers the event that Stripe would send for it. */
export function createAccount() {
  const store = createStore();
  const { objects, byId, add, addCharge } = store;

  /** Of a session, or of an intent that has none. */
  const chargeOf = ({ id, payment_intent: intentId = id }) =>
    objects.charges.findLast(({ payment_intent }) => payment_intent === intentId);

  function addToCharge(kind: 'refunds' | 'disputes', prefix: string, session, fields) {
    const { id: charge, payment_intent, amount, currency } = chargeOf(session);
    return add(kind, prefix, { charge, payment_intent, amount, currency, ...fields });
  }

  function totalRefunds(chargeId: string) {
    const charge = byId.get(chargeId);
    charge.amount_refunded = objects.refunds
      .filter((one) => one.charge === chargeId && !['failed', 'canceled'].includes(one.status))
      .reduce((sum, { amount }) => sum + amount, 0);
    return Object.assign(charge, { refunded: charge.amount_refunded === charge.amount });
  }

  const account = {
    ...createCards(store),
    objects,
    add,
    find: (id: string) => byId.get(id),

    /** An open session, as if made through the API. `fields` are the session's own. */
    openSession(fields) {
      const session = add('sessions', 'cs_test', {
        object: 'checkout.session',
        mode: 'payment',
        status: 'open',
        payment_status: 'unpaid',
        payment_intent: null,
        currency: 'usd',
        metadata: {},
        ...fields,
      });
      return Object.assign(session, { url: `https://checkout.stripe.test/c/pay/${session.id}` });
    },

    /** The session behind a URL that `topup-session` gave out. */
    sessionAt: (url: string) => byId.get(url.split('/').at(-1)),

    /** The buyer finishes Checkout. A delayed method leaves the session unpaid. */
    complete(session, { isDelayed = false, taxCents = 0, discountCents = 0 } = {}) {
      if (taxCents || discountCents) {
        session.amount_total += taxCents - discountCents;
        session.total_details = { amount_tax: taxCents, amount_discount: discountCents };
      }
      const isFree = session.amount_total === 0;
      Object.assign(session, {
        status: 'complete',
        payment_status: isFree ? 'no_payment_required' : isDelayed ? 'unpaid' : 'paid',
        payment_intent: isFree ? null : unique('pi'),
        customer_details: { email: BUYER.email, name: BUYER.name },
        url: null,
      });
      const { presentment_amount = session.amount_total, presentment_currency = session.currency } =
        session.presentment_details ?? {};
      if (!isFree) addCharge(session.payment_intent, presentment_amount, presentment_currency);
      return eventOf('checkout.session.completed', session);
    },

    /** A completed top-up: `{ session, event }`. Further fields are the session's own. */
    pay(userId: string, dollars: number, { isDelayed = false, ...fields } = {}) {
      const session = account.openSession({
        amount_total: Math.round(dollars * 100),
        metadata: { type: 'wallet_topup', user_id: userId, product: 'blog' },
        ...fields,
      });
      return { session, event: account.complete(session, { isDelayed }) };
    },

    endDelay(session, outcome: 'succeeded' | 'failed') {
      if (outcome === 'succeeded') session.payment_status = 'paid';
      return eventOf(`checkout.session.async_payment_${outcome}`, session);
    },

    /** `{ refund, event }`, for an amount in the smallest unit of the charge's currency. */
    refund(session, amount: number, fields = {}) {
      const own = { object: 'refund', amount, status: 'succeeded', ...fields };
      const refund = addToCharge('refunds', 're', session, own);
      return { refund, event: eventOf('charge.refunded', totalRefunds(refund.charge)) };
    },

    updateRefund(refund, status: string) {
      refund.status = status;
      totalRefunds(refund.charge);
      return eventOf(status === 'failed' ? 'refund.failed' : 'refund.updated', refund);
    },

    /** `{ dispute, event }`; by default for the whole charge, with the money withdrawn. */
    dispute(session, fields = {}) {
      const own = { object: 'dispute', status: 'needs_response', balance_transactions: [] };
      const dispute = addToCharge('disputes', 'dp', session, { ...own, ...fields });
      return { dispute, event: eventOf('charge.dispute.created', dispute) };
    },

    updateDispute(dispute, status: string, fields = {}) {
      Object.assign(dispute, { status, ...fields });
      const isClosed = ['won', 'lost', 'warning_closed'].includes(status);
      return eventOf(`charge.dispute.${isClosed ? 'closed' : 'updated'}`, dispute);
    },
  };
  return account;
}
