import { IsOptional } from 'class-validator';
import { MICROS_PER_CREDIT } from '../common/amounts';
import { invalidField } from '../http/api-error';
import {
  Is,
  IsCredits,
  IsIdempotencyKey,
  IsName,
  IsWalletOwner,
  IsWholeNumber,
} from '../http/input/fields';
import type { Proposal } from '../payments/auto-topup/terms/terms';
import { dollars, type OrderLimits, readDollars, readUrl, webUrl } from './order.fields';

export class AutoTopupOwnerInput {
  @IsWalletOwner()
  user_id!: string;
}

export class AutoTopupInput extends AutoTopupOwnerInput {
  /**
   * The wallet buys when `balance` + `held` is at this or below.
   * @example 5
   */
  @IsCredits('not negative')
  threshold!: bigint;

  /**
   * Whole US dollars for each purchase, before tax. More than `threshold`.
   * @example 25
   */
  @Is(dollars)
  amountDollars!: unknown;

  /**
   * The most that it buys in a UTC month, before tax. At least `amountDollars`.
   * @example 100
   */
  @IsWholeNumber(1, 100_000_000)
  monthlyLimitDollars!: number;

  /**
   * Recorded on each top-up.
   * @example 'blog'
   */
  @IsName()
  product!: string;

  /**
   * Where Checkout sends the user when they finish.
   * @example 'https://blog.example.com/billing'
   */
  @Is(webUrl)
  returnUrl!: string;

  /** Where Checkout sends a user who goes back instead. By default, `returnUrl`. */
  @IsOptional()
  @Is(webUrl)
  cancelUrl?: string;

  @IsIdempotencyKey('auto-topup-7f3a')
  idempotency_key?: string;
}

export function toProposal(input: AutoTopupInput, limits: OrderLimits): Proposal {
  const { user_id: userId, threshold: thresholdMicros, monthlyLimitDollars, product } = input;
  const dollars = readDollars(input.amountDollars, 'amountDollars', limits);
  // Or one purchase could leave an empty wallet in need of the next.
  if (BigInt(dollars) * MICROS_PER_CREDIT <= thresholdMicros) {
    throw invalidField('amountDollars', 'must be more than threshold');
  }
  if (monthlyLimitDollars < dollars) {
    throw invalidField('monthlyLimitDollars', 'must be at least amountDollars');
  }
  const returnUrl = readUrl(input.returnUrl, 'returnUrl', limits);
  const cancelUrl = readUrl(input.cancelUrl ?? returnUrl, 'cancelUrl', limits);
  return { userId, thresholdMicros, dollars, monthlyLimitDollars, product, returnUrl, cancelUrl };
}
