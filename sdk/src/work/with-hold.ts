import {
  type Capture,
  type CaptureRequest,
  type CaptureResult,
  captureRoute,
  type ExtendResult,
  type Hold,
  type HoldRequest,
  holdRoutes,
  type HoldSize,
} from '../calls/holds';
import type { Caller, CallName } from '../transport/caller';
import { failedWith, invalidArgument, isFailure } from '../transport/failure';
import { readRequest, type Values } from '../transport/request';
import type { Amount, Usage, Verdict, WalletError, Written } from '../types';
import { payForJob, paymentKey, sizeOr } from './payment';
import { Renewal } from './renewal';

export interface RunningHold extends Written<Hold> {
  /** Says how many units the work used. The last call counts; with none, the hold's count does. */
  setCount: (count: Amount) => void;
  /** The same, for a rate with parts. With `null`, as from `toUsage`, the hold's usage counts. */
  setUsage: (usage: Usage | null) => void;
  /** Reserves more, for work that outgrows its hold. Go past the old size only if `allowed`. */
  extend: (size: HoldSize) => Promise<ExtendResult>;
  /** Aborts if the hold cannot be renewed. Stop then, and return what there is to have it paid. */
  signal: AbortSignal;
}

export type HeldWork<Value> = (hold: RunningHold) => Value | PromiseLike<Value>;

/** How finished work was paid for. */
export type Settlement =
  /** What the work used was charged: by another copy of the job, if `capture.replayed`. */
  | { status: 'captured'; capture: Written<Capture> }
  /** The wallet ran out and `capture.unpaid` is left; or the count was invalid, and the hold's stood in. */
  | { status: 'capped'; capture: Written<Capture> }
  /** No charge is confirmed. Keep `retry`, which is plain data, and pass it to `capture` later. */
  | { status: 'unsettled'; retry: CaptureRequest; error?: WalletError };

export type WithHoldResult<Value> = Verdict<{
  allowed: true;
  value: Value;
  settlement: Settlement;
  /** The hold was there already, so another copy of the job may have run, or still be running. */
  replayed: boolean;
}>;

export interface WorkCalls {
  /** Holds, runs `work` only if allowed, and captures what it used. Releases if it throws. */
  withHold<Value>(request: HoldRequest, work: HeldWork<Value>): Promise<WithHoldResult<Value>>;

  /** Charges what the work used, and gives back the rest of the hold. */
  capture(request: CaptureRequest): Promise<CaptureResult>;
}

export const workCalls = (caller: Caller): WorkCalls => ({
  withHold: (request, work) => withHold(caller, request, work),
  capture: (request) =>
    caller.call(
      'capture',
      captureRoute,
      () => request,
      (values) => (values.job ? payForJob(caller, values) : caller.send(captureRoute, values)),
    ),
});

const CALL: CallName = 'withHold';

async function withHold<Value>(
  caller: Caller,
  request: HoldRequest,
  work: HeldWork<Value>,
): Promise<WithHoldResult<Value>> {
  let mayHaveCopies = false;
  const values =
    typeof work === 'function'
      ? readRequest(holdRoutes.hold.fields, () => {
          mayHaveCopies = Boolean(request?.idempotencyKey);
          return request;
        })
      : invalidArgument('work', 'must be a function');
  if (isFailure(values)) return { allowed: false, error: caller.report(CALL, values) };
  const askedAtMs = performance.now();
  const hold = await caller.call(CALL, holdRoutes.hold, () => values);
  if (!hold.allowed) return hold;

  const renewal = new Renewal(caller, values, mayHaveCopies, hold, askedAtMs);
  const used: HoldSize = {};
  let value: Value;
  try {
    value = await work({
      ...hold,
      signal: renewal.signal,
      extend: (size) => renewal.extend(size),
      setCount: (count) => void (used.count = count),
      setUsage: (usage) => void (used.usage = usage as Usage),
    });
  } catch (thrown) {
    await renewal.stop();
    await release(caller, { userId: values.userId, holdId: renewal.holdId });
    throw thrown;
  }
  await renewal.stop();
  const payment: CaptureRequest = {
    userId: values.userId as string,
    holdId: renewal.holdId,
    partial: true,
    idempotencyKey: paymentKey(values.idempotencyKey as string),
    // With no other copy about, whoever releases the hold means it.
    job: mayHaveCopies ? (values as unknown as HoldRequest) : undefined,
  };
  const settlement = await settle(
    caller,
    { ...payment, ...sizeOr(used, renewal.size) },
    { ...payment, ...renewal.size },
  );
  return { allowed: true, value, settlement, replayed: hold.replayed };
}

/** If this fails, the hold expires by itself. */
async function release(caller: Caller, hold: Values): Promise<void> {
  const outcome = await caller.send(holdRoutes.release, hold);
  // Another copy of the job has finished and paid, which is no failure.
  if (isFailure(outcome) && !failedWith(outcome, 'hold_captured')) caller.report(CALL, outcome);
}

/** Finished work is never free, so nothing here releases the hold. */
async function settle(
  caller: Caller,
  measured: CaptureRequest,
  whole: CaptureRequest,
): Promise<Settlement> {
  const pay = (request: CaptureRequest) =>
    caller.call(
      CALL,
      captureRoute,
      () => request,
      (values) => payForJob(caller, values),
    );

  const first = await pay(measured);
  const isInvalid = first.error?.code === 'invalid_request';
  const capture = isInvalid ? await pay(whole) : first;
  if (capture.allowed) {
    return { status: isInvalid || capture.unpaid > 0 ? 'capped' : 'captured', capture };
  }
  const retry = isInvalid ? whole : measured;
  return { status: 'unsettled', retry, ...(capture.error && { error: capture.error }) };
}
