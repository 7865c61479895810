import { inspect } from 'node:util';
import { createWalletClient } from '../../sdk/src';
import { CHARGE, CHARGED, json, refusal, SERVICE_KEY, startScripted } from './scripted-server';

const useEnvironment = (environment) => jest.replaceProperty(process, 'env', environment);
const fail = () => {
  throw new Error('Broken');
};

beforeEach(() => useEnvironment({}));
afterEach(() => jest.restoreAllMocks());

test.each([SERVICE_KEY, `${SERVICE_KEY}\n`, `${SERVICE_KEY},the_key_before_it`])(
  'the environment gives the defaults, with a key of %j',
  async (key) => {
    const { baseUrl, requests } = await startScripted([json(CHARGE)]);
    useEnvironment({ WALLET_API_URL: baseUrl, WALLET_SERVICE_KEY: key });
    expect(await createWalletClient().deduct('usr_1', 'blog')).toEqual(CHARGED);
    expect(requests[0].headers['x-wallet-service-key']).toBe(SERVICE_KEY);
  },
);

test.each([
  ['/', '/io/wallet/deduct'],
  ['/io/wallet', '/io/wallet/deduct'],
  ['/billing/io/wallet/', '/billing/io/wallet/deduct'],
  ['/radio/wallet', '/radio/wallet/io/wallet/deduct'],
  ['/billing', '/billing/io/wallet/deduct'],
  ['/billing//', '/billing/io/wallet/deduct'],
])('a baseUrl that ends in %s reaches %s', async (ending, url) => {
  const { baseUrl, requests } = await startScripted([json(CHARGE)]);
  await createWalletClient({ baseUrl: baseUrl + ending, serviceKey: SERVICE_KEY }).deduct('u', 'f');
  expect(requests).toMatchObject([{ url }]);
});

test.each([
  ['WALLET_API_URL', () => ({ baseUrl: undefined })],
  ['baseUrl', () => ({ baseUrl: SERVICE_KEY })],
  ['baseUrl', (url) => ({ baseUrl: url.replace('http', 'ftp') })],
  ['baseUrl', (url) => ({ baseUrl: url.replace('//', `//user:${SERVICE_KEY}@`) })],
  ['baseUrl', (url) => ({ baseUrl: `${url}?key=${SERVICE_KEY}` })],
  ['WALLET_SERVICE_KEY', () => ({ serviceKey: '' })],
  ['serviceKey', () => ({ serviceKey: `${SERVICE_KEY}\nmore` })],
  ['serviceKey', () => ({ serviceKey: `${SERVICE_KEY}…` })],
  ['serviceKey', () => ({ serviceKey: 42 })],
  ...[0, -1, Infinity, '500'].map((timeoutMs) => ['timeoutMs', () => ({ timeoutMs })]),
])('a bad %s is named, and not quoted (%#)', async (name, spoil) => {
  const { baseUrl, requests } = await startScripted([json(CHARGE)]);
  const client = createWalletClient({ baseUrl, serviceKey: SERVICE_KEY, ...spoil(baseUrl) });
  const result = await client.deduct('usr_1', 'blog');
  expect(result).toMatchObject({ allowed: false, error: { code: 'not_configured' } });
  expect(result.error.message).toContain(name);
  expect(JSON.stringify(result)).not.toContain(SERVICE_KEY);
  expect(requests).toEqual([]);
});

test.each([undefined, null, 'text', new Proxy({}, { get: fail })].map((value) => () => value))(
  'options that are no options make a client that denies (%#)',
  async (options) => {
    expect(await createWalletClient(options()).deduct('usr_1', 'blog')).toMatchObject({
      allowed: false,
      error: { code: 'not_configured' },
    });
  },
);

test('getRates needs no key', async () => {
  const rates = [{ feature: 'blog', label: 'Blog', credits: 1, unit: 'article' }];
  const { client } = await startScripted([json({ rates })], { serviceKey: undefined });
  expect(await client.getRates()).toEqual(rates);
});

test.each([
  ['throws', fail],
  ['never settles', () => new Promise(() => undefined)],
  ['changes the error', (error) => (error.code = 'changed')],
  ['is no function', 'log'],
])('an onError that %s changes nothing', async (_, onError) => {
  const { client } = await startScripted([refusal(403, 'key_suspended')], { onError });
  expect((await client.deduct('usr_1', 'blog')).error.code).toBe('key_suspended');
});

test('logging the client does not show the key', () => {
  const client = createWalletClient({ serviceKey: SERVICE_KEY });
  expect(inspect(client, { depth: null, showHidden: true })).not.toContain(SERVICE_KEY);
});
