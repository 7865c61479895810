import type { HoldRequest } from '../calls/holds';
import type { WalletClient } from '../client';
import { isRecord } from '../transport/shapes';
import { foldInto, isCount } from '../usage/token-parts';
import type { Settlement } from '../work/with-hold';
import { WalletDeniedError } from './denied-error';
import { featureOf } from './features';
import { payLater } from './late-payments';
import type { CallParams, ModelCall } from './model';
import { partsOf } from './rate-parts';
import { TokenMeter } from './token-meter';

const DEFAULT_OUTPUT_TOKENS = 4096;

type ForEachCall<Value> = Value | ((call: ModelCall) => Value);

export interface WalletMiddlewareOptions {
  wallet: WalletClient;
  /** Default: `ai.` and the price list's key for the provider and model. */
  feature?: ForEachCall<string> | undefined;
  /** Default: `providerOptions.wallet.userId`. */
  userId?: ForEachCall<string | undefined> | undefined;
  /** The output to hold for where a call sets no `maxOutputTokens`. Default: 4,096. */
  holdOutputTokens?: number | undefined;
  /** How long credits stay held if this process dies. Default: 900. */
  ttlSeconds?: number | undefined;
  /** Hears how each model call was paid for. It is awaited, and what it throws is dropped. */
  onSettled?:
    ((settlement: Settlement, call: { userId: string; feature: string }) => unknown) | undefined;
}

/** What a model call is given while its credits are held. */
export interface Metering {
  meter: TokenMeter;
  /** Aborts if the hold cannot be renewed. */
  signal: AbortSignal;
  /** Reserves more if the output has outgrown the hold. Throws if that is not allowed. */
  coverOutput: () => Promise<void>;
}

/** Runs one call of a model inside a hold. It is paid for if `work` returns, and free if it throws. */
export async function runMetered<Value>(
  options: WalletMiddlewareOptions,
  call: ModelCall,
  work: (metering: Metering) => Promise<Value>,
): Promise<Value> {
  const { wallet, holdOutputTokens = DEFAULT_OUTPUT_TOKENS } = options;
  const meter = new TokenMeter(call.params);
  const usage = {
    input: meter.promptTokens,
    output: (call.params.maxOutputTokens ?? holdOutputTokens) + thinkingBudget(call.params),
  };
  const request = { ...describe(options, call), usage };

  const result = await wallet.withHold(request, async (hold) => {
    // Asked now, while the wallet is known to be up and the model takes its time.
    const pricedParts = partsOf(wallet, request.feature);
    const coverOutput = async () => {
      // A provider keeps to its limit, whatever the estimate says.
      if (call.params.maxOutputTokens !== undefined || meter.outputTokens <= usage.output) return;
      usage.output = meter.outputTokens + holdOutputTokens;
      const extension = await hold.extend({ usage });
      if (!extension.allowed) throw new WalletDeniedError(extension);
    };
    const value = await work({ meter, signal: hold.signal, coverOutput });
    const parts = await pricedParts;
    hold.setUsage(parts ? foldInto(meter.usage(), parts) : meter.usage());
    return value;
  });
  if (!result.allowed) throw new WalletDeniedError(result);

  const { settlement } = result;
  if (settlement.status === 'unsettled' && settlement.error?.retryable)
    payLater(wallet, settlement.retry);
  try {
    await options.onSettled?.(settlement, { userId: request.userId, feature: request.feature });
  } catch {
    // The user has paid for this answer, and a broken listener must not lose it.
  }
  return result.value;
}

/** The client judges these values, and refuses the hold with the name of a bad one. */
function describe(options: WalletMiddlewareOptions, call: ModelCall): HoldRequest {
  const resolve = <Value>(option: ForEachCall<Value>) =>
    typeof option === 'function' ? (option as (call: ModelCall) => Value)(call) : option;
  const { userId, member, description, metadata } = call.params.providerOptions?.wallet ?? {};
  return {
    userId: options.userId === undefined ? userId : resolve(options.userId),
    feature: options.feature === undefined ? featureOf(call.model) : resolve(options.feature),
    ttlSeconds: options.ttlSeconds,
    member,
    description,
    metadata,
  } as HoldRequest;
}

/** Anthropic's provider adds this to `maxOutputTokens`. */
function thinkingBudget({ providerOptions }: CallParams): number {
  const thinking = providerOptions?.anthropic?.thinking;
  const budget: unknown = isRecord(thinking) && (thinking as Record<string, unknown>).budgetTokens;
  return isCount(budget) ? budget : 0;
}
