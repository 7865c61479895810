import { IsOptional } from 'class-validator';
import { parseDecimal } from '../common/amounts';
import { ApiError, invalidField } from '../http/api-error';
import type { FieldType } from '../http/input/field';
import { Is, IsIdempotencyKey, IsName, IsWalletOwner } from '../http/input/fields';

const MIN_DOLLARS = 10;
const MAX_DOLLARS = 100_000;
const MAX_URL_LENGTH = 5000;

/** Judged in `readDollars`, because its published messages do not start with the field's name. */
const dollars: FieldType<unknown> = {
  fault: () => undefined,
  schema: { type: 'integer', minimum: MIN_DOLLARS, maximum: MAX_DOLLARS },
};

// Stripe takes only ASCII. What already is stays as it is, `{CHECKOUT_SESSION_ID}` included.
const inAscii = (url: string) => (/^[!-~]+$/.test(url) ? url : new URL(url).href);

const webUrl: FieldType<string> = {
  fault(given) {
    // Parsers disagree about backslashes and spaces, so Stripe could see another origin in them.
    const isPlain = typeof given === 'string' && /^https?:\/\/(?!\/)[^\s\\\p{Cc}]+$/iu.test(given);
    if (!isPlain || !given.isWellFormed() || !URL.canParse(given)) {
      return 'must be an http or https URL';
    }
    const { username, password } = new URL(given);
    if (username || password) return 'must not hold a user name or a password';
    return inAscii(given).length > MAX_URL_LENGTH
      ? 'must have at most 5,000 characters'
      : undefined;
  },
  convert: inAscii,
  schema: { type: 'string', maxLength: MAX_URL_LENGTH },
};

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
   * Where Checkout sends the user, paid or not. Required, in either spelling.
   * @example 'https://blog.example.com/billing'
   */
  @IsOptional()
  @Is(webUrl)
  returnUrl?: string;

  /** Another spelling of `returnUrl`. */
  @IsOptional()
  @Is(webUrl)
  return_url?: string;

  @IsIdempotencyKey('topup-7f3a')
  idempotency_key?: string;
}

/** A request for a Checkout Session, whichever way it was spelt. */
export interface Order {
  readonly userId: string;
  readonly dollars: number;
  readonly product: string;
  readonly returnUrl: string;
}

export function toOrder(input: TopupInput, allowedOrigins: readonly string[]): Order {
  const dollars = eitherOf(input, 'amountDollars', 'amount_dollars', readDollars);
  const returnUrl = eitherOf(input, 'returnUrl', 'return_url', (url, param) => {
    if (typeof url !== 'string') throw invalidField(param, 'is required');
    if (allowedOrigins.length === 0 || allowedOrigins.includes(new URL(url).origin)) return url;
    throw new ApiError('origin_not_allowed', { param });
  });
  return { userId: input.user_id, dollars, product: input.product, returnUrl };
}

function eitherOf<Value>(
  input: TopupInput,
  name: keyof TopupInput,
  otherName: keyof TopupInput,
  read: (given: unknown, param: string) => Value,
): Value {
  if (input[otherName] === undefined) return read(input[name], name);
  const value = read(input[otherName], otherName);
  if (input[name] === undefined || read(input[name], name) === value) return value;
  throw invalidField(otherName, `differs from ${name}`);
}

function readDollars(given: unknown, param: string): number {
  const refuse = (message: string) => new ApiError('invalid_request', { param, message });
  const amount = parseDecimal(given);
  if (amount?.scale !== 0) throw refuse('amount_dollars must be an integer');
  if (amount.units < MIN_DOLLARS) throw refuse('Minimum top-up is $10');
  if (amount.units > MAX_DOLLARS) throw refuse('Maximum top-up per transaction is $100,000');
  return Number(amount.units);
}
