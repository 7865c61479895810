import type { Connection } from '../connection/server';

/** As they follow `SET`: they lift the limits that a host puts on a role. */
export function noTimeLimits({ facts }: Connection): string[] {
  const limits = ['statement_timeout', 'lock_timeout', 'idle_in_transaction_session_timeout'];
  if (facts.majorVersion >= 17) limits.push('transaction_timeout');
  return limits.map((limit) => `${limit} = 0`);
}

/** A transaction with no time limit but those that `work` sets. */
export async function inLongTransaction<Result>(
  connection: Connection,
  work: () => Promise<Result>,
) {
  const { client } = connection;
  await client.query(
    `BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL ${noTimeLimits(connection).join('; SET LOCAL ')}`,
  );
  try {
    const result = await work();
    await client.query('COMMIT');
    return result;
  } catch (error) {
    await client.query('ROLLBACK').catch(() => undefined);
    throw error;
  }
}
