import { type BalanceCalls, balanceCalls } from './calls/balance';
import { type BatchCalls, batchCalls } from './calls/batch';
import { type ChargeCalls, chargeCalls } from './calls/charges';
import { type CreditCalls, creditCalls } from './calls/credits';
import { type EventCalls, eventCalls } from './calls/events';
import { type HistoryCalls, historyCalls } from './calls/history';
import { type HoldCalls, holdCalls } from './calls/holds';
import { type LimitCalls, limitCalls } from './calls/limits';
import { type RateCalls, rateCalls } from './calls/rates';
import { type TopupCalls, topupCalls } from './calls/topups';
import { type UsageCalls, usageCalls } from './calls/usage';
import { Caller } from './transport/caller';
import type { WalletError } from './types';
import { type WorkCalls, workCalls } from './work/with-hold';

export interface WalletClientOptions {
  /** Where the wallet is, with or without `/io/wallet` at the end. Default: `WALLET_API_URL`. */
  baseUrl?: string | undefined;
  /** Default: `WALLET_SERVICE_KEY`. */
  serviceKey?: string | undefined;
  /** Bounds a whole call, retries and the reply's body included. Default: 10,000. */
  timeoutMs?: number | undefined;
  /** Hears of every failure, and of no denial. What it throws or rejects with is dropped. */
  onError?: ErrorListener | undefined;
}

export type ErrorListener = (error: WalletError, context: { call: keyof WalletClient }) => unknown;

/** No call throws or rejects, except that `withHold` passes on what your own work throws. */
export interface WalletClient
  extends
    BalanceCalls,
    BatchCalls,
    ChargeCalls,
    CreditCalls,
    EventCalls,
    HistoryCalls,
    HoldCalls,
    LimitCalls,
    RateCalls,
    TopupCalls,
    UsageCalls,
    WorkCalls {}

/** Never throws: with a missing or bad setting, each call fails closed and names it. */
export function createWalletClient(options?: WalletClientOptions): WalletClient {
  const caller = new Caller(options);
  return {
    ...balanceCalls(caller),
    ...batchCalls(caller),
    ...chargeCalls(caller),
    ...creditCalls(caller),
    ...eventCalls(caller),
    ...historyCalls(caller),
    ...holdCalls(caller),
    ...limitCalls(caller),
    ...rateCalls(caller),
    ...topupCalls(caller),
    ...usageCalls(caller),
    ...workCalls(caller),
  };
}
