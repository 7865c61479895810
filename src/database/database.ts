import {
  type DatabaseLocation,
  type DatabaseSettings,
  DEFAULT_CONNECTIONS,
} from '../config/subjects/database.settings';
import { routedTo } from './cluster/routing';
import { ONLY_SHARD, type Shard } from './cluster/shard-map';
import { Topology } from './cluster/topology';
import { ConnectionPool } from './connection/connection-pool';
import { Server } from './connection/server';
import { UnavailableError } from './failures';
import { DATA_FORMAT, refuseToWriteOver } from './schema/data-format';
import { requireLedger } from './schema/find-ledger';
import { standingSettings } from './schema/standing-settings';
import type { Session, Statement } from './session';

type Work<Result> = (session: Session) => Promise<Result>;

/** The share of the connections that is kept for charges: 8 of the usual 18. */
const URGENT_SHARE = 4 / 9;
const WEEK_MS = 7 * 86_400_000;

/**
 * PostgreSQL, with a time limit on everything: each call ends in its result, in the work's own
 * error, or in `UnavailableError` or `OverloadedError`.
 */
export class Database {
  private constructor(
    private readonly urgentPool: ConnectionPool,
    private readonly generalPool: ConnectionPool,
    private readonly topology: Topology,
    readonly timeoutMs: number,
  ) {}

  /** Throws unless the database has a ledger that this release can work on. */
  static async open(settings: DatabaseSettings): Promise<Database> {
    const { databaseConnections = DEFAULT_CONNECTIONS, ledgerTimeoutMs } = settings;
    const urgentCount = Math.round(databaseConnections * URGENT_SHARE);
    const { openPool, topology } = await poolOpener(settings, ledgerTimeoutMs);
    return new Database(
      await openPool(urgentCount),
      await openPool(databaseConnections - urgentCount),
      topology,
      ledgerTimeoutMs,
    );
  }

  /** For a command that reads everything: one snapshot on one connection, for as long as it takes. */
  static async readSnapshot<Result>(location: DatabaseLocation, work: Work<Result>) {
    const pool = await (await poolOpener(location, 10_000)).openPool(1);
    try {
      return await pool.lend(WEEK_MS, async (session) => {
        await session.begin({ snapshot: true });
        return work(session);
      });
    } finally {
      await pool.close();
    }
  }

  shardOf(userId: string): Shard {
    return this.topology.shards?.shardOf(userId) ?? ONLY_SHARD;
  }

  /** For what a charge waits on. It has its own connections, which no report can use up. */
  urgently<Result>(work: Work<Result>): Promise<Result> {
    return this.urgentPool.lend(this.timeoutMs, work);
  }

  /** Runs `work` on one connection, outside a transaction. */
  use<Result>(work: Work<Result>, timeoutMs = this.timeoutMs): Promise<Result> {
    return this.generalPool.lend(timeoutMs, work);
  }

  query<Row extends object>(sql: string, values?: unknown[]): Promise<Row[]> {
    return this.use((session) => session.query<Row>(sql, values));
  }

  /** A read of one user's rows. A cluster answers it from that user's shard alone. */
  queryOf<Row extends object>(userId: string, sql: string, values?: unknown[]): Promise<Row[]> {
    return this.use((session) =>
      routedTo(session, session.shards, [userId]).query<Row>(sql, values),
    );
  }

  /** For a frequent read that finds its rows by key: one round trip, and no planning. */
  readByKey<Row extends object>(statement: Statement, values: unknown[]): Promise<Row[]> {
    return this.use(async (session) => {
      const [, rows] = await session.pipeline(() => [
        session.begin({ byKeyOnly: true }),
        session.query<Row>(statement, values),
        session.commit(),
      ]);
      return rows;
    });
  }

  /** Commits what `work` did, or none of it. Make no network call inside. */
  transaction<Result>(work: Work<Result>, timeoutMs = this.timeoutMs): Promise<Result> {
    return this.use(async (session) => {
      await session.begin();
      const result = await work(session);
      await session.commit();
      return result;
    }, timeoutMs);
  }

  /** Throws `UnavailableError` unless the database would take a write of this release now. */
  async checkWritable(): Promise<void> {
    const [state] = await this.urgently((session) =>
      session.query<{ read_only: string; data_format: number }>(
        `SELECT current_setting('transaction_read_only') AS read_only, data_format FROM installation`,
      ),
    );
    if (state?.read_only !== 'off')
      throw new UnavailableError(new Error('The database is read-only'));
    refuseToWriteOver(state.data_format);
  }

  async close(): Promise<void> {
    await Promise.all([this.urgentPool.close(), this.generalPool.close()]);
  }
}

async function poolOpener(location: DatabaseLocation, connectTimeoutMs: number) {
  const server = new Server(location.databaseUrl);
  const options = await server.visit(async ({ client }) => {
    const schema = await requireLedger(client, location.databaseSchema);
    const topology = new Topology(schema);
    await topology.refresh(client);
    return { connectTimeoutMs, standingSettings: standingSettings(schema, DATA_FORMAT), topology };
  });
  const openPool = (size: number) => ConnectionPool.open(server, { ...options, size });
  return { openPool, topology: options.topology };
}
