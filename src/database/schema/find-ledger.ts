import { type Client, escapeIdentifier } from 'pg';
import { migrations } from '../../../migrations';
import { refuseNewerFormat } from './data-format';

interface Ledger {
  schema: string;
  is_usable: boolean;
}

// The catalogue shows every schema, whatever this role's search path and privileges are.
const LEDGERS = `
  SELECT nspname AS schema,
         bool_and(has_schema_privilege(n.oid, 'USAGE') AND has_table_privilege(c.oid, 'SELECT')) AS is_usable
  FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
  WHERE relkind IN ('r', 'p') AND relname IN ('wallets', 'entries', 'idempotency_keys', 'total_changes')
  GROUP BY nspname HAVING count(*) = 4 ORDER BY nspname`;

/**
 * The schema that has the ledger, or undefined if one may be made. It throws where a new ledger
 * would be a second one, unless `allowsAnother`.
 */
export async function findLedger(client: Client, named?: string, allowsAnother = false) {
  const { rows: all } = await client.query<Ledger>(LEDGERS);
  const meant = all.filter(({ schema }) => named === undefined || schema === named);
  const usable = meant.filter(({ is_usable }) => is_usable);
  const list = (ledgers: Ledger[]) => ledgers.map(({ schema }) => `"${schema}"`).join(' and ');

  if (usable.length > 1) {
    throw new Error(
      `It has ledgers in the schemas ${list(usable)}. Name one in WALLET_DATABASE_SCHEMA`,
    );
  }
  if (usable[0]) return usable[0].schema;
  if (meant.length > 0) {
    throw new Error(
      `This role may not read the ledger in the schema ${list(meant)}. ` +
        'Make it a member of the role that owns the tables',
    );
  }
  if (all.length > 0 && !allowsAnother) {
    throw new Error(
      `Its ledger is in the schema ${list(all)}, and WALLET_DATABASE_SCHEMA names "${named}". ` +
        'Correct that, or make a separate, empty ledger with: universal-wallet add-ledger',
    );
  }
  return undefined;
}

/** The schema of a ledger that this release can work on as it is. */
export async function requireLedger(client: Client, named?: string): Promise<string> {
  const schema = await findLedger(client, named);
  if (!schema)
    throw new Error('It has no ledger. Check DATABASE_URL, or run: universal-wallet migrate');
  if ((await readHistory(client, schema)).pending.length > 0) {
    throw new Error('It is from an older release. First run: universal-wallet migrate');
  }
  return schema;
}

/** Compares the database's migrations with this release's. Throws if it may not run there. */
export async function readHistory(client: Client, schema: string) {
  const inSchema = escapeIdentifier(schema);
  // By way of JSON, because a ledger of release 1.0.0 has no such column.
  const { rows } = await client.query<{ applied: string[]; data_format: number | null }>(`
    SELECT array(SELECT name::text FROM ${inSchema}.migrations) AS applied,
           (SELECT to_jsonb(i) -> 'data_format' FROM ${inSchema}.installation i) AS data_format`);
  const applied = rows[0]?.applied ?? [];
  refuseNewerFormat(rows[0]?.data_format ?? 1);
  return {
    pending: migrations.filter(({ name }) => !applied.includes(name)),
    isAhead: applied.some((name) => !migrations.some((known) => known.name === name)),
  };
}
