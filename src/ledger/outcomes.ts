import type { ErrorCode } from '../http/error-catalogue';

export interface Refusal {
  /** For programs and metrics. Several reasons can share one code. */
  readonly reason: string;
  readonly code: ErrorCode;
  /** In place of the code's usual message. */
  readonly message?: string;
  readonly param?: string;
  /** What the wallet would have had to pay. */
  readonly requiredMicros?: bigint;
  /** Further fields of the answer. */
  readonly fields?: Readonly<Record<string, unknown>>;
}

interface Found {
  /** The wallet as it was when the command's turn came, also for a replay. */
  readonly found: {
    readonly exists: boolean;
    readonly balanceMicros: bigint;
    readonly suspended: boolean;
  };
}

export interface Accepted<Answer = unknown> extends Found {
  readonly accepted: true;
  /** True if this is the answer to an earlier copy of the command, and nothing moved now. */
  readonly replayed: boolean;
  /** The command's main entry. Empty if it has none. */
  readonly transactionId: string;
  /** That entry's amount: below 0 for a charge or a hold. */
  readonly amountMicros: bigint;
  readonly balanceAfterMicros: bigint;
  /** What only this kind of write tells. */
  readonly answer: Answer;
}

export interface Refused extends Found {
  readonly accepted: false;
  readonly refusal: Refusal;
}

/** A refusal is an outcome too: it moves no credits, and does not use up its key. */
export type Outcome<Answer = unknown> = Accepted<Answer> | Refused;
