import type { Database } from '../../database/database';
import { firstSequenceAt } from '../store/time-range';
import type { EntryType } from '../wallet';
import { type Entry, ENTRY_COLUMNS, type EntryRow, readEntry } from './entries';

export interface HistoryFilter {
  readonly limit: number;
  readonly types?: readonly EntryType[];
  readonly feature?: string;
  readonly member?: string;
  /** This time is included, and the end is not. */
  readonly startMs?: number;
  readonly endMs?: number;
}

// The planner sees the values, and drops each condition whose filter is null.
const FILTERS = `
  ($5::text IS NULL OR feature = $5) AND ($6::text IS NULL OR member = $6)
  AND ($7::timestamptz IS NULL OR sequence >= ${firstSequenceAt('$1', '$7')})
  AND ($8::timestamptz IS NULL OR sequence < ${firstSequenceAt('$1', '$8')})`;

const newest = (condition: string) => `
  SELECT ${ENTRY_COLUMNS} FROM entries
  WHERE user_id = $1 AND sequence < $2 AND ${condition} AND ${FILTERS}
  ORDER BY sequence DESC LIMIT $3`;

const WITH_CHARGES = newest('($4::text[] IS NULL OR type = ANY($4))');

// The other types have an index, so that a top-up is found without reading every charge since.
const WITHOUT_CHARGES = `
  SELECT entry.* FROM unnest($4::text[]) AS wanted (name),
    LATERAL (${newest(`type = wanted.name AND type <> 'deduct'`)}) entry
  ORDER BY sequence DESC LIMIT $3`;

export async function readHistory(
  database: Database,
  from: { userId: string; reference: string; beforeSequence?: number },
  { limit, types, feature, member, startMs, endMs }: HistoryFilter,
): Promise<Entry[]> {
  const rows = await database.queryOf<EntryRow>(
    from.userId,
    !types || types.includes('deduct') ? WITH_CHARGES : WITHOUT_CHARGES,
    [
      from.userId,
      from.beforeSequence ?? Number.MAX_SAFE_INTEGER,
      limit,
      types && [...new Set(types)],
      feature,
      member,
      ...[startMs, endMs].map((timeMs) => (timeMs === undefined ? null : new Date(timeMs))),
    ],
  );
  return rows.map((row) => readEntry(row, from.reference));
}
