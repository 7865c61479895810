import { DamagedWalletError, diagnose } from '../damage';

/** SQL for whether a stored time is one that the ledger could have written. */
export const isRealTime = (time: string) =>
  `(${time} >= '1970-01-01Z' AND ${time} < '10000-01-01Z')`;

/** Logs and counts a wallet whose rows a query could not read, as the engine does for a command. */
export function noteUnreadable(userId: string): void {
  diagnose(new DamagedWalletError(userId, new Error('A row cannot be read')), [userId]);
}
