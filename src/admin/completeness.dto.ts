const MAX_NAMED = 100;

/** Part of each answer that covers many wallets, where one that is damaged must not stop the rest. */
export class Completeness {
  /** Whether a wallet's rows are damaged, so that this answer passed over it. */
  incomplete!: boolean;

  /** Up to 100 such wallets. `universal-wallet verify` says what is wrong with each. */
  damaged_user_ids!: string[];
}

export function toCompleteness(damagedUserIds: readonly string[]): Completeness {
  return {
    incomplete: damagedUserIds.length > 0,
    damaged_user_ids: damagedUserIds.slice(0, MAX_NAMED),
  };
}
