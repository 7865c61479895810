import type { Schedule } from '../common/periods';

/**
 * What a wallet's row says beyond its money, and so whether there is more to load. It is stored as
 * it stands, and is empty for a plain wallet. Amounts have 15 digits at most, so numbers are exact.
 */
export interface Terms {
  readonly capCount?: number;
  readonly lowBalanceMicros?: number;
  readonly lastEventSequence?: number;
  readonly refill?: Refill;
  /** Grants that staff ended early, each until it would have expired. */
  readonly voidedGrants?: readonly (readonly [grantSequence: number, expiresAtMs: number])[];
  /** The wallet's rows are moving to this id. Until it is gone, it takes no write. */
  readonly erasingAs?: string;
}

/** The ledger's side of automatic top-up: it notes a need, and `payments/` acts on it. */
export interface Refill {
  readonly thresholdMicros: number;
  readonly amountMicros: number;
  /** Something happened that `payments/` has not yet seen. */
  readonly isMarked?: true;
  /** The largest refused amount that one purchase would have covered. */
  readonly refusedMicros?: number;
  readonly wasSuspended?: true;
}

/** `member` for a cap that gives each member that much. */
export const EACH_MEMBER = '*';

export interface Cap extends Schedule {
  readonly name: string;
  /** The product whose key set it, which alone among products may change it. */
  readonly owner?: string;
  readonly limitMicros: bigint;
  readonly product?: string;
  /** Keys and prefixes. */
  readonly features?: readonly string[];
  readonly member?: string;
}

const measureOf = ({ period, timeZone, startsAtMs, product, features, member }: Cap) =>
  JSON.stringify([period, timeZone, startsAtMs, product, features?.toSorted(), member]);

/** Whether two caps count the same entries in the same periods. */
export const countsTheSame = (one: Cap, other: Cap) => measureOf(one) === measureOf(other);

export interface PeriodTotal {
  readonly startMs: number;
  readonly endMs: number;
  readonly spentMicros: bigint;
  /** `cap.reached` has been sent. */
  readonly isReached: boolean;
}

/** What counts against a cap, in each period that an open hold can still belong to. */
export interface CapTotal {
  readonly name: string;
  /** Empty unless the cap is for each member. */
  readonly member: string;
  readonly periods: readonly PeriodTotal[];
}

export const totalKey = (name: string, member: string) => (member ? `${name}\0${member}` : name);

export interface AllowanceTerms extends Schedule {
  readonly name: string;
  readonly amountMicros: bigint;
  readonly rolloverMicros: bigint;
  readonly endsAtMs?: number;
}

export interface Allowance extends AllowanceTerms {
  readonly product?: string;
  /** Kept until it is due, so that setting the name again does not pay the period again. */
  readonly isDeleted: boolean;
  /** The end of the period that is paid, or its start if none is. */
  readonly dueAtMs: number;
  readonly paidMicros: bigint;
  /** The grant that holds the period's credits. */
  readonly grantSequence?: number;
}

/** A cap in its current period. */
export interface CapState extends Cap {
  readonly spentMicros: bigint;
  readonly resetsAtMs: number;
}

/** An allowance, with what its grant still holds. */
export interface AllowanceState extends Allowance {
  readonly leftMicros: bigint;
}
