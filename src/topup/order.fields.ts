import { parseDecimal } from '../common/amounts';
import type { Settings } from '../config/settings';
import { MAX_TOPUP_DOLLARS, MIN_TOPUP_DOLLARS } from '../config/subjects/payment.settings';
import { ApiError, invalidField } from '../http/api-error';
import type { FieldType } from '../http/input/field';

const MAX_URL_LENGTH = 5000;

export type OrderLimits = Pick<Settings, 'allowedOrigins' | 'maxTopupDollars'>;

/** Judged in `readDollars`, because its published messages do not start with the field's name. */
export const dollars: FieldType<unknown> = {
  fault: () => undefined,
  schema: { type: 'integer', minimum: MIN_TOPUP_DOLLARS, maximum: MAX_TOPUP_DOLLARS },
};

// Stripe takes only ASCII. What already is stays as it is, `{CHECKOUT_SESSION_ID}` included.
const inAscii = (url: string) => (/^[!-~]+$/.test(url) ? url : new URL(url).href);

export const webUrl: FieldType<string> = {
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

export function readDollars(given: unknown, param: string, limits: OrderLimits): number {
  const refuse = (message: string) => new ApiError('invalid_request', { param, message });
  const amount = parseDecimal(given);
  if (amount?.scale !== 0) throw refuse('amount_dollars must be an integer');
  if (amount.units < MIN_TOPUP_DOLLARS) throw refuse(`Minimum top-up is $${MIN_TOPUP_DOLLARS}`);
  if (amount.units <= limits.maxTopupDollars) return Number(amount.units);
  throw refuse(
    `Maximum top-up per transaction is $${limits.maxTopupDollars.toLocaleString('en-US')}`,
  );
}

export function readUrl(url: unknown, param: string, { allowedOrigins }: OrderLimits): string {
  if (typeof url !== 'string') throw invalidField(param, 'is required');
  if (allowedOrigins.length === 0 || allowedOrigins.includes(new URL(url).origin)) return url;
  throw new ApiError('origin_not_allowed', { param });
}
