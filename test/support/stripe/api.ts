import type { StripeAccount } from './account';
import { TAX_RATE } from './cards';

const READ_PATH = /^\/v1\/(?:checkout\/)?(\w+)(?:\/(\w+))?$/;
const LIST_PARAMETERS = 'limit starting_after payment_intent charge status created';

/** Words that only Stripe says, so that a test can check that they go no further. */
export const STRIPE_WORDS = 'Words of the Stripe stand-in';

export function failure(status: number, fields = {}) {
  const type = status >= 500 ? 'api_error' : 'invalid_request_error';
  return { status, body: { error: { type, message: STRIPE_WORDS, ...fields } } };
}

const success = (body) => ({ status: 200, body });
const missing = (status: number, param?: string) =>
  failure(status, { code: 'resource_missing', param });
const unexpectedState = () => failure(400, { code: 'payment_intent_unexpected_state' });

const PAYMENT_MODE_ONLY =
  'line_items payment_intent_data automatic_tax allow_promotion_codes invoice_creation';

/** Each path with the parameters that it takes. `:id` is an object, which must exist. */
const WRITES = {
  '/v1/checkout/sessions': {
    takes: `${PAYMENT_MODE_ONLY} mode success_url cancel_url metadata managed_payments customer
      customer_creation customer_update tax_id_collection billing_address_collection custom_text
      allowed_payment_method_types`,
    run: createSession,
  },
  '/v1/checkout/sessions/:id/expire': {
    run: (_account, _given, session) => success(Object.assign(session, { status: 'expired' })),
  },
  '/v1/customers': {
    takes: 'metadata',
    run: ({ add }, given) => success(add('customers', 'cus', { object: 'customer', ...given })),
  },
  '/v1/customers/:id': { run: (_account, _given, customer) => success(customer) },
  '/v1/tax/calculations': { takes: 'currency customer line_items', run: calculateTax },
  '/v1/payment_intents': {
    takes: `amount currency customer payment_method allowed_payment_method_types metadata
      description hooks`,
    run: createIntent,
  },
  '/v1/payment_intents/:id/confirm': { takes: 'off_session', run: confirmIntent },
  '/v1/payment_intents/:id/cancel': {
    takes: 'cancellation_reason',
    run: (_account, _given, intent) =>
      intent.status.startsWith('requires_')
        ? success(Object.assign(intent, { status: 'canceled' }))
        : unexpectedState(),
  },
};

/** The part of Stripe's API that the wallet uses. Like Stripe, it refuses an unknown parameter. */
export function answer(account: StripeAccount, { method, path, parameters }) {
  const given = nest(parameters);
  const id = /\/([a-z]+_(?!intents|methods)[\w-]+)/.exec(path)?.[1];
  const route = method === 'GET' ? readRoute(account, path) : WRITES[path.replace(id, ':id')];
  if (!route) return failure(404);
  const param = Object.keys(given).find((name) => !wordsOf(route.takes).includes(name));
  if (param) return failure(400, { code: 'parameter_unknown', param });
  return id && !account.find(id) ? missing(404) : route.run(account, given, account.find(id));
}

const wordsOf = (text = '') => text.split(/\s+/);

/** `a[b][0]=c` becomes `{ a: { b: { 0: 'c' } } }`. */
function nest(parameters: Record<string, string>) {
  const root = {};
  for (const [name, value] of Object.entries(parameters)) {
    const keys = name.match(/[^[\]]+/g);
    keys.slice(0, -1).reduce((parent, key) => (parent[key] ??= {}), root)[keys.at(-1)] = value;
  }
  return root;
}

function readRoute({ objects }: StripeAccount, path: string) {
  const [, kind, id] = READ_PATH.exec(path) ?? [];
  if (!objects[kind]) return undefined;
  if (id) return { run: (_account, _given, object) => success(object) };
  return { takes: LIST_PARAMETERS, run: (_account, given) => list(objects[kind], given) };
}

