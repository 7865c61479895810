import type { Decimal } from '../common/amounts';
import type { Price, Usage } from '../common/prices';
import type { Allowance, Cap, CapTotal, Terms } from './terms';

export const ENTRY_TYPES = [
  'deduct',
  'topup',
  'topup_reversal',
  'topup_reinstatement',
  'adjustment',
  'grant',
  'expiry',
  'hold',
  'hold_release',
  'refund',
] as const;
export type EntryType = (typeof ENTRY_TYPES)[number];

export const HOLD_STATUSES = ['open', 'captured', 'released', 'expired'] as const;
export type HoldStatus = (typeof HOLD_STATUSES)[number];

/** Credits of one expiring grant: what is left of it, or the part that an entry moved. */
export interface Share {
  readonly grantSequence: number;
  readonly expiresAtMs: number;
  readonly micros: bigint;
}

/** What credits are spent on, and by whom. */
export interface Purpose {
  readonly feature?: string;
  readonly product?: string;
  readonly member?: string;
}

export interface Spending extends Purpose {
  /** A refund's charge, an expiry's grant, or the hold that is extended or settled. */
  readonly relatedSequence?: number;
}

/** What a caller says about a charge. It is kept, and decides nothing. */
export interface Remarks {
  readonly description?: string;
  readonly metadata?: Readonly<Record<string, string>>;
}

/** All that is needed to answer a command again. */
export interface Receipt {
  readonly sequence: number;
  readonly amountMicros: bigint;
  readonly balanceAfterMicros: bigint;
  /** What the rule asked to have kept for its answer. */
  readonly memo?: Readonly<Record<string, number>>;
}

export interface UsedKey extends Receipt {
  readonly requestDigest: string;
}

export interface Hold extends Purpose, Remarks {
  readonly sequence: number;
  readonly status: HoldStatus;
  readonly feature: string;
  readonly count: Decimal;
  readonly usage?: Usage;
  /** As it was when the hold was made. */
  readonly price: Price;
  readonly heldMicros: bigint;
  readonly shares: readonly Share[];
  readonly createdAtMs: number;
  readonly expiresAtMs: number;
  readonly capturedCount?: Decimal;
  /** The first answer to its capture or release. */
  readonly settlement?: Receipt;
}

/** An entry that a command refers to, as far as rules need to know it. */
export interface PastEntry extends Spending {
  readonly sequence: number;
  readonly tag?: number;
  readonly type: EntryType;
  readonly amountMicros: bigint;
  /** The part of the amount that is paid credits. */
  readonly paidMicros?: bigint;
  readonly shares?: readonly Share[];
  readonly usage?: Usage;
  readonly unpaidMicros?: bigint;
  readonly stripeSessionId?: string;
  readonly createdAtMs: number;
}

/** Expiring credits that went to fill debt, just after the entry with this sequence. */
export interface DebtFill {
  readonly sequence: number;
  readonly shares: readonly Share[];
}

/** A hold or an entry, by its id or by its sequence. */
export type Pointer = string | number | undefined;

/** A locked wallet as rules see it. Of its past it knows only what the rules at hand asked for. */
export interface Wallet {
  /** False for a user whom the ledger has never seen. */
  readonly exists: boolean;
  /** What can be spent. */
  readonly balanceMicros: bigint;
  readonly heldMicros: bigint;
  /** The part of the balance that lies in live grants. */
  readonly expiringMicros: bigint;
  readonly suspended: boolean;
  /** The sequence that the next entry gets, and so a new hold or grant. */
  readonly nextSequence: number;
  readonly terms: Terms;

  /** The grants that spending this much draws on. The rest of it is credits that never expire. */
  soonestToExpire(micros: bigint): readonly Share[];
  /** What is left of a grant, if anything. */
  grant(sequence: number): Share | undefined;
  /** Whether `grant.expiring` is still to be sent for it. */
  hasNotice(grantSequence: number): boolean;
  hold(pointer: Pointer): Hold | undefined;
  entry(pointer: Pointer): PastEntry | undefined;
  refundedMicros(chargeSequence: number): bigint;
  key(keyDigest: string): UsedKey | undefined;
  /** The reversals and reinstatements of a payment, oldest first. */
  correctionsOf(stripeSessionId: string): readonly PastEntry[];
  /** Newest first. */
  debtFillsSince(sequence: number): readonly DebtFill[];
  cap(name: string): Cap | undefined;
  /** At least those that cover the spending at hand. */
  knownCaps(): readonly Cap[];
  capTotal(name: string, member: string): CapTotal;
  allowances(): readonly Allowance[];
  /** Also for the entries that a rule is about to post. */
  idOf(prefix: 'txn' | 'hold', sequence: number): string;
}
