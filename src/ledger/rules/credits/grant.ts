import type { Wallet } from '../../wallet';
import { withinLimit } from '../checks';
import { badField, type Decision, post, refuse, type Rule, type WalletCommand } from '../rule';

export interface Credits {
  readonly amountMicros: bigint;
  readonly reason: string;
  readonly expiresAtMs?: number;
}

export interface Grant extends WalletCommand<'grant'>, Credits {}

export function giveCredits(
  wallet: Wallet,
  { amountMicros, expiresAtMs, reason, origin }: Credits & WalletCommand,
  nowMs: number,
  isPaid?: boolean,
): Decision {
  if (expiresAtMs !== undefined && expiresAtMs <= nowMs) {
    return refuse(badField('expiry_in_past', 'expires_at', 'must be in the future'));
  }
  const grantSequence = wallet.nextSequence;
  const shares =
    expiresAtMs === undefined ? [] : [{ grantSequence, expiresAtMs, micros: amountMicros }];
  return withinLimit(wallet, {
    ...post({ type: 'grant', amountMicros, shares, product: origin.product, reason, isPaid }),
    notice: expiresAtMs === undefined ? undefined : { grantSequence, expiresAtMs },
  });
}

export const grant: Rule<Grant> = {
  decide: giveCredits,
  meaning: ({ amountMicros, expiresAtMs, reason }) => [amountMicros, expiresAtMs, reason],
};
