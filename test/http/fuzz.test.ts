import fc from 'fast-check';
import {
  ARTICLE,
  bodyOf,
  createCustomer,
  createProductKey,
  listOperations,
  runCommand,
  startWallet,
} from '../support';

const AWKWARD = [
  ...[
    '',
    ' ',
    '\0',
    '\ud800',
    '%',
    '%00',
    "'",
    '\\',
    '{}',
    '$1',
    '__proto__',
    'NULL',
    '😀'.repeat(300),
  ],
  ...['0', '-1', '1e400', '9223372036854775808', '0.0000005', '999999999.999999', 'x'.repeat(5000)],
  ...['0000-01-01T00:00:00Z', '9999-12-31T23:59:59-23:59', '2016-12-31T23:59:60Z', '2026-02-30'],
  ...[0, -1, 1e-7, 5e-324, 1e9, 2 ** 31, 2 ** 53, 1e308, 999_999_999.999999],
  ...[null, true, [], [[]], [null], {}, { toString: 1 }, { constructor: null }, { length: 1e9 }],
];
const anything = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(...AWKWARD) },
  fc.string({ unit: 'binary' }),
  fc.jsonValue({ maxDepth: 2 }),
);

let wallet;
let caller;
/** A value that the server accepts for each field, so that a request gets past its first check. */
let plausible;
beforeAll(async () => {
  wallet = await startWallet();
  ({ caller } = await createProductKey(wallet));
  const user = await createCustomer(wallet, 100_000, caller);
  const { holdId } = await bodyOf(user.hold());
  const { transactionId } = await bodyOf(user.deduct({ count: 1000 }));
  plausible = {
    user_id: user.id,
    id: holdId,
    transaction_id: transactionId,
    feature: ARTICLE,
    count: 1,
    credits: 1,
    ttl_seconds: 60,
    expires_at: '2999-01-01T00:00:00Z',
    items: [{ user_id: user.id, feature: ARTICLE }],
    scopes: ['read'],
    features: ['blog.*'],
    ...Object.fromEntries(
      ['reason', 'label', 'unit', 'product', 'q'].map((name) => [name, 'text']),
    ),
  };
});

function fieldsOf(operation) {
  const schema = operation.requestBody?.content['application/json']?.schema;
  const resolved = wallet.openapi.components.schemas[schema?.$ref?.split('/').pop()] ?? schema;
  return [
    ...(operation.parameters ?? []).filter((parameter) => parameter.in !== 'header'),
    ...Object.keys(resolved?.properties ?? {}).map((name) => ({ name, in: 'body' })),
  ];
}

const asText = (value) =>
  typeof value === 'string' ? value.toWellFormed() : JSON.stringify(value);

let requestCount = 0;

/** Sends a plausible request for a route, with `changes` to some of its fields. */
function send({ method, template, operation }, changes) {
  const values = { ...plausible, idempotency_key: `key-${requestCount++}`, ...changes };
  const part = (place) =>
    fieldsOf(operation)
      .filter((field) => field.in === place && values[field.name] !== undefined)
      .map(({ name }) => [name, values[name]]);

  const path = template.replace(/\{(\w+)\}/g, (_, name) =>
    encodeURIComponent(asText(values[name] ?? 'x')),
  );
  const query = new URLSearchParams(part('query').map(([name, value]) => [name, asText(value)]));
  const body = operation.requestBody && Object.fromEntries(part('body'));
  return (template.startsWith('/io') ? caller : wallet.admin).call(
    method,
    `${path}?${query}`,
    body,
  );
}

test('no value in any field of any route gives a 500, or unbalances the books', async () => {
  const routes = listOperations(wallet.openapi).filter(
    ({ operation }) => fieldsOf(operation).length > 0,
  );
  // These would take away the rate or the wallet that later requests need to get far.
  const isDisruptive = ({ method, template }) =>
    method === 'DELETE' || template.endsWith('/suspend');
  routes.sort((a, b) => +isDisruptive(a) - +isDisruptive(b));
  const statuses = new Set();

  for (const route of routes) {
    const names = fieldsOf(route.operation).map(({ name }) => name);
    const changes = fc.dictionary(fc.constantFrom(...names), anything, { minKeys: 1, maxKeys: 2 });
    const property = fc.asyncProperty(changes, async (changed) => {
      const { status, body } = await send(route, changed);
      statuses.add(status);
      // Stripe is not set up here, which its routes say with a 501.
      if (status >= 500 && status !== 501) {
        throw new Error(`${route.method} ${route.template}: ${status} ${JSON.stringify(body)}`);
      }
      expect(JSON.stringify(body)).not.toContain('"internal_error"');
    });
    await fc.assert(property, {
      seed: Number(process.env.FUZZ_SEED ?? 1),
      numRuns: 30 * names.length,
      includeErrorInReport: true,
    });
  }

  expect([...statuses]).toEqual(expect.arrayContaining([200, 400, 404]));
  expect(await runCommand(['verify'], { DATABASE_URL: wallet.database.url })).toMatchObject({
    code: 0,
  });
}, 300_000);

test('no bytes in a body, whatever they are declared to be, give a 500', async () => {
  const valid = Buffer.from(JSON.stringify(plausible.items[0]));
  const damaged = fc
    .tuple(fc.nat(valid.length), fc.nat(4), fc.uint8Array({ maxLength: 4 }))
    .map(([at, cut, bytes]) =>
      Buffer.concat([valid.subarray(0, at), bytes, valid.subarray(at + cut)]),
    );
  const headers = fc.record(
    {
      'content-type': fc.constantFrom(
        'text/plain',
        ';',
        'application/json; charset=utf-7',
        'application/json; charset',
      ),
      'content-encoding': fc.constantFrom('gzip', 'br', 'unheard-of'),
      'idempotency-key': fc.constantFrom('', '\xff', '\t', 'a, b'),
    },
    { requiredKeys: [] },
  );

  const property = fc.asyncProperty(
    damaged,
    fc.oneof(fc.constant({}), headers),
    async (raw, extra) => {
      const { status } = await caller.post('/io/wallet/deduct', undefined, { raw, headers: extra });
      expect(status).toBeLessThan(500);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
