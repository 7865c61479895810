import { IsOptional } from 'class-validator';
import { invalidField } from '../http/api-error';
import { Is, IsIdempotencyKey, IsName, IsWalletOwner } from '../http/input/fields';
import type { Order } from '../payments/checkout/order';
import { dollars, type OrderLimits, readDollars, readUrl, webUrl } from './order.fields';

export class TopupInput {
  @IsWalletOwner()
  user_id!: string;

  /**
   * Whole US dollars, each worth one credit. Required, in either spelling.
   * @example 25
   */
  @IsOptional()
  @Is(dollars)
  amountDollars?: unknown;

  /** Another spelling of `amountDollars`. */
  @IsOptional()
  @Is(dollars)
  amount_dollars?: unknown;

  /**
   * Recorded on the top-up.
   * @example 'blog'
   */
  @IsName()
  product!: string;

  /**
   * Where Checkout sends the user when they finish. Required, in either spelling.
   * @example 'https://blog.example.com/billing'
   */
  @IsOptional()
  @Is(webUrl)
  returnUrl?: string;

  /** Another spelling of `returnUrl`. */
  @IsOptional()
  @Is(webUrl)
  return_url?: string;

  /** Where Checkout sends a user who goes back instead. By default, `returnUrl`. */
  @IsOptional()
  @Is(webUrl)
  cancelUrl?: string;

  /** Another spelling of `cancelUrl`. */
  @IsOptional()
  @Is(webUrl)
  cancel_url?: string;

  @IsIdempotencyKey('topup-7f3a')
  idempotency_key?: string;
}

/** The order, whichever way it was spelt. */
export function toOrder(input: TopupInput, limits: OrderLimits): Order {
  function eitherOf<Value>(
    name: keyof TopupInput,
    otherName: keyof TopupInput,
    read: (given: unknown, param: string, limits: OrderLimits) => Value,
  ): Value {
    if (input[otherName] === undefined) return read(input[name], name, limits);
    const value = read(input[otherName], otherName, limits);
    if (input[name] === undefined || read(input[name], name, limits) === value) return value;
    throw invalidField(otherName, `differs from ${name}`);
  }

  const dollars = eitherOf('amountDollars', 'amount_dollars', readDollars);
  const returnUrl = eitherOf('returnUrl', 'return_url', readUrl);
  const hasCancelUrl = (input.cancelUrl ?? input.cancel_url) !== undefined;
  const cancelUrl = hasCancelUrl ? eitherOf('cancelUrl', 'cancel_url', readUrl) : returnUrl;
  return { userId: input.user_id, dollars, product: input.product, returnUrl, cancelUrl };
}
