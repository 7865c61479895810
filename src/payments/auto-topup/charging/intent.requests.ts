import { metadataOf, nameOfCredits } from '../../checkout/order';
import { StripeFailure } from '../../stripe/stripe-failure';
import { asObject, AUTO_TOPUP_TYPE, type StripeObject, tokenOf } from '../../stripe/stripe-objects';
import type { StripeCall } from '../../stripe/stripe.gateway';
import type { Enrolment } from '../enrolment';
import type { Ending } from './attempt.store';

/** Makes an intent without confirming it, so that no money moves if the answer is lost. */
export async function createIntent(call: StripeCall, { terms, card }: Enrolment, addsTax: boolean) {
  const { customerId: customer, dollars, installationId } = terms;
  const item = { amount: dollars * 100, reference: 'credits', tax_behavior: 'exclusive' as const };
  const tax = addsTax
    ? await call(({ tax }) =>
        tax.calculations.create({ currency: 'usd', customer, line_items: [item] }),
      )
    : undefined;
  if (tax && !(tax.id && tax.amount_total >= item.amount)) throw new StripeFailure();

  const cents = tax?.amount_total ?? item.amount;
  const id = tokenOf(
    await call(({ paymentIntents }) =>
      paymentIntents.create({
        amount: cents,
        currency: 'usd',
        customer,
        payment_method: card.id,
        allowed_payment_method_types: ['card'],
        description: `${nameOfCredits(dollars)} (automatic top-up)`,
        metadata: metadataOf(AUTO_TOPUP_TYPE, terms, installationId),
        ...(tax?.id && { hooks: { inputs: { tax: { calculation: tax.id } } } }),
      }),
    ),
  );
  if (!id) throw new StripeFailure();
  return { id, cents };
}

/** It names no card, so it cannot try again one that was declined: the decline takes the card off. */
export async function confirmIntent(call: StripeCall, id: string): Promise<StripeObject> {
  return asObject(
    await call(({ paymentIntents }) => paymentIntents.confirm(id, { off_session: true })),
  );
}

export async function cancelIntent(call: StripeCall, id: string): Promise<void> {
  await call(({ paymentIntents }) =>
    paymentIntents.cancel(id, { cancellation_reason: 'abandoned' }),
  );
}

export function endingOfDecline({ last_payment_error: error }: StripeObject): Ending {
  const { code, decline_code } = asObject(error);
  const needsUser = [code, decline_code].includes('authentication_required');
  return {
    reason: needsUser ? 'authentication_required' : 'card_declined',
    code: tokenOf(decline_code) ?? tokenOf(code) ?? undefined,
  };
}

export function endingOfRefusal({ isMissing, facts: { param, code } }: StripeFailure): Ending {
  const isCardGone = isMissing || param === 'payment_method';
  return { reason: isCardGone ? 'card_removed' : 'payment_refused', code };
}
