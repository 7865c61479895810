import {
  type Capture,
  captureRoute,
  captureShape,
  holdRoutes,
  type HoldSize,
} from '../calls/holds';
import type { Caller } from '../transport/caller';
import { failedWith, type Failure, isFailure } from '../transport/failure';
import type { Values } from '../transport/request';
import { isRecord } from '../transport/shapes';
import type { Denial, Written } from '../types';

/** Each further round takes one more copy of the job that fails at just the wrong moment. */
const MAX_ROUNDS = 5;
const MAX_KEY_LENGTH = 255;
const SMALLEST_COUNT = '0.000001';

/**
 * The key under which every copy of a job captures. The hold's own key cannot make them pay once,
 * since release and expiry free it, and copies then end up on different holds.
 */
export function paymentKey(jobKey: string): string {
  const key = `withHold:${jobKey}`;
  return key.length <= MAX_KEY_LENGTH ? key : jobKey;
}

/** What was used, or else what was held, as the wallet reads a capture. */
export function sizeOr(used: HoldSize, held: HoldSize): HoldSize {
  const { count = held.count } = used;
  const { usage = Number(count) === 0 ? undefined : held.usage } = used;
  return { ...(count !== undefined && { count }), ...(usage !== undefined && { usage }) };
}

/** Captures for a job whose other copies may release its hold, or pay first, at any moment. */
export async function payForJob(
  caller: Caller,
  { job, ...capture }: Values,
): Promise<Written<Capture> | Denial | Failure> {
  for (let round = 1; ; round++) {
    const outcome = await caller.send(captureRoute, capture);
    if (!isFailure(outcome)) return outcome;

    const earlier = outcome.body?.capture;
    if (captureShape(earlier)) {
      if (failedWith(outcome, 'idempotency_mismatch')) await closeSpareHold(caller, capture);
      return { ...earlier, replayed: true };
    }
    if (!failedWith(outcome, 'hold_released') || !job || round === MAX_ROUNDS) return outcome;

    const again = await holdAgain(caller, job as Values);
    // Another copy has paid meanwhile, and the next round learns how much.
    if (failedWith(again, 'hold_captured')) continue;
    if (isFailure(again) || !again.allowed) return again;
    // The new hold may be a smaller one, so the job's size cannot be left to it.
    const { count = 1, usage } = job as HoldSize;
    capture = {
      ...capture,
      ...sizeOr(capture, { count, usage }),
      holdId: again.holdId,
    };
  }
}

/** Unlike a release, a capture of nothing leaves the job's key used, so no later copy starts. */
function closeSpareHold(caller: Caller, { userId, holdId }: Values) {
  return caller.send(captureRoute, { userId, holdId, count: 0 });
}

async function holdAgain(caller: Caller, job: Values) {
  const whole = await caller.send(holdRoutes.hold, job);
  if (isFailure(whole) || whole.allowed) return whole;
  // The work is done, so any hold will do: a partial capture takes the rest of what there is.
  const parts = isRecord(job.usage) ? Object.keys(job.usage) : undefined;
  const usage = parts && Object.fromEntries(parts.map((part, index) => [part, index ? 0 : 1]));
  const smallest = { count: SMALLEST_COUNT, usage, idempotencyKey: crypto.randomUUID() };
  return caller.send(holdRoutes.hold, { ...job, ...smallest });
}
