import type { Caller } from '../transport/caller';
import { isFailure } from '../transport/failure';
import * as field from '../transport/fields';
import { readRequest } from '../transport/request';
import { answer, denied, orDenial, route, written } from '../transport/route';
import { allowed, newer, number, object, posted, string, word } from '../transport/shapes';
import type { Amount, Result, Usage, UserRequest, Verdict, WriteRequest, Written } from '../types';
import { chargeFields, type DeductRequest, remarkFields, type Remarks } from './charges';

export interface HoldRequest extends DeductRequest {
  /** When an unsettled hold gives its credits back; 900 if absent. */
  ttlSeconds?: number | undefined;
}

export interface GetHoldRequest extends UserRequest {
  holdId: string;
}

export interface ReleaseRequest extends GetHoldRequest, WriteRequest {}

export interface CaptureRequest extends ReleaseRequest, Remarks {
  /** How many units the work used, which may be 0; the hold's own count if absent. */
  count?: Amount | undefined;
  /** What the work used; the hold's own usage if absent. */
  usage?: Usage | undefined;
  /** Where the cost would be denied, takes all that the hold and the balance cover. */
  partial?: boolean | undefined;
  /** In a settlement's `retry`: the job's request, to hold again if another copy has released. */
  job?: HoldRequest | undefined;
}

/** A hold's new size: totals, which never lower it. */
export interface HoldSize {
  count?: Amount | undefined;
  usage?: Usage | undefined;
}

export interface ExtendRequest extends ReleaseRequest, HoldSize {
  /** The hold lasts at least this long from now. */
  ttlSeconds?: number | undefined;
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
  /** What a `partial` capture could not take. */
  unpaid: number;
  balanceAfter: number;
  transactionId: string;
}

export interface Extension {
  allowed: true;
  /** All that the hold now reserves. */
  held: number;
  balanceAfter: number;
  expiresAt: string;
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
export type ExtendResult = Verdict<Written<Extension>>;
export type CaptureResult = Verdict<Written<Capture>>;

export interface HoldCalls {
  /** Reserves credits for work whose cost is not known yet. Do the work only if `allowed`. */
  hold(request: HoldRequest): Promise<HoldResult>;

  /** Makes an open hold last longer, or reserve more. If that is denied, it stays as it was. */
  extendHold(request: ExtendRequest): Promise<ExtendResult>;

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
export const captureShape = object<Capture>({
  allowed,
  deducted: number,
  unpaid: newer(number),
  ...posted,
});

const holding = field.of<HoldRequest>({ ...chargeFields, ttlSeconds: field.optionalAmount });
export const sizeFields = field.of<HoldSize>({
  count: field.optionalAmount,
  usage: field.optionalUsage,
});

const job: field.Field = (value) => {
  const values = readRequest(holding, () => value);
  if (isFailure(values)) throw values;
  return values;
};

/** Its call is with `withHold`, since it shares the way in which a job pays. */
export const captureRoute = route('POST /holds/{holdId}/capture', {
  fields: field.of<CaptureRequest>({
    ...settling,
    ...sizeFields,
    ...remarkFields,
    partial: field.optional(field.flag),
    job: field.optional(job),
  }),
  read: orDenial(written(captureShape)),
  failClosed: denied,
});

export const holdRoutes = {
  hold: route('POST /holds', {
    fields: holding,
    read: orDenial(written(hold)),
    failClosed: denied,
  }),
  extendHold: route('POST /holds/{holdId}/extend', {
    fields: field.of<ExtendRequest>({
      ...settling,
      ...sizeFields,
      ttlSeconds: field.optionalAmount,
    }),
    read: orDenial(written(object<Extension>({ allowed, balanceAfter: number, ...held }))),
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
