import { createWalletClient } from '../../sdk/src';
import { bodyOf, listOperations, SERVICE_KEY, startWallet, unique } from '../support';
import { deliver, startStripe } from '../support/stripe';

const AsyncFunction = (async () => {}).constructor;

let stripe, wallet, routes, grantingKey;
beforeAll(async () => {
  stripe = await startStripe();
  wallet = await startWallet({ env: stripe.env });
  stripe.pay('usr_123', 25, { id: 'cs_test_a1B2c3' });
  const key = { product: 'blog', scopes: ['grant'] };
  grantingKey = (await bodyOf(wallet.admin.post('/admin/api/keys', key))).key;
  // As the page lists them. Only Stripe can sign a call of the webhook.
  routes = wallet.openapi.tags
    .flatMap(({ name }) =>
      listOperations(wallet.openapi).filter(({ operation }) => operation.tags[0] === name),
    )
    .filter(({ operation }) => operation.operationId !== 'receiveStripeEvent');
});

const nameOf = ({ method, template }) => `${method} ${template}`;
const isForStaff = ({ operation }) => operation['x-access'].kind === 'staff';
// The route says that it needs a product key: `WALLET_SERVICE_KEY` cannot give credits away.
const keyOf = ({ operation }) =>
  operation['x-access'].scopes?.join() === 'grant' ? grantingKey : SERVICE_KEY;
const callerOf = (route) => (isForStaff(route) ? wallet.admin : wallet.withKey(keyOf(route)));
const clientCallOf = ({ operation }) => /```js\n([^]*)\n```/.exec(operation.description)?.[1];

/** The id that a reader would copy: from what they last made there, or else from its list. */
async function idUnder(path, route, made) {
  if (path === '/io/wallet/holds') {
    // A hold is settled once, so each example gets its own.
    const hold = { user_id: 'usr_123', feature: 'mail.send', idempotency_key: unique() };
    return (await bodyOf(wallet.service.post(path, hold))).holdId;
  }
  if (path === '/admin/api/wallets/usr_123/holds') return idUnder('/io/wallet/holds', route, made);
  if (path === '/admin/api/wallets/usr_123/grants') return made.get(path).transactionId;
  if (path === '/admin/api/stripe-events') {
    const { event } = stripe.pay(undefined, 25);
    await deliver(wallet, event);
    return event.id;
  }
  if (made.get(path)?.id) return made.get(path).id;
  const { body } = await callerOf(route).get(
    `${path}${path.startsWith('/io/') ? '?user_id=usr_123' : ''}`,
  );
  return Object.values(body).find(Array.isArray)?.[0]?.id;
}

/** Sends what /docs has filled in when somebody presses Execute. */
async function sendExample(route, made) {
  const { parameters, requestBody } = route.operation;
  const given = parameters.filter(({ schema }) => schema.example !== undefined);
  const query = new URLSearchParams(
    given.filter((each) => each.in === 'query').map(({ name, schema }) => [name, schema.example]),
  );
  if (parameters.some(({ name, required }) => required && name === 'transaction_id')) {
    query.set('transaction_id', made.get('/io/wallet/deduct/batch').results[0].transactionId);
  }
  let path = given.reduce(
    (template, { name, schema }) => template.replace(`{${name}}`, schema.example),
    route.template,
  );
  let id;
  while (path.includes('{')) {
    id = await idUnder(path.split('/{')[0], route, made);
    path = path.replace(/\{\w+\}/, id);
  }
  const [[type, content] = []] = Object.entries(requestBody?.content ?? {});
  const answer = await callerOf(route).call(
    route.method,
    `${path}?${query}`,
    content?.example ?? content?.schema.example,
    type === 'text/csv' ? { raw: true, headers: { 'content-type': type } } : {},
  );
  if (route.method === 'POST') made.set(path, answer.body);
  return { ...answer, id };
}

test("every example works on the demo data, and so does the client's call beside it", async () => {
  const failures = [];
  const made = new Map();
  const clientOf = (route) =>
    createWalletClient({
      baseUrl: wallet.url,
      serviceKey: keyOf(route),
      onError: (error, { call }) => failures.push({ call, error }),
    });
  for (const route of routes) {
    const { status, body, id } = await sendExample(route, made);
    const isDenied = [body, ...(body.results ?? [])].some((result) => result.allowed === false);
    // The demo user has credits, which is what keeps a reader from erasing them by trying it out.
    if (route.operation.operationId === 'eraseUser' && body.code === 'wallet_not_empty') continue;
    if (status >= 300 || isDenied) failures.push({ route: nameOf(route), status, body });
    // The client's call needs something to delete too.
    const maker = routes.find(
      ({ method, template }) => method === 'PUT' && template === route.template,
    );
    if (route.method === 'DELETE' && maker && clientCallOf(route)) await sendExample(maker, made);
    // With the example's key, any other request than the example's would be a mismatch.
    const source = clientCallOf(route);
    const idName = /^ {2}(\w+),$/m.exec(source)?.[1] ?? 'id';
    await AsyncFunction(
      'wallet',
      idName,
      source ?? '',
    )(clientOf(route), id).catch((error) =>
      failures.push({ route: nameOf(route), error: error.message }),
    );
  }
  expect(failures).toEqual([]);
  expect(routes.length).toBeGreaterThan(40);
  expect(await wallet.history('usr_123')).toContainEqual(
    expect.objectContaining({ type: 'refund', credits: 1 }),
  );
});

test("each of a product's routes shows the client's call, and comes before those of staff", () => {
  const forProducts = routes.filter(({ template }) => template.startsWith('/io/'));
  expect(forProducts.filter((route) => !clientCallOf(route)).map(nameOf)).toEqual([]);
  expect(routes.slice(0, forProducts.length).map(nameOf)).toEqual(forProducts.map(nameOf));
});
