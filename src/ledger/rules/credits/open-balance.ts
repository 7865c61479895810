import { post, refusal, type Rule, type WalletCommand } from '../rule';
import { type Credits, giveCredits } from './grant';

/** A balance brought from an earlier system. A wallet gets one, ever, so it takes no key. */
export interface OpenBalance extends WalletCommand<'openBalance'>, Credits {
  readonly idempotencyKey?: never;
  /** The user paid for these credits, so reports count them as paid. */
  readonly isPaid?: boolean;
}

export const openBalance: Rule<OpenBalance> = {
  // An opening balance of 0 is still the user's one opening balance, and a grant cannot be 0.
  decide: (wallet, command, nowMs) =>
    command.amountMicros === 0n
      ? post({ type: 'adjustment', amountMicros: 0n, reason: command.reason })
      : giveCredits(wallet, command, nowMs, command.isPaid),

  fixedKey: '',
  meaning: ({ amountMicros, expiresAtMs, isPaid }) =>
    isPaid ? [amountMicros, expiresAtMs, 'paid'] : [amountMicros, expiresAtMs],
  mismatch: () => refusal('already_imported'),
};
