import type { Caller } from '../transport/caller';
import * as field from '../transport/fields';
import { answer, denied, orDenial, route, written } from '../transport/route';
import { allowed, number, object, posted, string, word } from '../transport/shapes';
import type { Amount, Result, UserRequest, Verdict, WriteRequest, Written } from '../types';
import { chargeFields, type DeductRequest } from './charges';

export interface HoldRequest extends DeductRequest {
  /** When an unsettled hold gives its credits back; 900 if absent. */
  ttlSeconds?: number | undefined;
}

export interface GetHoldRequest extends UserRequest {
  holdId: string;
}

export interface ReleaseRequest extends GetHoldRequest, WriteRequest {}

export interface CaptureRequest extends ReleaseRequest {
  /** How many units the work used, which may be 0; the hold's own count if absent. */
  count?: Amount | undefined;
}

export interface Hold {
  allowed: true;
  holdId: string;
  held: number;
  balanceBefore: number;
  balanceAfter: number;
  expiresAt: string;
}

export interface Capture {
  allowed: true;
  deducted: number;
  balanceAfter: number;
  transactionId: string;
}

export interface Release {
  released: number;
  balanceAfter: number;
}

export interface HoldState {
  holdId: string;
  status: 'open' | 'captured' | 'released' | 'expired';
  feature: string;
  held: number;
  expiresAt: string;
}

export type HoldResult = Verdict<Written<Hold>>;
export type CaptureResult = Verdict<Written<Capture>>;

export interface HoldCalls {
  /** Reserves credits for work whose cost is not known yet. Do the work only if `allowed`. */
  hold(request: HoldRequest): Promise<HoldResult>;

  /** Charges what the work used, and gives back the rest of the hold. */
  capture(request: CaptureRequest): Promise<CaptureResult>;

  /** Gives back all of a hold. */
  release(request: ReleaseRequest): Promise<Result<Written<Release>, { released: 0 }>>;

  getHold(request: GetHoldRequest): Promise<Result<HoldState, { status: null }>>;
}

const named = field.of<GetHoldRequest>({ ...field.user, holdId: field.pathSegment });
const settling = field.of<ReleaseRequest>({ ...field.write, ...named });
const held = { held: number, expiresAt: string };
const hold = object<Hold>({
  allowed,
  holdId: string,
  balanceBefore: number,
  balanceAfter: number,
  ...held,
});
const capture = object<Capture>({ allowed, deducted: number, ...posted });

export const holdRoutes = {
  hold: route('POST /holds', {
    fields: field.of<HoldRequest>({ ...chargeFields, ttlSeconds: field.optionalAmount }),
    read: orDenial(written(hold)),
    failClosed: denied,
  }),
  capture: route('POST /holds/{holdId}/capture', {
    fields: field.of<CaptureRequest>({ ...settling, count: field.optionalAmount }),
    read: orDenial(written(capture)),
    failClosed: denied,
  }),
  release: route('POST /holds/{holdId}/release', {
    fields: settling,
    read: written(object<Release>({ released: number, balanceAfter: number })),
    failClosed: () => ({ released: 0 as const }),
  }),
  getHold: route('GET /holds/{holdId}', {
    fields: named,
    read: answer(object<HoldState>({ holdId: string, status: word(), feature: string, ...held })),
    failClosed: () => ({ status: null }),
  }),
};

export const holdCalls = (caller: Caller): HoldCalls => caller.callsFor(holdRoutes);
