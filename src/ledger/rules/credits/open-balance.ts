import { post, refusal, type Rule, type WalletCommand } from '../rule';
import { type Credits, giveCredits } from './grant';

/** A balance brought from an earlier system. A wallet gets one, ever, so it takes no key. */
export interface OpenBalance extends WalletCommand<'openBalance'>, Credits {
  readonly idempotencyKey?: never;
}

export const openBalance: Rule<OpenBalance> = {
  // An opening balance of 0 is still the user's one opening balance, and a grant cannot be 0.
  decide: (wallet, command, nowMs) =>
    command.amountMicros === 0n
      ? post({ type: 'adjustment', amountMicros: 0n, reason: command.reason })
      : giveCredits(wallet, command, nowMs),

  fixedKey: '',
  meaning: ({ amountMicros, expiresAtMs }) => [amountMicros, expiresAtMs],
  mismatch: () => refusal('already_imported'),
};
