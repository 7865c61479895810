import { LRUCache } from 'lru-cache';
import { Gauge } from 'prom-client';
import { logger, withoutEmailAddresses } from '../common/logger';
import { isContention, serverError } from '../database/failures';

/** A wallet's rows contradict each other. Its commands fail, and no other wallet's do. */
export class DamagedWalletError extends Error {
  constructor(
    readonly userId: string,
    cause?: unknown,
  ) {
    super("A wallet's rows are damaged; `universal-wallet verify` says how", { cause });
  }
}

/** Background work passes over these, and tries each again once it is forgotten here. */
const damaged = new LRUCache<string, true>({ max: 10_000, ttl: 60_000 });

new Gauge({
  name: 'wallet_ledger_damaged_wallets',
  help: 'Wallets that this instance found damaged in the last minute. The log names them.',
  collect() {
    this.set(knownDamagedWallets().length);
  },
});

export const knownDamagedWallets = (): string[] => [...damaged.keys()];

/** Names and counts the wallet, if the failure of work on these wallets shows that one is damaged. */
export function diagnose(error: unknown, userIds: readonly string[]): unknown {
  if (isContention(error)) return error;
  const [userId] = userIds;
  // No rule asks for what a constraint refuses, unless the rows that it was shown were wrong.
  const isBroken = /^2[23]/.test(serverError(error)?.code ?? '') && new Set(userIds).size === 1;
  const found = isBroken && userId !== undefined ? new DamagedWalletError(userId, error) : error;
  if (found instanceof DamagedWalletError && !damaged.has(found.userId)) {
    damaged.set(found.userId, true);
    logger.error({ user_id: withoutEmailAddresses(found.userId), error: found }, 'damaged wallet');
  }
  return found;
}

/** Runs work on one wallet's stored rows, and blames them if it throws. */
export function withRowsOf<Result>(userId: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof DamagedWalletError ? error : new DamagedWalletError(userId, error);
  }
}
