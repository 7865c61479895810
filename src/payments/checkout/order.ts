import type Stripe from 'stripe' with { 'resolution-mode': 'import' };
import type { StripeSettings } from '../../config/subjects/payment.settings';
import { TOPUP_TYPE } from '../stripe/stripe-objects';

/** A request to buy credits. */
export interface Order {
  readonly userId: string;
  readonly dollars: number;
  readonly product: string;
  readonly returnUrl: string;
  readonly cancelUrl: string;
}

export const nameOfCredits = (credits: number) => `${credits.toLocaleString('en-US')} credits`;

/** What an object at Stripe says of itself, so that its events need nothing stored to be read. */
export function metadataOf(
  type: string,
  { userId, dollars, product }: Pick<Order, 'userId' | 'dollars' | 'product'>,
  installationId: string,
) {
  return {
    type,
    user_id: userId,
    product,
    wallet_installation: installationId,
    wallet_credits: dollars,
  };
}

/** What every session has. With Managed Payments, Stripe would be the seller, and refuses credits. */
export function pageOf({ returnUrl, cancelUrl }: Order) {
  return { success_url: returnUrl, cancel_url: cancelUrl, managed_payments: { enabled: false } };
}

export function paymentSession(
  order: Order,
  installationId: string,
  { automaticTax, promotionCodes, invoices }: StripeSettings,
): Stripe.Checkout.SessionCreateParams {
  const metadata = metadataOf(TOPUP_TYPE, order, installationId);
  const price_data = {
    currency: 'usd',
    unit_amount: order.dollars * 100,
    product_data: { name: nameOfCredits(order.dollars) },
    ...(automaticTax && { tax_behavior: 'exclusive' as const }),
  };
  return {
    ...pageOf(order),
    mode: 'payment',
    line_items: [{ quantity: 1, price_data }],
    metadata,
    payment_intent_data: { metadata },
    ...(automaticTax && { automatic_tax: { enabled: true }, tax_id_collection: { enabled: true } }),
    ...(promotionCodes && { allow_promotion_codes: true }),
    ...(invoices && { invoice_creation: { enabled: true } }),
  };
}
