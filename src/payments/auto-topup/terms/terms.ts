import type Stripe from 'stripe' with { 'resolution-mode': 'import' };
import { formatCredits } from '../../../common/amounts';
import { metadataOf, nameOfCredits, type Order, pageOf } from '../../checkout/order';
import { SETUP_TYPE } from '../../stripe/stripe-objects';

/** What a user agrees to: buy `dollars` of credits whenever the wallet falls to the threshold. */
export interface Terms {
  readonly product: string;
  readonly thresholdMicros: bigint;
  readonly dollars: number;
  /** Before tax. */
  readonly monthlyLimitDollars: number;
  readonly isTaxed: boolean;
}

/** A request for the page on which a user can agree. */
export type Proposal = Order & Omit<Terms, 'isTaxed'>;

/** Card networks require the timing of the charges, and how their amount is set, in words. */
export function statementOf(terms: Terms): string {
  const { thresholdMicros, dollars, monthlyLimitDollars, isTaxed } = terms;
  const price = (amount: number) =>
    `US$${amount.toLocaleString('en-US')}${isTaxed ? ' plus tax' : ''}`;
  return (
    `By saving this card, you agree that it is charged ${price(dollars)} for ` +
    `${nameOfCredits(dollars)}, without further notice, whenever your balance falls to ` +
    `${formatCredits(thresholdMicros)} credits or below, or is too low for something that this ` +
    `purchase would pay for. It is charged at most ${price(monthlyLimitDollars)} in a calendar ` +
    `month (UTC). You can turn automatic top-up off at any time.`
  );
}

export function setupSession(
  offer: Order & Terms,
  installationId: string,
  customer: string,
): Stripe.Checkout.SessionCreateParams {
  return {
    ...pageOf(offer),
    mode: 'setup',
    customer,
    allowed_payment_method_types: ['card'],
    custom_text: { submit: { message: statementOf(offer) } },
    metadata: metadataOf(SETUP_TYPE, offer, installationId),
    // Each purchase is taxed by the address and the tax id that this page saves on the customer.
    ...(offer.isTaxed && {
      billing_address_collection: 'required',
      tax_id_collection: { enabled: true },
      customer_update: { address: 'auto', name: 'auto' },
    }),
  };
}
