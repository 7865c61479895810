import { BUYER, eventOf, type Store } from './store';

/** The tax that the stand-in adds wherever it is asked to. */
export const TAX_RATE = 0.2;

/** Saved cards, and the payments made with them while their owners are away. */
export function createCards({ objects, byId, add, addCharge }: Store) {
  /** Ends a payment as the bank decides: `succeeded`, `processing`, or the code of a decline. */
  function decide(intent, outcome: string) {
    if (outcome === 'succeeded') {
      Object.assign(intent, { status: outcome, amount_received: intent.amount });
      intent.latest_charge = addCharge(intent.id, intent.amount, intent.currency).id;
      return eventOf('payment_intent.succeeded', intent);
    }
    if (outcome === 'processing') {
      return eventOf('payment_intent.processing', Object.assign(intent, { status: outcome }));
    }
    const code = ['authentication_required', 'expired_card'].includes(outcome)
      ? outcome
      : 'card_declined';
    Object.assign(intent, {
      status: 'requires_payment_method',
      payment_method: null,
      last_payment_error: { type: 'card_error', code, decline_code: outcome },
    });
    return eventOf('payment_intent.payment_failed', intent);
  }

  return {
    decide,

    /** The buyer finishes a page in `setup` mode: `{ card, event }`. Set `card.outcome` at will. */
    saveCard(session, { outcome = 'succeeded', brand = 'visa' } = {}) {
      const { customer } = session;
      const card = add('payment_methods', 'pm', {
        object: 'payment_method',
        type: 'card',
        customer,
        card: { brand, last4: BUYER.last4 },
        billing_details: { email: BUYER.email, name: BUYER.name },
      });
      // The bank's secret, which Stripe's answers do not show.
      Object.defineProperty(card, 'outcome', { value: outcome, writable: true });
      const setup = { object: 'setup_intent', status: 'succeeded', customer };
      const { id } = add('setup_intents', 'seti', { ...setup, payment_method: card.id });
      if (session.savesAddress) byId.get(customer).address = { country: 'GB' };
      Object.assign(session, { status: 'complete', setup_intent: id, url: null });
      return { card, event: eventOf('checkout.session.completed', session) };
    },

    detachCard(card) {
      return eventOf('payment_method.detached', Object.assign(card, { customer: null }));
    },

    /** The card's network replaces it, as when it expires. */
    reissueCard(card, details) {
      Object.assign(card.card, details);
      return eventOf('payment_method.automatically_updated', card);
    },

    /** Every intent that was made through the API for this user, oldest first. */
    intentsOf: (userId: string) =>
      objects.payment_intents.filter(({ metadata }) => metadata.user_id === userId),
  };
}
