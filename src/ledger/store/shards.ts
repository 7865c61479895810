import { routedTo } from '../../database/cluster/routing';
import { READ_FORMAT, refuseToWriteOver } from '../../database/schema/data-format';
import type { Session, Statement, Statements } from '../../database/session';

// What a Citus cluster adds to a round. On a single server none of this sends anything.

/** Statements about some wallets, all in one shard. */
export interface ShardSession extends Statements {
  readonly isDistributed: boolean;
}

export function inShardOf(session: Session, userIds: readonly string[]): ShardSession {
  const { shards } = session;
  const routed = routedTo(session, shards, userIds);
  return {
    query: (sql, values) => routed.query(sql, values),
    pipeline: (start) => session.pipeline(start),
    isDistributed: shards !== undefined,
  };
}

// A shard that moves leaves its row locks behind, so the move must wait for this transaction.
const PIN_SHARD: Statement = {
  name: 'pin_shard',
  text: `SELECT lock_shard_metadata(5, ARRAY[get_shard_id_for_distribution_column('wallets', $1::text)])`,
};

/** Runs `lock` with what must come just before and after it. All go in the caller's one packet. */
export async function whileShardIsPinned<Result>(
  session: ShardSession,
  userId: string | undefined,
  lock: () => Promise<Result>,
): Promise<Result> {
  if (!session.isDistributed) return lock();
  const [, result, [stored]] = await session.pipeline(() => [
    session.query(PIN_SHARD, [userId]),
    lock(),
    session.query<{ data_format: number }>(READ_FORMAT),
  ]);
  refuseToWriteOver(stored?.data_format ?? 0);
  return result;
}

/**
 * Citus commits a transaction that touched one worker in one phase, apart from the coordinator's
 * own rows. An insert by way of the coordinator, even of nothing, makes it use two.
 */
export async function commitInTwoPhases(session: Session): Promise<void> {
  if (!session.shards) return;
  await session.query(`INSERT INTO debt_fills SELECT unnest('{}'::text[]), 0, '[]'::jsonb`);
}
