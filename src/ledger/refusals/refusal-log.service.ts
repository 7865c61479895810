import { Injectable } from '@nestjs/common';
import { Counter } from 'prom-client';
import { BackgroundJob, BackgroundWorker } from '../../common/background-job';
import { Database } from '../../database/database';
import { deleting, type ErasureStep } from '../../database/erasure';
import type { Session } from '../../database/session';
import type { Command } from '../commands';
import type { Refused } from '../outcomes';
import { type NotedRefusal, RefusalBuffer } from './refusal-buffer';

const MAX_ROWS = 100_000;
const OLDEST_KEPT = `(SELECT ledger_now() - interval '7 days')`;
const TURN = 'refusals';

const FIND_OPEN_WALLETS = `
  SELECT user_id FROM wallets WHERE user_id = ANY($1) AND terms ->> 'erasingAs' IS NULL`;

const INSERT = `
  INSERT INTO refusals (user_id, request_id, details)
  SELECT * FROM jsonb_to_recordset($1) AS noted (user_id text, request_id text, details jsonb)`;

const DELETE_SURPLUS = `DELETE FROM refusals WHERE id <= (SELECT max(id) FROM refusals) - ${MAX_ROWS}`;

const dropped = new Counter({
  name: 'wallet_refusals_dropped_total',
  help: 'Refused charges that were left out of the record for support.',
});

export interface StoredRefusal extends NotedRefusal {
  readonly id: string;
  readonly created_at: Date;
}

/** Why charges were refused lately. It is an aid to support: no charge ever waits for it. */
@Injectable()
export class RefusalLog extends BackgroundWorker {
  private readonly buffer = new RefusalBuffer(() => dropped.inc());
  protected readonly jobs = [
    new BackgroundJob('record refusals', 1000, () => this.write()),
    new BackgroundJob('forget refusals', 60_000, () =>
      this.inTurn((session) =>
        session.query(`DELETE FROM refusals WHERE created_at <= ${OLDEST_KEPT}`),
      ),
    ),
  ];

  constructor(private readonly database: Database) {
    super();
  }

  note(command: Command, outcome: Refused): void {
    this.buffer.add(command, outcome);
  }

  /** Newest first. */
  find(by: 'user_id' | 'request_id', id: string, limit: number): Promise<StoredRefusal[]> {
    return this.database.query<StoredRefusal>(
      `SELECT * FROM refusals WHERE ${by} = $1 AND created_at > ${OLDEST_KEPT}
       ORDER BY id DESC LIMIT $2`,
      [id, limit],
    );
  }

  private async write(): Promise<void> {
    const noted = this.buffer.take();
    if (noted.length === 0) return;
    try {
      await this.inTurn(async (session) => {
        // A user may have been erased while these waited.
        const open = await session.query<{ user_id: string }>(FIND_OPEN_WALLETS, [
          noted.map(({ user_id }) => user_id),
        ]);
        const userIds = new Set(open.map(({ user_id }) => user_id));
        const kept = noted.filter(({ user_id }) => userIds.has(user_id));
        await session.query(INSERT, [JSON.stringify(kept)]);
        await session.query(DELETE_SURPLUS);
      });
    } catch (error) {
      dropped.inc(noted.length);
      throw error;
    }
  }

  private inTurn(work: (session: Session) => Promise<unknown>): Promise<unknown> {
    return this.database.transaction(async (session) => {
      await session.takeTurn(TURN);
      return work(session);
    });
  }
}

/** The turn waits for a write that found the wallet still open. */
export const eraseRefusals: ErasureStep = async (session, erasure) => {
  await session.takeTurn(TURN);
  return deleting('refusals', 'id')(session, erasure);
};
