import { readByShard } from '../../database/cluster/routing';
import type { Session } from '../../database/session';
import { formatId } from '../ids';
import { firstSequenceAt } from '../store/time-range';

const WALLETS_PER_STEP = 200;
const ENTRIES_PER_STEP = 2000;

export interface ChargeFilter {
  readonly feature: string;
  readonly fromMs: number;
  /** Not included. */
  readonly toMs: number;
}

/** The first entry that has not been looked at. */
export interface SearchPlace {
  readonly userId: string;
  readonly sequence: number;
}

export interface FoundCharge {
  readonly userId: string;
  readonly transactionId: string;
  /** What has not been refunded. */
  readonly leftMicros: bigint;
}

const READ_WALLETS = `
  SELECT user_id FROM wallets WHERE user_id >= $1 ORDER BY user_id LIMIT ${WALLETS_PER_STEP}`;

const READ_RANGES = `
  SELECT user_id, reference, ${firstSequenceAt('wallet.user_id', '$2::timestamptz')} AS low,
         ${firstSequenceAt('wallet.user_id', '$3::timestamptz')} AS high
  FROM wallets wallet WHERE user_id = ANY($1::text[])`;

const READ_CHARGES = `
  SELECT charge.*, -amount_micros - coalesce((
    SELECT sum(amount_micros) FROM entries
    WHERE user_id = charge.user_id AND related_sequence = charge.sequence AND type = 'refund'
  ), 0) AS left_micros
  FROM unnest($1::text[], $2::bigint[], $3::bigint[]) given (user_id, low, high), LATERAL (
    SELECT user_id, sequence, tag, amount_micros FROM entries
    WHERE user_id = given.user_id AND sequence >= low AND sequence < high
      AND type = 'deduct' AND feature = $4 AND amount_micros < 0
    ORDER BY sequence LIMIT ${ENTRIES_PER_STEP}) charge
  ORDER BY user_id, sequence`;

type RangeRow = Record<'user_id' | 'reference' | 'low' | 'high', string>;
type ChargeRow = Record<'user_id' | 'sequence' | 'left_micros', string> & { tag: string | null };

/**
 * One bounded step of a search of every wallet. No index orders entries by time or feature, so it
 * finds each wallet's part of the window by bisection, and reads only that.
 */
export async function findCharges(session: Session, filter: ChargeFilter, from: SearchPlace) {
  const times = [new Date(filter.fromMs), new Date(filter.toMs)];
  const page = await session.query<{ user_id: string }>(READ_WALLETS, [from.userId]);
  const userIds = page.map((row) => row.user_id);
  const wallets = await readByShard<RangeRow>(session, userIds, READ_RANGES, (some) => [
    some,
    ...times,
  ]);
  const { ranges, walletsDone, next } = cutToSize(wallets, from);
  const searched = ranges.map(({ userId }) => userId);
  const rows = await readByShard<ChargeRow>(session, searched, READ_CHARGES, (some) => {
    const own = ranges.filter(({ userId }) => some.includes(userId));
    return [some, own.map(({ low }) => low), own.map(({ high }) => high), filter.feature];
  });
  const references = new Map(wallets.map((wallet) => [wallet.user_id, wallet.reference]));
  const charges = rows.map(({ user_id: userId, sequence, tag, left_micros }): FoundCharge => ({
    userId,
    transactionId: formatId('txn', references.get(userId) ?? '', sequence, tag),
    leftMicros: BigInt(left_micros),
  }));
  return { charges, walletsDone, next };
}

/** Takes ranges until they hold a step's entries. The last wallet of a full page starts the next. */
function cutToSize(wallets: readonly RangeRow[], from: SearchPlace) {
  const ranges: { userId: string; low: number; high: number }[] = [];
  let room = ENTRIES_PER_STEP;
  for (const [index, { user_id: userId, ...wallet }] of wallets.entries()) {
    const low = Math.max(Number(wallet.low), userId === from.userId ? from.sequence : 0);
    const size = Math.max(Number(wallet.high) - low, 0);
    const taken = Math.min(size, room);
    if (taken > 0) ranges.push({ userId, low, high: low + taken });
    room -= taken;
    if (taken < size || index === WALLETS_PER_STEP - 1) {
      return { ranges, walletsDone: index, next: { userId, sequence: low + taken } };
    }
  }
  return { ranges, walletsDone: wallets.length, next: undefined };
}

export async function withWallets(session: Session, userIds: readonly string[]) {
  const sql = 'SELECT user_id FROM wallets WHERE user_id = ANY($1::text[])';
  const rows = await session.query<{ user_id: string }>(sql, [userIds]);
  return new Set(rows.map(({ user_id }) => user_id));
}
