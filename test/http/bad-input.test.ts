import { once } from 'node:events';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { ARTICLE, createCustomer, expectError, expectInvalid, startWallet } from '../support';

let wallet;
let user;
beforeAll(async () => {
  wallet = await startWallet();
  user = await createCustomer(wallet, 10);
});
afterEach(async () => expect(await user.entries()).toEqual([['adjustment', 10]]));

const DENIED = { allowed: false };
const saying = (pattern) => ({ ...DENIED, message: expect.stringMatching(pattern) });
const validWith = (extra) => `{"user_id":"${user.id}","feature":"${ARTICLE}",${extra}}`;

const BAD_IDENTIFIERS = [
  7.5,
  2 ** 53,
  true,
  ['a'],
  { a: 1 },
  'x'.repeat(256),
  'a\0b',
  'a\nb',
  '\x7f',
  '\ud800',
];
const BAD_VALUES = {
  count: [
    -1,
    '-1',
    0,
    '0.0',
    null,
    1e9 + 1,
    '',
    ' 1',
    '1e10',
    '1e-999',
    '0x10',
    '1,5',
    'NaN',
    true,
    [1],
    {},
  ],
  user_id: [undefined, null, '', ' ada', 'ada ', ...BAD_IDENTIFIERS],
  feature: [undefined, null, '', 7, ...BAD_IDENTIFIERS],
  idempotency_key: [7, ...BAD_IDENTIFIERS],
};

describe.each(Object.entries(BAD_VALUES))('%s', (field, values) => {
  test.each(values.map((value) => [value]))('%j is refused by name', async (value) => {
    expectInvalid(await user.deduct({ [field]: value }), field, DENIED);
  });
});

test.each(['cuont', 'Count', 'amount', '__proto__', 'constructor', 'toString'])(
  'the unknown field %s is refused by name',
  async (field) => {
    expectInvalid(await user.deduct({}, { raw: validWith(`"${field}":5`) }), field, DENIED);
  },
);

test('a count too large for a number is refused', async () => {
  expectInvalid(await user.deduct({}, { raw: validWith('"count":1e999') }), 'count', DENIED);
});

test('a key in the header is held to the same rules', async () => {
  const answer = await user.deduct({}, { headers: { 'idempotency-key': 'x'.repeat(256) } });
  expectError(answer, 400, 'invalid_request', saying(/idempotency.key/i));
});

test.each(['{"user_id":', '{user_id: 1}', '{} {}'])('%s is refused as broken JSON', async (raw) => {
  expectError(await user.deduct({}, { raw }), 400, 'invalid_request', saying(/JSON/));
});

test.each(['', 'null', '[]', '7', '"text"'])('the body %j is refused', async (raw) => {
  expectError(
    await user.deduct({}, { raw }),
    400,
    'invalid_request',
    saying(/object|JSON|user_id/),
  );
});

test('bytes that are not UTF-8 are refused, since replacing them would merge keys', async () => {
  const raw = Buffer.from(validWith('"idempotency_key":"\xff"'), 'latin1');
  expectError(await user.deduct({}, { raw }), 400, 'invalid_request', saying(/UTF-8/i));
});

test.each([33, 30_000])('a body nested %i deep is refused', async (depth) => {
  const raw = validWith(`"count":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}`);
  expectError(await user.deduct({}, { raw }), 400, 'invalid_request', saying(/deep|nest/));
});

test('brackets inside a string are not nesting', async () => {
  const answer = await user.deduct({ count: 11, idempotency_key: `\\"${'[{'.repeat(100)}` });
  expect(answer).toMatchObject({ status: 200, body: { required: 11 } });
});

test('a body may have 64 KiB, and not a byte more', async () => {
  const padded = (bytes) => ({ raw: validWith('"count":11').padEnd(bytes) });
  expect((await user.deduct({}, padded(65_536))).status).toBe(200);
  expectError(await user.deduct({}, padded(65_537)), 413, 'payload_too_large', DENIED);
});

test('the limit also holds for a body of undeclared length', async () => {
  const headers = { 'content-length': undefined, 'transfer-encoding': 'chunked' };
  const answer = await user.deduct({}, { raw: validWith('"count":1').padEnd(70_000), headers });
  expectError(answer, 413, 'payload_too_large', DENIED);
});

test('a form is refused, and told to be JSON', async () => {
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  const answer = await user.deduct({}, { raw: `user_id=${user.id}&feature=${ARTICLE}`, headers });
  expectError(answer, 400, 'invalid_request', saying(/json/i));
});

test.each([
  ['GET', '/nowhere'],
  ['GET', '/io/wallet/deduct'],
  ['DELETE', '/io/wallet/balance'],
  ['POST', '/io/wallet/nowhere'],
])('%s %s is a 404 with the usual body', async (method, path) => {
  expectError(await wallet.service.call(method, path), 404, 'not_found');
});

test("a staff filter that is nearly right is refused, and a stranger's parameter is not", async () => {
  const path = '/admin/api/exports/transactions.csv';
  expectInvalid(await wallet.admin.get(`${path}?userid=${user.id}`), 'userid', {
    message: 'userid is not a known field: did you mean user_id?',
  });
  expect((await wallet.admin.get(`${path}?user_id=${user.id}&t=1&utm_source=mail`)).status).toBe(
    200,
  );
  const ofProduct = await wallet.service.get(`/io/wallet/balance?user_id=${user.id}&userid=x`);
  expect(ofProduct.body.balance).toBe(10);
});

test('a broken escape in a path is a 400', async () => {
  const answer = await wallet.service.get(`/io/wallet/holds/%E0%A4%A?user_id=${user.id}`);
  expectError(answer, 400, 'invalid_request');
});

test.each([
  ['POST', '/io/wallet/holds/%E0%A4%A/capture', 400, DENIED],
  ['GET', '/io/wallet/deduct', 404, DENIED],
  ['POST', '/IO/wallet/Deduct/', 400, DENIED],
  ['DELETE', '/io/wallet/balance', 404, { credits: 0 }],
])('%s %s denies as the route that it meant does', async (method, path, status, value) => {
  expect(await wallet.service.call(method, path)).toMatchObject({ status, body: value });
});

test('a request that is not HTTP gets the usual body too', async () => {
  const socket = connect(Number(new URL(wallet.url).port), '127.0.0.1');
  await once(socket, 'connect');
  socket.write('GET /io/wallet/rates HTTP/1.1\r\nno colon here\r\n\r\n');
  const [head, body] = (await text(socket)).split('\r\n\r\n');
  expect(head).toMatch(/^HTTP\/1.1 400 [^]*x-request-id: req_/i);
  expect(JSON.parse(body)).toMatchObject({ code: 'invalid_request', statusCode: 400 });
  expect(JSON.parse(body)).toMatchObject({ ...DENIED, credits: 0, items: [], url: null });
});

test("every response has a request id of the wallet's own making", async () => {
  const paths = ['/io/wallet/rates', '/health/live', '/openapi.json', '/docs', '/nowhere'];
  const headers = { 'x-request-id': 'req_chosen' };
  const answers = await Promise.all(
    paths.map((path) => wallet.anonymous.get(path, undefined, { headers })),
  );
  const ids = answers.map((answer) => answer.headers['x-request-id']);
  for (const id of ids) expect(id).toMatch(/^req_(?!chosen)/);
  expect(new Set(ids).size).toBe(paths.length);
});
