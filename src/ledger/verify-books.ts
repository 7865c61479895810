import type { DatabaseLocation } from '../config/subjects/database.settings';
import { Database } from '../database/database';
import { capTotalsCheck } from './store/check-cap-totals';
import { walletsBeingErased } from './erasure';
import { CHECKS } from './store/checks';

const MAX_FAULTS_LISTED = 1000;

/** For a further check by the owner of payments, which may not name the ledger's tables. */
export const CREDITS_BY_PAYMENT = `
  SELECT stripe_session_id, sum(amount_micros) AS entered_micros
  FROM entries WHERE stripe_session_id IS NOT NULL GROUP BY 1`;

export interface Verdict {
  wallets: number;
  faultCount: number;
  /** The first thousand. */
  faults: { userId: string; problem: string }[];
}

/** Checks that the books add up. It reads one snapshot and locks nothing, so charges can go on. */
export function verifyBooks(
  location: DatabaseLocation,
  further: readonly string[] = [],
): Promise<Verdict> {
  return Database.readSnapshot(location, async (session) => {
    await session.query(`SET LOCAL work_mem = '64MB'`);
    const [counted] = await session.query<{ count: string }>('SELECT count(*) FROM wallets');
    const verdict: Verdict = { wallets: Number(counted?.count), faultCount: 0, faults: [] };
    const checks = [
      ...[...CHECKS, ...further].map((text) => ({ text, values: [] })),
      await capTotalsCheck(session),
    ];
    const moving = await walletsBeingErased(session);
    for (const { text, values } of checks) {
      const rows = await session.query<{ user_id: string; problem: string; total: string }>(
        `SELECT *, count(*) OVER () AS total FROM (${text}) fault (user_id, problem)
           WHERE user_id <> ALL($${values.length + 1}::text[]) ORDER BY user_id LIMIT ${MAX_FAULTS_LISTED}`,
        [...values, moving],
      );
      verdict.faultCount += Number(rows[0]?.total ?? 0);
      verdict.faults.push(...rows.map(({ user_id, problem }) => ({ userId: user_id, problem })));
    }
    return { ...verdict, faults: verdict.faults.slice(0, MAX_FAULTS_LISTED) };
  });
}
