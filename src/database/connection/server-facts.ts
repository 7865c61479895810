import type { Client } from 'pg';
import { greetedProcessId } from './internals';

/** What a connection has told us about the server behind it. */
export interface ServerFacts {
  readonly checkedAtMs: number;
  /** False behind a pooler, where the next transaction may run on another server connection. */
  readonly isDirect: boolean;
  readonly majorVersion: number;
  readonly encoding: string;
  readonly isStandby: boolean;
  readonly isReadOnly: boolean;
  readonly waitsForStandbyApply: boolean;
}

type FactsRow = Omit<ServerFacts, 'checkedAtMs' | 'isDirect'> & { processId: number };

export async function askServer(client: Client): Promise<ServerFacts> {
  const { rows } = await client.query<FactsRow>(`
    SELECT pg_backend_pid() AS "processId", pg_is_in_recovery() AS "isStandby",
           current_setting('server_version_num')::int / 10000 AS "majorVersion",
           current_setting('server_encoding') AS encoding,
           current_setting('transaction_read_only') = 'on' AS "isReadOnly",
           current_setting('synchronous_commit') = 'remote_apply' AS "waitsForStandbyApply"`);
  const { processId, ...facts } = rows[0] as FactsRow;
  return {
    ...facts,
    checkedAtMs: performance.now(),
    isDirect: processId === greetedProcessId(client),
  };
}
