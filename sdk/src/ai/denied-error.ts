import type { Denial, Verdict, WalletError } from '../types';

/** The wallet did not allow a model call to start or to go on. The AI SDK does not retry it. */
export class WalletDeniedError extends Error {
  override readonly name = 'WalletDeniedError';
  /** `failure` if the wallet gave no verdict: the user may have plenty, so do not ask for money. */
  readonly reason: Denial['reason'] | 'failure';
  /** What the wallet said, unless it failed. */
  readonly denial?: Denial;
  /** Why it failed, if it did and that is known. */
  readonly error?: WalletError;

  constructor(result?: Verdict<never>) {
    const denial = result?.error ? undefined : result;
    super(
      denial ? describe(denial) : (result?.error?.message ?? 'The wallet did not answer in time'),
    );
    this.reason = denial?.reason ?? 'failure';
    this.denial = denial;
    this.error = result?.error;
  }
}

function describe({ required, balanceBefore, cap }: Denial): string {
  const room = cap
    ? `the cap "${cap.name}" leaves ${cap.remaining}`
    : `the balance is ${balanceBefore}`;
  return `The model call needs ${required} credits, and ${room}`;
}
