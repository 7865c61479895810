import 'reflect-metadata';
import type { Client } from 'pg';
import { DataSource, getMetadataArgsStorage, type QueryRunner } from 'typeorm';
import type { Topology } from '../cluster/topology';
import { isPassingFailure, OverloadedError, serverError, UnavailableError } from '../failures';
import { Session } from '../session';
import { destroy } from './internals';
import type { Connection, Server } from './server';
import type { ServerFacts } from './server-facts';

const MAX_BORROWERS = 2048;

/** The server gives up this much before the caller, so that the connection can be used again. */
const HEAD_START_MS = 100;

export interface PoolOptions {
  readonly size: number;
  readonly connectTimeoutMs: number;
  /** What every statement relies on, each as it follows `SET`. */
  readonly standingSettings: readonly string[];
  readonly topology: Topology;
}

interface Loan {
  readonly deadlineMs: number;
  runner: QueryRunner;
  client?: Client;
}

/** Lends connections, and ends every loan in time: a silent server must not hang a caller. */
export class ConnectionPool {
  private readonly facts = new WeakMap<Client, ServerFacts>();
  private borrowers = 0;
  /** When one connection has gone silent or read-only, those opened before it are suspect too. */
  private suspectUntilMs = 0;

  private constructor(
    private readonly server: Server,
    private readonly dataSource: DataSource,
    private readonly options: PoolOptions,
  ) {}

  static async open(server: Server, options: PoolOptions): Promise<ConnectionPool> {
    const dataSource = new DataSource({
      type: 'postgres',
      entities: getMetadataArgsStorage().tables.map(({ target }) => target),
      installExtensions: false,
      poolSize: options.size,
      connectTimeoutMS: Math.max(options.connectTimeoutMs, 2000),
      // An idle connection that breaks just leaves the pool; a request that needs one reports it.
      poolErrorHandler: () => undefined,
      extra: { Client: server.clientClass(), idleTimeoutMillis: 60_000 },
    });
    return new ConnectionPool(server, await dataSource.initialize(), options);
  }

  /** Runs `work` on a connection. If it throws, an open transaction is rolled back. */
  async lend<Result>(timeoutMs: number, work: (session: Session) => Promise<Result>) {
    if (this.borrowers >= MAX_BORROWERS) throw new OverloadedError();
    const loan: Loan = {
      deadlineMs: performance.now() + timeoutMs - Math.min(HEAD_START_MS, timeoutMs / 10),
      runner: this.dataSource.createQueryRunner(),
    };
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise<never>((_, reject) => {
      timer = setTimeout(() => {
        if (loan.client) this.distrust(loan.client);
        reject(new UnavailableError(new Error(`No answer within ${timeoutMs} ms`)));
      }, timeoutMs);
    });
    try {
      return await Promise.race([this.run(loan, work), timeout]);
    } finally {
      clearTimeout(timer);
    }
  }

  close(): Promise<void> {
    return this.dataSource.destroy();
  }

  private async run<Result>(
    loan: Loan,
    work: (session: Session) => Promise<Result>,
  ): Promise<Result> {
    this.borrowers += 1;
    try {
      const connection = await this.connect(loan).catch((error: unknown) => {
        throw new UnavailableError(error);
      });
      const { standingSettings, topology } = this.options;
      try {
        if (topology.isStale) await topology.refresh(connection.client);
        const { runner, deadlineMs } = loan;
        const session = new Session(
          runner,
          connection,
          standingSettings,
          deadlineMs,
          topology.shards,
        );
        const result = await work(session);
        if (session.owesCommit) await session.commit();
        return result;
      } catch (error) {
        if (serverError(error)?.code === '25006') this.distrust(connection.client);
        const survived = await rollBack(connection.client);
        if (error instanceof UnavailableError) throw error;
        // Citus reports some losses of a worker as internal errors.
        const isWorkerLost = topology.shards && serverError(error)?.code === 'XX000';
        if (!survived || isWorkerLost || isPassingFailure(error)) throw new UnavailableError(error);
        // What Citus says to a statement that was meant for one server, or for other shards.
        const isMisled = serverError(error)?.code === '0A000';
        const hasMoved = isMisled && (await topology.refresh(connection.client).catch(() => true));
        throw hasMoved ? new UnavailableError(error) : error;
      }
    } finally {
      this.borrowers -= 1;
      loan.client = undefined;
      await loan.runner.release();
    }
  }

  private async connect(loan: Loan): Promise<Connection> {
    for (;;) {
      const { movedAtMs } = this.server;
      try {
        const client = (await loan.runner.connect()) as Client;
        if (performance.now() >= loan.deadlineMs) break;
        loan.client = client;
        const facts = this.facts.get(client) ?? (await this.prepare(client));
        if (facts.checkedAtMs >= Math.max(this.suspectUntilMs, movedAtMs)) return { client, facts };
        await this.discard(loan);
      } catch (error) {
        await this.discard(loan);
        await this.server.search();
        if (this.server.movedAtMs === movedAtMs) throw error;
      }
    }
    throw new Error('The connection came too late');
  }

  private async prepare(client: Client): Promise<ServerFacts> {
    const facts = await this.server.examine(client);
    // Behind a pooler they would reach other programs, so there each transaction states them.
    if (facts.isDirect) await client.query(`SET ${this.options.standingSettings.join('; SET ')}`);
    this.facts.set(client, facts);
    return facts;
  }

  private async discard(loan: Loan): Promise<void> {
    if (loan.client) destroy(loan.client);
    loan.client = undefined;
    await loan.runner.release();
    loan.runner = this.dataSource.createQueryRunner();
  }

  private distrust(client: Client): void {
    this.suspectUntilMs = performance.now();
    destroy(client);
  }
}

/** Returns whether the connection is still fit for use. */
async function rollBack(client: Client): Promise<boolean> {
  try {
    await client.query('ROLLBACK');
    return true;
  } catch {
    destroy(client);
    return false;
  }
}
