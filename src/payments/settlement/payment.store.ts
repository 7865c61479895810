import type { Order } from '../checkout/order';
import {
  type Payment,
  type PaymentStatus,
  type Price,
  type Reversal,
  wholeDollars,
} from './payment';

/** A session or the database. */
export interface Queryable {
  query<Row extends object>(sql: string, values?: unknown[]): Promise<Row[]>;
}

export interface PaymentRow {
  session_id: string;
  user_id: string;
  product: string | null;
  payment_intent_id: string | null;
  status: PaymentStatus;
  ordered_credits: string | null;
  amount_cents: string;
  buyer_price: Price | null;
  /** Those stored by 1.0.0 have no time of their own. */
  reversals: (Omit<Reversal, 'asOfMs'> & Partial<Reversal>)[];
  reading_count: number;
  refunded_cents: string;
  disputed_cents: string;
  credited_micros: string;
  created_at: Date;
  updated_at: Date;
}

export function orderedCreditsOf({ ordered_credits, amount_cents }: PaymentRow): number {
  return Number(ordered_credits ?? wholeDollars(Number(amount_cents)));
}

export async function findPayments(
  database: Queryable,
  column: 'session_id' | 'payment_intent_id',
  ids: readonly string[],
): Promise<Payment[]> {
  const rows = await database.query<PaymentRow>(
    `SELECT * FROM payments WHERE ${column} = ANY($1)`,
    [ids],
  );
  return rows.map((row) => ({
    sessionId: row.session_id,
    userId: row.user_id,
    product: row.product,
    paymentIntentId: row.payment_intent_id,
    status: row.status,
    orderedCredits: orderedCreditsOf(row),
    amountCents: Number(row.amount_cents),
    buyerPrice: row.buyer_price,
    reversals: row.reversals.map((one) => ({ asOfMs: row.updated_at.getTime(), ...one })),
    readingCount: row.reading_count,
    refundedCents: Number(row.refunded_cents),
    disputedCents: Number(row.disputed_cents),
    creditedMicros: BigInt(row.credited_micros),
    createdAtMs: row.created_at.getTime(),
  }));
}

export async function savePayment(database: Queryable, payment: Payment): Promise<void> {
  const relatedIds = payment.reversals.flatMap(({ id, chargeId }) => [id, chargeId ?? id]);
  const row = {
    session_id: payment.sessionId,
    user_id: payment.userId,
    product: payment.product,
    payment_intent_id: payment.paymentIntentId,
    status: payment.status,
    ordered_credits: payment.orderedCredits,
    amount_cents: payment.amountCents,
    buyer_price: payment.buyerPrice,
    reversals: JSON.stringify(payment.reversals),
    reading_count: payment.readingCount,
    related_ids: [...new Set(relatedIds)],
    refunded_cents: payment.refundedCents,
    disputed_cents: payment.disputedCents,
    credited_micros: payment.creditedMicros,
    created_at: new Date(payment.createdAtMs),
  };
  const columns = Object.keys(row);
  await database.query(
    `INSERT INTO payments (${columns.join()})
     VALUES (${columns.map((_, index) => `$${index + 1}`).join()})
     ON CONFLICT (session_id) DO UPDATE SET updated_at = ledger_now(),
       ${columns.map((column) => `${column} = excluded.${column}`).join()}`,
    Object.values(row),
  );
}

/** Pending payments made in this span: first those that have gone longest without being asked after. */
export async function listPending(
  database: Queryable,
  fromMs: number,
  toMs: number,
  limit: number,
) {
  const rows = await database.query<{ session_id: string }>(
    `SELECT session_id FROM payments
     WHERE status = 'pending' AND created_at >= $1 AND created_at < $2
     ORDER BY asked_at NULLS FIRST LIMIT $3`,
    [new Date(fromMs), new Date(toMs), limit],
  );
  return rows.map(({ session_id }) => session_id);
}

export async function noteAsked(database: Queryable, sessionId: string): Promise<void> {
  await database.query('UPDATE payments SET asked_at = ledger_now() WHERE session_id = $1', [
    sessionId,
  ]);
}

export async function readSales(database: Queryable) {
  const [{ oldest, recent }] = (await database.query(`
    SELECT (SELECT min(created_at) FROM payments WHERE status = 'credited') AS oldest,
           (SELECT count(*)::int FROM payments WHERE status = 'credited' AND amount_cents > 0
              AND created_at > (SELECT ledger_now()) - interval '30 days') AS recent`)) as [
    { oldest: Date | null; recent: number },
  ];
  return { oldestCreditedMs: oldest?.getTime(), paymentsIn30Days: recent };
}

/** Until an event comes, this row is all that lets support find the session by its user. */
export async function noteOpened(database: Queryable, sessionId: string, order: Order) {
  await database.query(
    `INSERT INTO payments (session_id, user_id, product, status, ordered_credits, amount_cents,
       reversals, reading_count, related_ids, refunded_cents, disputed_cents, credited_micros, created_at)
     VALUES ($1, $2, $3, 'open', $4, $5, '[]', 0, '{}', 0, 0, 0, date_trunc('second', ledger_now()))
     ON CONFLICT (session_id) DO NOTHING`,
    [sessionId, order.userId, order.product, order.dollars, order.dollars * 100],
  );
}

/** Most sessions are never finished. One that was can still be found at Stripe without its row. */
export async function forgetUnfinished(database: Queryable): Promise<void> {
  await database.query(`
    DELETE FROM payments WHERE session_id IN (
      SELECT session_id FROM payments
      WHERE status = 'open' AND created_at < (SELECT ledger_now()) - interval '30 days'
      LIMIT 10000 FOR UPDATE SKIP LOCKED)`);
}
