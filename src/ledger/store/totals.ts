import type { Session } from '../../database/session';
import type { Draft, NewEntry } from '../engine/draft';
import { quarterOf, utcDayOf } from '../report-times';
import type { EntryType } from '../wallet';
import { RowSet } from './arrays';

/** The figures of the balances report. `opening` is what 1.0.0 left. */
export type Movement = 'opening' | 'added' | 'spent' | 'refunded' | 'expired' | 'reversed';

/** `report-checks.ts` says the same in SQL. */
function movementOf({ type, amountMicros, reason }: NewEntry): Movement | undefined {
  if (type === 'deduct') return 'spent';
  if (type === 'refund') return 'refunded';
  if (type === 'hold' || type === 'hold_release') return undefined;
  // An expiry with a reason is a grant that staff voided.
  if (type === 'expiry' && reason === undefined) return 'expired';
  return amountMicros < 0n ? 'reversed' : 'added';
}

interface Amounts {
  amountMicros: bigint;
  paidMicros: bigint;
}

/** A row of `new_totals`, whose migration explains the columns. */
interface Total extends Amounts {
  readonly tag: number;
  readonly quarterMs: number;
  readonly usageQuarterMs?: number;
  readonly day?: number;
  readonly type?: EntryType;
  readonly product: string;
  readonly feature: string;
  readonly movement?: Movement;
  entryCount: number;
}

export const totalRows = new RowSet<Total>({
  'tag bigint': (total) => total.tag,
  'quarter time': (total) => total.quarterMs,
  'usage_quarter time': (total) => total.usageQuarterMs,
  'day date': (total) => total.day,
  'type text': (total) => total.type,
  'product text': (total) => total.product,
  'feature text': (total) => total.feature,
  'movement text': (total) => total.movement,
  'amount_micros numeric': (total) => String(total.amountMicros),
  'paid_micros numeric': (total) => String(total.paidMicros),
  'entry_count bigint': (total) => total.entryCount,
});

function addTo(sum: Total, { amountMicros, paidMicros }: Amounts, entryCount: number): void {
  sum.amountMicros += amountMicros;
  sum.paidMicros += paidMicros;
  sum.entryCount += entryCount;
}

/** Such charges go to one total, and make up most groups. */
const areLikeCharges = (one: NewEntry, next: NewEntry) =>
  one.type === 'deduct' &&
  next.type === 'deduct' &&
  next.coveredMicros === 0n &&
  one.createdAtMs === next.createdAtMs &&
  one.feature === next.feature &&
  one.product === next.product;

/** What the wallets' unsaved changes add to the totals. */
export function totalsOf(drafts: readonly Draft[]): Total[] {
  const totals = new Map<string, Total>();
  const add = (name: string, total: Total) => {
    const sum = totals.get(name);
    if (sum) addTo(sum, total, total.entryCount);
    else totals.set(name, total);
    return sum ?? total;
  };
  const addApart = (tag: number, quarterMs: number, movement: Movement, amounts: Amounts) => {
    const { amountMicros, paidMicros } = amounts;
    const total = { tag, quarterMs, product: '', feature: '', movement, entryCount: 0 };
    add(`${quarterMs} ${movement}`, { ...total, amountMicros, paidMicros });
  };

  let latest: { entry: NewEntry; sum: Total } | undefined;
  for (const draft of drafts) {
    const { tag, pools } = draft;
    // Dated before every period, so that each one's opening figure is the sum of all that is earlier.
    if (pools.unsavedOpening) addApart(tag, 0, 'opening', pools.unsavedOpening);
    for (const entry of draft.unsavedEntries) {
      if (latest && areLikeCharges(latest.entry, entry)) {
        addTo(latest.sum, entry, 1);
        continue;
      }
      const { type, product = '', feature = '', amountMicros, paidMicros, coveredMicros } = entry;
      // In usage a refund counts at its charge's time, so that usage is net and never below 0.
      const dated = (type === 'refund' && draft.entry(entry.relatedSequence ?? 0)) || entry;
      const isUsage = dated.type === 'deduct' && dated.tag !== undefined;
      const quarterMs = quarterOf(entry.createdAtMs);
      const datedMs = quarterOf(dated.createdAtMs);
      const movement = movementOf(entry);
      const times = dated === entry ? quarterMs : `${quarterMs} ${datedMs} ${isUsage}`;
      const sum = add(`${times}\0${type}\0${movement}\0${product}\0${feature}`, {
        tag,
        quarterMs,
        usageQuarterMs: isUsage ? datedMs : undefined,
        day: utcDayOf(datedMs),
        type,
        product,
        feature,
        movement,
        amountMicros,
        paidMicros,
        entryCount: 1,
      });
      latest = { entry, sum };
      if (coveredMicros) {
        addApart(tag, quarterMs, 'spent', { amountMicros: 0n, paidMicros: coveredMicros });
      }
    }
  }
  return [...totals.values()];
}

const ROWS_PER_FOLD = 20_000;

/** On a cluster, rows are folded into their own shard's stand-in, and so never leave their worker. */
const STAND_IN = '($1::text[])[width_bucket(hashtext(user_id) - 1::bigint, $2::bigint[]) + 1]';

const PURPOSE = ['type', 'product', 'feature'];
const COUNTED = ['amount_micros', 'entry_count'];

function foldStatement(owner: string): string {
  // `key` has the columns of the table's key, as `new_totals` names them.
  const foldInto = (table: string, key: readonly string[], sums: readonly string[]) => `
    INSERT INTO ${table} AS total
    SELECT ${key.join(', ')}, ${sums.map((sum) => `sum(${sum})`).join(', ')}${owner} FROM taken
    WHERE (${key.join(', ')}) IS NOT NULL GROUP BY ${key.join(', ')}${owner}
    ON CONFLICT ON CONSTRAINT ${table}_pkey DO UPDATE
    SET ${sums.map((sum) => `${sum} = total.${sum} + excluded.${sum}`).join(', ')}`;
  return `
    WITH taken AS (
      DELETE FROM new_totals WHERE tag IN (SELECT tag FROM new_totals LIMIT ${ROWS_PER_FOLD})
      RETURNING *
    ), days AS (${foldInto('folded_totals', ['day', ...PURPOSE], COUNTED)}
    ), usage AS (${foldInto('folded_usage', ['usage_quarter', ...PURPOSE], COUNTED)}
    ), movements AS (
      ${foldInto('folded_movements', ['quarter', 'movement'], ['amount_micros', 'paid_micros'])})
    SELECT count(*) >= ${ROWS_PER_FOLD} AS more FROM taken`;
}

/** Folds a bounded number of commits into the totals, and says whether more may wait. */
export async function foldTotals(session: Session): Promise<boolean> {
  await session.takeTurn('fold totals');
  const shards = session.shards?.shards;
  const [folded] = await session.query<{ more: boolean }>(
    foldStatement(shards ? `, ${STAND_IN}` : ''),
    shards && [shards.map(({ standIn }) => standIn), shards.map(({ highestHash }) => highestHash)],
  );
  return folded?.more ?? false;
}
