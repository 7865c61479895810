import type { Payment, PaymentStatus, Price, Reversal } from './payment';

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
  amount_cents: string;
  buyer_price: Price | null;
  reversals: Reversal[];
  reading_count: number;
  refunded_cents: string;
  disputed_cents: string;
  credited_micros: string;
  created_at: Date;
  updated_at: Date;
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
    amountCents: Number(row.amount_cents),
    buyerPrice: row.buyer_price,
    reversals: row.reversals,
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
