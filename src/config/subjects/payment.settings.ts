import * as format from '../formats';
import type { SettingsReader } from '../settings.reader';

export const MIN_TOPUP_DOLLARS = 10;
export const MAX_TOPUP_DOLLARS = 100_000;

const installationId: format.Format<string> = {
  expected: 'at most 64 letters, digits, hyphens and underscores',
  parse: (text) => (/^\w[\w-]{0,63}$/.test(text) ? text : undefined),
};

export interface StripeSettings {
  readonly secretKey: string;
  readonly webhookSecrets: readonly string[];
  readonly apiUrl?: string;
  /** `STRIPE_CREDIT_FROM`; when absent, the time at which the database was created. */
  readonly creditFromMs?: number;
  /** `STRIPE_INSTALLATION_ID`; when absent, the random id that the database keeps. */
  readonly installationId?: string;
  readonly automaticTax: boolean;
  readonly promotionCodes: boolean;
  readonly invoices: boolean;
}

export interface PaymentSettings {
  readonly stripe?: StripeSettings;
  readonly maxTopupDollars: number;
  /** The least time between two automatic purchases of one wallet. */
  readonly autoTopupGapSeconds: number;
}

export function readPaymentSettings(reader: SettingsReader): PaymentSettings {
  const dollars = format.integer(MIN_TOPUP_DOLLARS, MAX_TOPUP_DOLLARS);
  const gap = format.integer(0, 31 * 86_400);
  return {
    stripe: readStripe(reader),
    maxTopupDollars: reader.read('WALLET_MAX_TOPUP_DOLLARS', dollars) ?? MAX_TOPUP_DOLLARS,
    autoTopupGapSeconds: reader.read('WALLET_AUTO_TOPUP_GAP_SECONDS', gap) ?? 600,
  };
}

function readStripe(reader: SettingsReader): StripeSettings | undefined {
  // With a key alone, users could pay and never be credited.
  reader.requireTogether(
    ['STRIPE_SECRET_KEY', 'STRIPE_WEBHOOK_SECRET'],
    ['STRIPE_API_URL', 'STRIPE_CREDIT_FROM'],
  );
  const secretKey = reader.read('STRIPE_SECRET_KEY', format.stripeSecretKey);
  const webhookSecrets = reader.read('STRIPE_WEBHOOK_SECRET', format.listOf(format.token));
  const rest = {
    apiUrl: reader.read('STRIPE_API_URL', format.origin),
    creditFromMs: reader.read('STRIPE_CREDIT_FROM', format.time),
    installationId: reader.read('STRIPE_INSTALLATION_ID', installationId),
    automaticTax: reader.read('STRIPE_AUTOMATIC_TAX', format.flag) ?? false,
    promotionCodes: reader.read('STRIPE_PROMOTION_CODES', format.flag) ?? false,
    invoices: reader.read('STRIPE_INVOICES', format.flag) ?? false,
  };
  return secretKey && webhookSecrets ? { secretKey, webhookSecrets, ...rest } : undefined;
}
