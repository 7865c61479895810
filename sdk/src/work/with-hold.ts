import {
  type Capture,
  type CaptureRequest,
  type Hold,
  type HoldRequest,
  holdRoutes,
} from '../calls/holds';
import type { Caller } from '../transport/caller';
import { invalidArgument, isFailure } from '../transport/failure';
import { readRequest } from '../transport/request';
import type { Amount, Verdict, WalletError, Written } from '../types';

export interface RunningHold extends Written<Hold> {
  /** Says how many units the work used. The last call counts; with none, the hold's count does. */
  setCount: (count: Amount) => void;
}

export type HeldWork<Value> = (hold: RunningHold) => Value | PromiseLike<Value>;

/** How finished work was paid for. */
export type Settlement =
  /** What the work used was charged. */
  | { status: 'captured'; capture: Written<Capture> }
  /** The balance did not cover the work's count, or it was no valid count: the hold's was charged. */
  | { status: 'capped'; capture: Written<Capture> }
  /** No charge is confirmed, and the hold was not released. Pass `retry` to `capture` later. */
  | { status: 'unsettled'; retry: CaptureRequest; error?: WalletError };

export type WithHoldResult<Value> = Verdict<{
  allowed: true;
  value: Value;
  settlement: Settlement;
}>;

export interface WorkCalls {
  /** Holds, runs `work` only if allowed, and captures what it used. Releases if it throws. */
  withHold<Value>(request: HoldRequest, work: HeldWork<Value>): Promise<WithHoldResult<Value>>;
}

export const workCalls = (caller: Caller): WorkCalls => ({
  withHold: (request, work) => withHold(caller, request, work),
});

const CALL = 'withHold';
const DENIED = { allowed: false } as const;

async function withHold<Value>(
  caller: Caller,
  request: HoldRequest,
  work: HeldWork<Value>,
): Promise<WithHoldResult<Value>> {
  const values =
    typeof work === 'function'
      ? readRequest(holdRoutes.hold.fields, () => request)
      : invalidArgument('work', 'must be a function');
  if (isFailure(values)) return { ...DENIED, error: caller.report(CALL, values) };
  const hold = await caller.call(CALL, holdRoutes.hold, () => values);
  if (!hold.allowed) return hold;

  const target = { userId: values.userId as string, holdId: hold.holdId };
  let count: Amount | undefined;
  let value: Value;
  try {
    value = await work({ ...hold, setCount: (used) => void (count = used) });
  } catch (thrown) {
    // If this fails too, `onError` hears of it and the hold expires by itself.
    await caller.call(CALL, holdRoutes.release, () => target);
    throw thrown;
  }
  const settlement = await settle(caller, { ...target, count }, Number(values.count ?? 1));
  return { allowed: true, value, settlement };
}

/** Finished work is never free, so nothing here releases the hold. */
async function settle(caller: Caller, used: CaptureRequest, heldCount: number) {
  const capture = async (request: CaptureRequest, status: 'captured' | 'capped') => {
    const result = await caller.call(CALL, holdRoutes.capture, () => request);
    const settlement: Settlement = result.allowed
      ? { status, capture: result }
      : { status: 'unsettled', retry: request, ...(result.error && { error: result.error }) };
    return settlement;
  };
  const settlement = await capture(used, 'captured');
  if (settlement.status !== 'unsettled') return settlement;

  // A denial of less than the hold means that it expired; asking for all of it would overcharge.
  const shouldCap = settlement.error
    ? settlement.error.code === 'invalid_request'
    : Number(used.count) > heldCount;
  return shouldCap ? capture({ userId: used.userId, holdId: used.holdId }, 'capped') : settlement;
}
