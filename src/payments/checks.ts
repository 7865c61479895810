import { CREDITS_BY_PAYMENT } from '../ledger/verify-books';

/** What `verify` asks of payments. Each query gives a user id and a problem for every fault. */
export const PAYMENT_CHECKS = [
  `SELECT user_id, format('payment %s does not agree with its entries', session_id)
   FROM payments LEFT JOIN (${CREDITS_BY_PAYMENT}) entered ON stripe_session_id = session_id
   WHERE credited_micros <> coalesce(entered_micros, 0)`,

  `SELECT attempt.user_id, format('automatic top-up %s does not agree with its payment', id)
   FROM auto_topup_attempts attempt
   LEFT JOIN payments ON payments.session_id = attempt.payment_intent_id
   WHERE (attempt.status = 'succeeded') <> coalesce(payments.status = 'credited', false)`,
];
