declare global {
  /** Merges with the runtime's own, and lets a project that has no types for it compile. */
  interface AbortSignal {
    readonly aborted: boolean;
  }
}

/** A number, or a decimal string such as `'2.5'`. */
export type Amount = number | string;

/** A date, or an RFC 3339 time with an offset. */
export type Time = Date | string;

/** How much of each part of a rate the work used, such as `{ input: 1200, output: 300 }`. */
export type Usage = Readonly<Record<string, Amount>>;

export interface UserRequest {
  userId: string;
}

export interface WriteRequest extends UserRequest {
  /** Names this write, so that repeating it moves nothing twice. Made for you if absent or empty. */
  idempotencyKey?: string | null | undefined;
}

/** Why a call failed. Plain data that is safe to log: it never holds the service key. */
export interface WalletError {
  /** The wallet's own type, or `invalid_request`, `configuration_error` or `connection_error`. */
  type: string;
  /** The wallet's own code, or `not_configured`, `timeout`, `connection_failed`, and so on. */
  code: string;
  message: string;
  /** Finds the request in the wallet's logs; `null` if the wallet did not answer. */
  requestId: string | null;
  /** Whether the same request may succeed later. If not, somebody has to mend something first. */
  retryable?: boolean;
  /** The HTTP status, if there was one. */
  status?: number;
  /** The field at fault. */
  param?: string;
  retryAfterMs?: number;
  /** A failed write may still have been made: repeating it with this key settles which. */
  idempotencyKey?: string;
}

/** The wallet's answer, or the call's fail-closed value with the reason. */
export type Result<Answer, FailClosed> =
  (Answer & { error?: undefined }) | (FailClosed & { error: WalletError });

/** The answer to a write that the wallet accepted. */
export type Written<Answer> = Answer & {
  /** The wallet had this write already: from an earlier call, or an attempt whose reply was lost. */
  replayed: boolean;
};

/** The wallet said no. It answered, so there is no `error`. */
export interface Denial {
  allowed: false;
  balanceBefore: number;
  required: number;
  /** A top-up cures a short balance, and does nothing for a cap. */
  reason: 'insufficient_balance' | 'cap_reached';
  /** The cap that was reached. */
  cap?: { name: string; remaining: number; resets_at: string };
}

/** The result of a call that allows work or does not. */
export type Verdict<Allowed> = Result<Allowed | Denial, { allowed: false }>;