function createSession(account: StripeAccount, given) {
  const { mode, success_url, cancel_url, metadata, customer, custom_text } = given;
  if (!/^[!-~]{1,5000}$/.test(success_url ?? '')) return failure(400, { code: 'url_invalid' });
  // This account has Managed Payments on by default, which refuses all that the wallet sells.
  if (given.managed_payments?.enabled !== 'false') return failure(400, { param: 'line_items' });
  if (customer && !account.find(customer)) return missing(400, 'customer');
  if (given.customer_update && !customer) return failure(400, { param: 'customer_update' });
  if (custom_text?.submit.message.length > 1200) return failure(400, { param: 'custom_text' });
  const common = { mode, metadata, success_url, cancel_url, customer, custom_text };

  if (mode === 'setup') {
    const param = wordsOf(PAYMENT_MODE_ONLY).find((name) => name in given);
    if (param) return failure(400, { param });
    if (!given.allowed_payment_method_types) return failure(400, { param: 'currency' });
    const savesAddress =
      given.billing_address_collection === 'required' && given.customer_update?.address === 'auto';
    const own = { payment_status: 'no_payment_required', amount_total: null, currency: null };
    return success(account.openSession({ ...common, ...own, savesAddress }));
  }

  const { price_data, quantity } = given.line_items[0];
  if (given.automatic_tax && !price_data.tax_behavior)
    return failure(400, { param: 'tax_behavior' });
  const amount = Number(price_data.unit_amount) * Number(quantity);
  const price = { amount_subtotal: amount, amount_total: amount, currency: price_data.currency };
  return success(account.openSession({ ...common, ...price }));
}

function calculateTax({ find, add }: StripeAccount, { customer, currency, line_items }) {
  if (!line_items) return failure(400, { code: 'parameter_missing', param: 'line_items' });
  if (!find(customer)?.address) return failure(400, { code: 'customer_tax_location_invalid' });
  const amount = Number(line_items[0].amount);
  const tax_amount_exclusive = Math.round(amount * TAX_RATE);
  const fields = { currency, tax_amount_exclusive, amount_total: amount + tax_amount_exclusive };
  return success(add('calculations', 'taxcalc', { object: 'tax.calculation', ...fields }));
}

function createIntent({ find, add }: StripeAccount, given) {
  if (!find(given.customer)) return missing(400, 'customer');
  if (find(given.payment_method)?.customer !== given.customer) {
    return failure(400, { param: 'payment_method' });
  }
  const own = { status: 'requires_confirmation', amount: Number(given.amount), amount_received: 0 };
  return success(add('payment_intents', 'pi', { object: 'payment_intent', ...given, ...own }));
}

function confirmIntent({ find, decide }: StripeAccount, { off_session }, intent) {
  if (intent.status !== 'requires_confirmation') return unexpectedState();
  const card = find(intent.payment_method);
  if (!card.customer) return failure(400, { param: 'payment_method' });
  if (card.outcome === 'authentication_required' && off_session !== 'true') {
    return success(Object.assign(intent, { status: 'requires_action' }));
  }
  decide(intent, card.outcome);
  const error = intent.last_payment_error;
  return error ? failure(402, { ...error, payment_intent: intent }) : success(intent);
}

/** The last one made comes first. */
function list(objects, { limit = 10, starting_after, created, ...equal }) {
  if (Number(limit) > 100) return failure(400, { param: 'limit' });
  const filters = Object.entries(equal);
  const data = [];
  let index = starting_after
    ? objects.findIndex(({ id }) => id === starting_after)
    : objects.length;
  while (--index >= 0 && data.length <= Number(limit)) {
    const object = objects[index];
    const fits = filters.every(([name, value]) => object[name] === value);
    if (fits && object.created >= Number(created?.gte ?? 0)) data.push(object);
  }
  const has_more = data.length > Number(limit);
  return success({ object: 'list', data: data.slice(0, Number(limit)), has_more });
}
