import { expectError, startWallet } from '../support';

const ORIGIN = 'https://app.example.com';
const ALLOWED = 'access-control-allow-origin';

const from = (origin, headers = {}) => ({ headers: { origin, ...headers } });
const preflight = (wallet, origin) =>
  wallet.anonymous.call(
    'OPTIONS',
    '/io/wallet/balance',
    undefined,
    from(origin, {
      'access-control-request-method': 'GET',
      'access-control-request-headers': 'authorization',
    }),
  );

test('by default no origin may read an answer', async () => {
  const wallet = await startWallet();
  const answer = await wallet.anonymous.get('/io/wallet/rates', undefined, from(ORIGIN));
  expect(answer.status).toBe(200);
  expect(answer.headers[ALLOWED]).toBeUndefined();
  expect((await preflight(wallet, ORIGIN)).headers[ALLOWED]).toBeUndefined();
});

describe('with WALLET_ALLOWED_ORIGINS', () => {
  let wallet;
  beforeAll(async () => {
    wallet = await startWallet({
      env: { WALLET_ALLOWED_ORIGINS: `https://shop.example.com,${ORIGIN}` },
    });
  });

  test('a listed origin may send a token', async () => {
    const { status, headers } = await preflight(wallet, ORIGIN);
    expect(status).toBe(204);
    expect(headers[ALLOWED]).toBe(ORIGIN);
    expect(headers['access-control-allow-headers']).toMatch(/authorization/i);
  });

  test('a listed origin may read errors too, with their request id', async () => {
    const answer = await wallet.anonymous.get('/io/wallet/balance', undefined, from(ORIGIN));
    expectError(answer, 401, 'unauthorized');
    expect(answer.headers).toMatchObject({
      [ALLOWED]: ORIGIN,
      'access-control-expose-headers': expect.stringMatching(/x-request-id/i),
      vary: expect.stringContaining('Origin'),
    });
  });

  test.each([`${ORIGIN}.example.net`, `${ORIGIN}:8443`, 'http://app.example.com', 'null'])(
    '%s is not a listed origin',
    async (origin) => {
      const answer = await wallet.anonymous.get('/io/wallet/rates', undefined, from(origin));
      expect(answer.headers[ALLOWED]).toBeUndefined();
      expect((await preflight(wallet, origin)).headers[ALLOWED]).toBeUndefined();
    },
  );
});
