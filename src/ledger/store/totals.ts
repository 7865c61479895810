import type { Draft } from '../engine/draft';
import { RowSet } from './arrays';

const DAY_MS = 86_400_000;

interface Total {
  readonly day: number;
  readonly type: string;
  readonly product: string;
  readonly feature: string;
  amountMicros: bigint;
  entryCount: number;
}

export const totalRows = new RowSet<Total>({
  'day int': (total) => total.day,
  'type text': (total) => total.type,
  'product text': (total) => total.product,
  'feature text': (total) => total.feature,
  'amount_micros numeric': (total) => String(total.amountMicros),
  'entry_count bigint': (total) => total.entryCount,
});

/** What the unsaved entries add to the daily totals. Days are counted from 1970. */
export function totalsOf(drafts: readonly Draft[]): Total[] {
  const totals = new Map<string, Total>();
  for (const draft of drafts) {
    for (const entry of draft.unsavedEntries) {
      const { type, product = '', feature = '' } = entry;
      // A refund counts on its charge's day, so that a day's usage is net and never below 0.
      const dated = (type === 'refund' && draft.entry(entry.relatedSequence ?? 0)) || entry;
      const day = Math.floor(dated.createdAtMs / DAY_MS);
      const name = `${day}\0${type}\0${product}\0${feature}`;
      let total = totals.get(name);
      if (!total) {
        total = { day, type, product, feature, amountMicros: 0n, entryCount: 0 };
        totals.set(name, total);
      }
      total.amountMicros += entry.amountMicros;
      total.entryCount += 1;
    }
  }
  return [...totals.values()];
}

/** Folds a bounded number of appended changes into the totals, and says whether more may wait. */
export const FOLD_TOTALS = `
  WITH taken AS (
    DELETE FROM total_changes WHERE ctid = ANY(ARRAY(SELECT ctid FROM total_changes LIMIT 20000))
    RETURNING *
  ), folded AS (
    INSERT INTO folded_totals AS total
    SELECT day, type, product, feature, sum(amount_micros), sum(entry_count) FROM taken
    GROUP BY day, type, product, feature
    ON CONFLICT (day, type, product, feature) DO UPDATE
    SET amount_micros = total.amount_micros + excluded.amount_micros,
        entry_count = total.entry_count + excluded.entry_count
  )
  SELECT count(*) = 20000 AS more FROM taken`;
