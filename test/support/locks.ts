import type { Database } from './database';

/** Locks wallets as another instance, or someone in psql, would. The result frees them. */
export async function lockWallets(database: Database, wallets: { id: string }[]) {
  const session = await database.connect();
  await session.query('BEGIN');
  // One at a time, since a cluster locks only within a shard.
  for (const { id } of wallets) {
    await session.query('SELECT 1 FROM wallets WHERE user_id = $1 FOR UPDATE', [id]);
  }
  return () => session.query('ROLLBACK');
}
