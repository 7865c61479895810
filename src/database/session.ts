import type { EntityManager, QueryRunner } from 'typeorm';
import type { ShardMap } from './cluster/shard-map';
import { inOnePacket, tellOfTransaction } from './connection/internals';
import type { Connection } from './connection/server';
import { serverError, UnknownOutcomeError } from './failures';

/** SQL that runs often enough to be worth planning once for each connection. */
export interface Statement {
  readonly name: string;
  readonly text: string;
}

/** What running statements takes, apart from beginning and ending a transaction. */
export type Statements = Pick<Session, 'query' | 'pipeline'>;

interface TransactionOptions {
  /** By default a lock is awaited for as long as the loan lasts. */
  readonly lockTimeoutMs?: number;
  /** Promises that every statement finds its rows by key, so that one plan fits all values. */
  readonly byKeyOnly?: boolean;
  /** Every statement sees the same moment, and none may write. */
  readonly snapshot?: boolean;
}

/** Longer than any pause of a healthy instance; after it, a frozen one loses its locks. */
const IDLE_IN_TRANSACTION_MS = 5000;

export const WRITES = /\b(INSERT|UPDATE|DELETE)\b/;

const KEPT_PLANS = ['enable_seqscan = off', 'plan_cache_mode = force_generic_plan'];

/** With one connection to each worker, a statement sees all of that worker at one moment. */
const ON_COORDINATOR = ['citus.max_adaptive_executor_pool_size = 1'];

/**
 * One connection, lent for one piece of work. Every statement runs in a transaction, because only
 * there do settings hold behind a pooler. Among them is the time that is left, after which the
 * server cancels the statement: closing the connection would leave it waiting.
 */
export class Session {
  private transaction?: 'asked for' | 'implied';
  private keepsPlans = false;
  private firstFailure?: unknown;

  constructor(
    private readonly runner: QueryRunner,
    private readonly connection: Connection,
    private readonly standingSettings: readonly string[],
    private readonly deadlineMs: number,
    /** Absent on a single server. */
    readonly shards?: ShardMap,
  ) {}

  /** TypeORM's entity methods, on this connection. Outside a transaction, this begins one. */
  get manager(): EntityManager {
    if (!this.transaction) {
      // If it fails, so does the statement that follows it.
      this.begin().catch(() => undefined);
      this.transaction = 'implied';
    }
    return this.runner.manager;
  }

  /** Whether `manager` began a transaction, which the lender has to end. */
  get owesCommit(): boolean {
    return this.transaction === 'implied';
  }

  /** The rows of one statement. `bigint` and `numeric` columns come as strings. */
  async query<Row extends object>(sql: string | Statement, values?: unknown[]): Promise<Row[]> {
    if (!this.transaction) {
      // Citus may answer one read with several, and those must see the same moment.
      const snapshot = this.shards && !WRITES.test(typeof sql === 'string' ? sql : sql.text);
      const steps = this.pipeline(() => [
        this.begin({ snapshot }),
        this.query<Row>(sql, values),
        this.commit(),
      ]);
      return (await steps)[1];
    }
    const text = typeof sql === 'string' ? sql : sql.text;
    const name = typeof sql !== 'string' && this.keepsPlans ? sql.name : undefined;
    try {
      return (await this.connection.client.query<Row>({ name, text, values })).rows;
    } catch (error) {
      // The statements behind one that failed say only that, so each reports the first cause.
      this.firstFailure ??= error;
      throw serverError(error)?.code === '25P02' ? this.firstFailure : error;
    }
  }

  /** Sends the statements that `start` begins in one packet. They run in order, as if awaited. */
  pipeline<Steps extends readonly unknown[] | []>(start: () => Steps) {
    return Promise.all(inOnePacket(this.connection.client, start));
  }

  /** Begins a transaction that states all it relies on, whatever the server's defaults are. */
  async begin({ lockTimeoutMs = 0, byKeyOnly, snapshot }: TransactionOptions = {}): Promise<void> {
    const { isDirect, majorVersion, waitsForStandbyApply } = this.connection.facts;
    const leftMs = Math.max(1, Math.floor(this.deadlineMs - performance.now()));
    this.keepsPlans = Boolean(byKeyOnly) && isDirect;
    const shared = [
      `lock_timeout = ${lockTimeoutMs}`,
      `idle_in_transaction_session_timeout = ${IDLE_IN_TRANSACTION_MS}`,
      !waitsForStandbyApply && 'synchronous_commit = on',
    ].filter((setting) => setting !== false);
    const settings = [
      ...(isDirect ? [] : this.standingSettings),
      `statement_timeout = ${leftMs}`,
      majorVersion >= 17 && `transaction_timeout = ${leftMs + 1000}`,
      ...(this.shards ? ON_COORDINATOR : shared),
      // A plan made while a table was small must not go on scanning it as it grows.
      ...(this.keepsPlans && !this.shards ? KEPT_PLANS : []),
    ].filter(Boolean);
    const isolation = snapshot ? 'REPEATABLE READ READ ONLY' : 'READ COMMITTED';
    const begin = `BEGIN ISOLATION LEVEL ${isolation}; SET LOCAL ${settings.join('; SET LOCAL ')}`;
    const { client } = this.connection;
    this.enter('asked for');
    if (!this.shards) return void (await client.query(begin));

    // Citus passes the whole message of each SET on to the workers, so each has its own.
    const passedOn = [`citus.propagate_set_commands = 'local'`, ...shared, 'jit = off'];
    await this.pipeline(() => [
      client.query(begin),
      ...passedOn.map((setting) => client.query(`SET LOCAL ${setting}`)),
    ]);
  }

  async commit(): Promise<void> {
    this.enter(undefined);
    const { client } = this.connection;
    // Citus reports a worker that it lost during a commit with a warning, and then success.
    let warning: unknown;
    const hear = (notice: { code?: string }) => {
      if (!notice.code?.startsWith('00')) warning ??= notice;
    };
    if (this.shards) client.on('notice', hear);
    const { command } = await client
      .query('COMMIT')
      .catch((error: unknown) => {
        throw new UnknownOutcomeError(error);
      })
      .finally(() => client.off('notice', hear));
    if (warning && command === 'COMMIT') throw new UnknownOutcomeError(warning);
    const cause = this.firstFailure;
    this.firstFailure = undefined;
    // After a failed statement PostgreSQL answers COMMIT with a rollback, and no error.
    if (command === 'COMMIT') return;
    throw cause instanceof Error ? cause : new Error('The transaction was rolled back');
  }

  async rollback(): Promise<void> {
    this.enter(undefined);
    await this.connection.client.query('ROLLBACK');
    this.firstFailure = undefined;
  }

  /** Takes turns with every other transaction that names the same thing, until this one ends. */
  async takeTurn(name: string): Promise<void> {
    await this.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [name]);
  }

  private enter(transaction: Session['transaction']): void {
    this.transaction = transaction;
    tellOfTransaction(this.runner, transaction !== undefined);
  }
}
