import { unique } from '../values';

export type Store = ReturnType<typeof createStore>;

const nowSeconds = () => Math.floor(Date.now() / 1000);

/** Details of the buyer, which Stripe sends and the wallet must not keep. */
export const BUYER = { email: 'buyer@example.com', name: 'Test Buyer', last4: '4242' };

/** An event holds its object as it is now, whenever it is delivered. */
export function eventOf(type: string, object, fields = {}) {
  const data = { object: structuredClone(object) };
  const envelope = { object: 'event', created: nowSeconds(), livemode: false };
  return { id: unique('evt'), ...envelope, type, data, ...fields };
}

/** The objects of a Stripe account, under the names that their lists have in the API. */
export function createStore() {
  const objects = {
    sessions: [],
    charges: [],
    refunds: [],
    disputes: [],
    customers: [],
    setup_intents: [],
    payment_methods: [],
    payment_intents: [],
    calculations: [],
  };
  const byId = new Map();

  function add(kind: keyof typeof objects, prefix: string, fields) {
    const object = { id: unique(prefix), created: nowSeconds(), livemode: false, ...fields };
    objects[kind].push(object);
    byId.set(object.id, object);
    return object;
  }

  const addCharge = (payment_intent: string, amount: number, currency: string) =>
    add('charges', 'ch', {
      object: 'charge',
      payment_intent,
      amount,
      currency,
      amount_refunded: 0,
      billing_details: { email: BUYER.email, name: BUYER.name },
      payment_method_details: { type: 'card', card: { last4: BUYER.last4 } },
    });

  return { objects, byId, add, addCharge };
}
