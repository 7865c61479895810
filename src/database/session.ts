import type { EntityManager, QueryRunner } from 'typeorm';
import { inOnePacket, tellOfTransaction } from './connection/internals';
import type { Connection } from './connection/server';
import { UnknownOutcomeError } from './failures';

/** SQL that runs often enough to be worth planning once for each connection. */
export interface Statement {
  readonly name: string;
  readonly text: string;
}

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
      const steps = this.pipeline(() => [
        this.begin(),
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
      this.firstFailure ??= error;
      throw error;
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
    const settings = [
      ...(isDirect ? [] : this.standingSettings),
      `lock_timeout = ${lockTimeoutMs}`,
      `statement_timeout = ${leftMs}`,
      `idle_in_transaction_session_timeout = ${IDLE_IN_TRANSACTION_MS}`,
      majorVersion >= 17 && `transaction_timeout = ${leftMs + 1000}`,
      !waitsForStandbyApply && 'synchronous_commit = on',
      // A plan made while a table was small must not go on scanning it as it grows.
      this.keepsPlans && 'enable_seqscan = off',
      this.keepsPlans && 'plan_cache_mode = force_generic_plan',
    ].filter(Boolean);
    const isolation = snapshot ? 'REPEATABLE READ READ ONLY' : 'READ COMMITTED';
    this.enter('asked for');
    await this.connection.client.query(
      `BEGIN ISOLATION LEVEL ${isolation}; SET LOCAL ${settings.join('; SET LOCAL ')}`,
    );
  }

  async commit(): Promise<void> {
    this.enter(undefined);
    const { command } = await this.connection.client.query('COMMIT').catch((error: unknown) => {
      throw new UnknownOutcomeError(error);
    });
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
