import type { Session } from '../../database/session';
import type { Queryable } from '../settlement/payment.store';
import type { Card } from '../stripe/stripe-objects';
import type { Enrolment, PauseReason } from './enrolment';
import { type Page, readTerms, type TermsRow } from './terms/terms.store';

interface EnrolmentRow extends TermsRow {
  pause_reason: PauseReason | null;
  payment_method_id: string;
  card_brand: string;
  card_last4: string;
  refused_micros: string;
}

/** Every decision about a wallet's automatic top-up takes this first, and the wallet's lock last. */
export function takeTurnFor(session: Session, userId: string): Promise<void> {
  return session.takeTurn(`auto top-up ${userId}`);
}

export async function findEnrolment(
  database: Queryable,
  userId: string,
): Promise<Enrolment | undefined> {
  const [row] = await database.query<EnrolmentRow>(
    'SELECT * FROM auto_topups JOIN auto_topup_terms USING (user_id, session_id) WHERE user_id = $1',
    [userId],
  );
  return (
    row && {
      terms: readTerms(row),
      card: { id: row.payment_method_id, brand: row.card_brand, last4: row.card_last4 },
      pauseReason: row.pause_reason,
      refusedMicros: BigInt(row.refused_micros),
    }
  );
}

export async function findByCard(database: Queryable, cardId: string) {
  const sql = 'SELECT user_id FROM auto_topups WHERE payment_method_id = $1';
  return (await database.query<{ user_id: string }>(sql, [cardId]))[0]?.user_id;
}

export async function enrol(session: Session, { userId, sessionId }: Page, card: Card) {
  await deleteEnrolment(session, userId);
  await session.query(
    `INSERT INTO auto_topups (user_id, session_id, payment_method_id, card_brand, card_last4, review_at)
     VALUES ($1, $2, $3, $4, $5, ledger_now())`,
    [userId, sessionId, card.id, card.brand, card.last4],
  );
}

/** False if there was none. */
export async function deleteEnrolment(session: Session, userId: string): Promise<boolean> {
  const sql = 'DELETE FROM auto_topups WHERE user_id = $1 RETURNING 1';
  return (await session.query(sql, [userId])).length > 0;
}

export async function updateLast4(session: Session, userId: string, last4: string) {
  await session.query('UPDATE auto_topups SET card_last4 = $2 WHERE user_id = $1', [userId, last4]);
}

export async function savePause(session: Session, userId: string, reason: PauseReason) {
  const sql = 'UPDATE auto_topups SET pause_reason = $2, review_at = NULL WHERE user_id = $1';
  await session.query(sql, [userId, reason]);
}

/** Without a time, the wallet is left alone until the ledger marks it. */
export async function scheduleReview(
  session: Session,
  userId: string,
  atMs?: number,
  refusedMicros = 0n,
) {
  await session.query(
    'UPDATE auto_topups SET review_at = $2, refused_micros = $3 WHERE user_id = $1',
    [userId, atMs === undefined ? null : new Date(atMs), refusedMicros],
  );
}

export async function dueReviews(database: Queryable, limit: number, except: readonly string[]) {
  const rows = await database.query<{ user_id: string }>(
    `SELECT user_id FROM auto_topups
     WHERE review_at <= (SELECT ledger_now()) AND user_id <> ALL($2) ORDER BY review_at LIMIT $1`,
    [limit, except],
  );
  return rows.map(({ user_id }) => user_id);
}
