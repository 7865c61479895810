import type { Session } from '../../../database/session';
import type { Queryable } from '../../settlement/payment.store';
import { statementOf, type Terms } from './terms';

export interface TermsRow {
  user_id: string;
  session_id: string;
  installation_id: string;
  customer_id: string;
  product: string;
  threshold_micros: string;
  amount_dollars: number;
  monthly_limit_dollars: number;
  is_taxed: boolean;
  statement: string;
  agreed_at: Date | null;
}

export interface Page extends Terms {
  readonly userId: string;
  readonly sessionId: string;
  readonly installationId: string;
  readonly customerId: string;
}

export function readTerms(row: TermsRow): Page {
  return {
    userId: row.user_id,
    sessionId: row.session_id,
    installationId: row.installation_id,
    customerId: row.customer_id,
    product: row.product,
    thresholdMicros: BigInt(row.threshold_micros),
    dollars: row.amount_dollars,
    monthlyLimitDollars: row.monthly_limit_dollars,
    isTaxed: row.is_taxed,
  };
}

export async function savePage(session: Session, page: Page): Promise<void> {
  const { userId, sessionId, installationId, customerId, product, thresholdMicros } = page;
  await session.query(
    `INSERT INTO auto_topup_terms (user_id, session_id, installation_id, customer_id, product,
       threshold_micros, amount_dollars, monthly_limit_dollars, is_taxed, statement)
     VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)`,
    [
      userId,
      sessionId,
      installationId,
      customerId,
      product,
      thresholdMicros,
      page.dollars,
      page.monthlyLimitDollars,
      page.isTaxed,
      statementOf(page),
    ],
  );
}

/** A page without a row can be finished, but nothing comes of it. */
export async function voidOpenPage(session: Session, userId: string): Promise<void> {
  await session.query('DELETE FROM auto_topup_terms WHERE user_id = $1 AND agreed_at IS NULL', [
    userId,
  ]);
}

export async function findPage(database: Queryable, userId: string, sessionId: string) {
  const sql = 'SELECT * FROM auto_topup_terms WHERE user_id = $1 AND session_id = $2';
  return (await database.query<TermsRow>(sql, [userId, sessionId]))[0];
}

/** `undefined` if the page is void, or was agreed to before. */
export async function recordAgreement(session: Session, userId: string, sessionId: string) {
  const [row] = await session.query<TermsRow>(
    `UPDATE auto_topup_terms SET agreed_at = ledger_now()
     WHERE user_id = $1 AND session_id = $2 AND agreed_at IS NULL RETURNING *`,
    [userId, sessionId],
  );
  return row && readTerms(row);
}

/** Newest first. */
export function listAgreements(database: Queryable, userId: string, limit: number) {
  return database.query<TermsRow & { agreed_at: Date }>(
    `SELECT * FROM auto_topup_terms WHERE user_id = $1 AND agreed_at IS NOT NULL
     ORDER BY agreed_at DESC LIMIT $2`,
    [userId, limit],
  );
}

export async function lastCustomer(database: Queryable, userId: string, installationId: string) {
  const [row] = await database.query<TermsRow>(
    `SELECT customer_id FROM auto_topup_terms WHERE user_id = $1 AND installation_id = $2
     ORDER BY offered_at DESC LIMIT 1`,
    [userId, installationId],
  );
  return row?.customer_id;
}

/** Until it is, no read of Stripe is spent on looking for automatic payments. */
export async function isAutoTopupInUse(database: Queryable): Promise<boolean> {
  return (await database.query('SELECT 1 FROM auto_topup_terms LIMIT 1')).length > 0;
}
