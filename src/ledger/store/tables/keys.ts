import type { Statement, Statements } from '../../../database/session';
import type { Draft } from '../../engine/draft';
import type { Receipt } from '../../wallet';
import { RowSet } from '../arrays';
import { inMs } from '../rows';
import type { Of, Table } from '../table';

type WantedKey = readonly [userId: string, keyDigest: string];

const wantedKeys = new RowSet<WantedKey>({
  'user_id text': ([userId]) => userId,
  'key_digest uuid': ([, keyDigest]) => keyDigest,
});

// A statement of its own, after the lock: one that waited for the lock would still see the keys
// as they were before the wait. The clock is read here too, so a wallet's entries stay in order.
const READ: Statement = {
  name: 'read_keys',
  text: `
    SELECT ${inMs('ledger_now()')} AS now_ms, json_agg(json_build_array(
      used.user_id, replace(used.key_digest::text, '-', ''), replace(request_digest::text, '-', ''),
      sequence, amount_micros, balance_after_micros, memo)) AS keys
    FROM ${wantedKeys.table()}, LATERAL (
      SELECT * FROM idempotency_keys
      WHERE user_id = given.user_id AND key_digest = given.key_digest LIMIT 1) used`,
};

type KeyRow = [string, string, string, number, number, number, Receipt['memo'] | null];

export async function readKeys(session: Statements, wanted: readonly WantedKey[]) {
  const [row] = await session.query<{ now_ms: number; keys: KeyRow[] | null }>(
    READ,
    wantedKeys.parameters(wanted),
  );
  if (!row) throw new Error('The database did not tell the time');
  return { nowMs: row.now_ms, keyRows: row.keys ?? [] };
}

export function takeKeys(keyRows: readonly KeyRow[], wallets: ReadonlyMap<string, Draft>): void {
  for (const [userId, keyDigest, requestDigest, sequence, amount, balance, memo] of keyRows) {
    wallets.get(userId)?.keys.load(keyDigest, {
      sequence,
      amountMicros: BigInt(amount),
      balanceAfterMicros: BigInt(balance),
      memo: memo ?? undefined,
      requestDigest,
      hasRow: true,
    });
  }
}

/** Keys other than a command's own, which is read with the lock and saved with the entries. */
export const keys: Table = {
  load(session, wants) {
    const asked: Of<string>[] = [];
    for (const [wallet, { keys: digests }] of wants) {
      if (!digests) continue;
      for (const digest of digests) if (wallet.keys.ask(digest)) asked.push([wallet, digest]);
    }
    if (asked.length === 0) return [];
    const wallets = new Map(asked.map(([wallet]) => [wallet.userId, wallet]));
    const wanted = asked.map(([wallet, digest]): WantedKey => [wallet.userId, digest]);
    return [readKeys(session, wanted).then(({ keyRows }) => takeKeys(keyRows, wallets))];
  },
};
