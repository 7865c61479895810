import { appendFileSync, createReadStream } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { temporaryFolder } from '../../support';

const RECORDS_PER_LINE = 2000;

/** What a caller was told about one write. */
export interface Told {
  user_id: string;
  /**
   * An entry type, `extension`, `suspension`, `void` or `erasure`; `payment` for what a Stripe payment
   * is worth in the end; `cap`, `allowance` or `threshold` for what one was set to; `bulk refund` for
   * a charge that a job owes back; `event` for one that was read from the feed.
   */
  type: string;
  key: string;
  accepted?: boolean;
  /** An attempt ended without an answer, so it may have been carried out. */
  was_in_doubt?: boolean;
  /** The transaction's or hold's id, without its prefix. */
  id?: string;
  amount_micros?: number;
  balance_after_micros?: number;
  /** What a void said that it took. */
  taken_micros?: number;
}

export type Journal = ReturnType<typeof createJournal>;

/** Kept in a file: outside the database under test, and outside memory. */
export function createJournal() {
  const path = join(temporaryFolder(), 'journal.jsonl');
  const unwritten: Told[] = [];
  const flush = () => appendFileSync(path, `${JSON.stringify(unwritten.splice(0))}\n`);

  return {
    record(told: Told) {
      if (unwritten.push(told) >= RECORDS_PER_LINE) flush();
    },

    /** Copies it into a temporary table, `told`, of a database session. */
    async loadInto(session) {
      flush();
      await session.query(`
        CREATE TEMPORARY TABLE told (
          user_id text COLLATE "C", type text COLLATE "C", key text COLLATE "C", accepted boolean,
          was_in_doubt boolean, id text COLLATE "C", amount_micros bigint,
          balance_after_micros bigint, taken_micros bigint)`);
      const insert = 'INSERT INTO told SELECT * FROM json_populate_recordset(NULL::told, $1)';
      for await (const line of createInterface(createReadStream(path))) {
        await session.query(insert, [line]);
      }
    },
  };
}
