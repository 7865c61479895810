import {
  type ExtendResult,
  type Hold,
  holdRoutes,
  type HoldSize,
  sizeFields,
} from '../calls/holds';
import type { Caller } from '../transport/caller';
import { failedWith, isFailure } from '../transport/failure';
import type { Values } from '../transport/request';
import type { Written } from '../types';
import { sizeOr } from './payment';
import { after } from './timers';

const DEFAULT_TTL_SECONDS = 900;
const MAX_LIFE_MS = 604_800_000;

// As shares of the hold's lifetime, which leave a renewal many tries before the work must stop.
const RENEW_AFTER = 1 / 3;
const RETRY_AFTER = 1 / 20;
const WARN_BEFORE = 1 / 10;

/** Keeps a hold open while its work runs, and aborts `signal` if it cannot. */
export class Renewal {
  /** Changes if another copy of the job releases the hold, and this one holds again. */
  holdId: string;
  /** What the work has made of the hold's size, which a hold that is made again must regain. */
  size: HoldSize = {};
  private held: number;

  private readonly controller = new AbortController();
  readonly signal = this.controller.signal;
  private readonly ttlMs: number;
  private cancelRenewal?: () => void;
  private cancelAlarm?: () => void;
  private lastRefusal?: ExtendResult;
  private holdingAgain?: Promise<unknown>;
  private hasStopped = false;

  /** Times are this process's own, from before each request: its clock need not be the wallet's. */
  constructor(
    private readonly caller: Caller,
    private readonly request: Values,
    private readonly mayHaveCopies: boolean,
    hold: Written<Hold>,
    private readonly firstAskedAtMs: number,
  ) {
    this.holdId = hold.holdId;
    this.held = hold.held;
    this.ttlMs = Number(request.ttlSeconds ?? DEFAULT_TTL_SECONDS) * 1000;
    // A replay does not say how much of the hold's time is left.
    if (hold.replayed) void this.renew();
    else this.planFrom(firstAskedAtMs);
  }

  /** Extends the hold by its lifetime, and to the size that is given. */
  extend(size: unknown): Promise<ExtendResult> {
    const route = { ...holdRoutes.extendHold, fields: sizeFields };
    return this.caller.call(
      'withHold',
      route,
      () => size,
      async (values) => {
        const larger = sizeOr(values, this.size);
        const outcome = await this.send(larger);
        if (!isFailure(outcome) && outcome.allowed && outcome.held > this.held) {
          this.size = larger;
          this.held = outcome.held;
        }
        return outcome;
      },
    );
  }

  /** Resolves once `holdId` is final. */
  async stop(): Promise<void> {
    this.hasStopped = true;
    this.cancelRenewal?.();
    this.cancelAlarm?.();
    await this.holdingAgain;
  }

  private async send(size: HoldSize) {
    const extend = () =>
      this.caller.send(holdRoutes.extendHold, {
        userId: this.request.userId,
        holdId: this.holdId,
        ttlSeconds: this.ttlMs / 1000,
        ...size,
      });
    const outcome = await extend();
    if (!failedWith(outcome, 'hold_released') || !this.mayHaveCopies || this.hasStopped) {
      return outcome;
    }
    const again = await (this.holdingAgain = this.holdAgain());
    return isFailure(again) || !again.allowed ? again : extend();
  }

  private async holdAgain() {
    const again = await this.caller.send(holdRoutes.hold, this.request);
    if (!isFailure(again) && again.allowed) this.holdId = again.holdId;
    return again;
  }

  private async renew(): Promise<void> {
    const askedAtMs = performance.now();
    const outcome = await this.send(this.size);
    if (this.hasStopped || this.signal.aborted) return;
    if (!isFailure(outcome) && outcome.allowed) return this.planFrom(askedAtMs);

    this.lastRefusal = isFailure(outcome)
      ? { allowed: false, error: this.caller.report('withHold', outcome) }
      : outcome;
    // With no alarm set, the hold may be about to expire.
    if (!this.lastRefusal.error?.retryable || !this.cancelAlarm) return this.giveUp();
    this.cancelRenewal = after(this.ttlMs * RETRY_AFTER, () => void this.renew());
  }

  private planFrom(askedAtMs: number): void {
    const endMs = Math.min(askedAtMs + this.ttlMs, this.firstAskedAtMs + MAX_LIFE_MS);
    const alarmMs = endMs - this.ttlMs * WARN_BEFORE;
    const nowMs = performance.now();
    this.lastRefusal = undefined;
    this.cancelAlarm?.();
    this.cancelAlarm = after(alarmMs - nowMs, () => this.giveUp());
    this.cancelRenewal = after(
      askedAtMs + this.ttlMs * RENEW_AFTER - nowMs,
      () => void this.renew(),
    );
  }

  private giveUp(): void {
    this.cancelRenewal?.();
    this.cancelAlarm?.();
    const cause = this.lastRefusal;
    const reason = cause?.error?.message ?? (cause ? 'The wallet said no' : 'Its time ran out');
    this.controller.abort(new Error(`The hold could not be renewed: ${reason}`, { cause }));
  }
}
