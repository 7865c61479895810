import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  bodyOf,
  eventually,
  expectError,
  expectInvalid,
  freezeClock,
  inParallel,
  requireTool,
  startWallet,
  temporaryFolder,
} from '../support';
import { deplete, readFeed } from './feed';
import {
  answerWith,
  deleteEndpoints,
  ON_LOOPBACK,
  register,
  startReceiver,
  verified,
} from './receiver';

const PATH = '/admin/api/endpoints';

let wallet, clock, receiver, certificate;
beforeAll(async () => {
  const [key, cert] = ['key', 'cert'].map((name) => join(temporaryFolder(), name));
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=receiver
    -addext subjectAltName=IP:127.0.0.1`.split(/\s+/);
  execFileSync(requireTool('openssl', 'openssl'), [...request, '-keyout', key, '-out', cert], {
    stdio: 'ignore',
  });
  certificate = { key: readFileSync(key), cert: readFileSync(cert) };
  wallet = await startWallet({ env: { ...ON_LOOPBACK, NODE_EXTRA_CA_CERTS: cert } });
  clock = await freezeClock(wallet.database);
  receiver = await startReceiver();
});
afterEach(() => deleteEndpoints(wallet));

test('the test sends a signed event about no wallet, and tells what came of it', async () => {
  const endpoint = await register(wallet, receiver.url, { types: ['cap.reached'] });
  const result = await endpoint.act('test');
  expect(result).toMatchObject({ delivered: true, response_status: 204, error: null });
  expect(verified(endpoint.secret, receiver.requests.at(-1))).toEqual({
    id: result.event_id,
    type: 'endpoint.test',
    timestamp: expect.any(String),
    data: { user_id: '', balance: 0, sequence: 0 },
  });
  expect((await readFeed(wallet)).items).toEqual([]);

  const gone = await register(wallet, (await startReceiver(answerWith(410))).url);
  expect(await gone.act('test')).toMatchObject({ delivered: false, response_status: 410 });
  expect((await gone.read()).status).toBe('enabled');
});

test('https needs a certificate for the name in the URL', async () => {
  const secure = await startReceiver(undefined, certificate);
  const test = async (url) => (await register(wallet, url)).act('test');
  expect(await test(secure.url)).toMatchObject({ delivered: true });
  expect((await test(`https://localhost:${secure.port}`)).error).toMatch(/CERT_ALTNAME_INVALID/);
  expect(secure.requests).toHaveLength(1);
});

test('older secrets sign too until their time is up, however often it is rotated', async () => {
  const endpoint = await register(wallet, receiver.url);
  const secrets = [endpoint.secret];
  const rotate = async (body?) => secrets.push((await endpoint.act('rotate', body)).secret);
  async function accepted() {
    await endpoint.act('test');
    return secrets.flatMap((secret, index) => {
      try {
        return verified(secret, receiver.requests.at(-1)) && index;
      } catch {
        return [];
      }
    });
  }
  await rotate();
  expect((await endpoint.read()).old_secret_until).toBe(clock.in(86_400));
  await clock.advance(86_399);
  await rotate();
  expect(await accepted()).toEqual([0, 1, 2]);
  await clock.advance(1);
  expect(await accepted()).toEqual([1, 2]);
  for (let count = 2; count < 5; count++) await rotate();
  expectInvalid(await wallet.admin.post(`${endpoint.path}/rotate`), 'overlap_seconds');
  await rotate({ overlap_seconds: 0 });
  expect(await accepted()).toEqual([6]);
  expect((await endpoint.read()).old_secret_until).toBeNull();
});

test('a changed endpoint keeps its secret, and its pending deliveries follow it', async () => {
  const moved = await startReceiver();
  const endpoint = await register(wallet, receiver.url, { types: ['balance.depleted'] });
  expect(await endpoint.act('disable')).toMatchObject({
    status: 'disabled',
    disabled_reason: 'staff',
  });
  const user = await deplete(wallet);
  const changed = await bodyOf(wallet.admin.put(endpoint.path, { url: moved.url }));
  expect(changed).toMatchObject({ url: moved.url, types: null, status: 'disabled' });
  await endpoint.act('enable');
  await endpoint.expectLatest({ status: 'delivered' });
  expect(verified(endpoint.secret, moved.requests[0]).data.user_id).toBe(user.id);
});

test('deliveries come in pages, newest first', async () => {
  const endpoint = await register(wallet, receiver.url);
  await inParallel(3, () => deplete(wallet));
  const ids = (await readFeed(wallet)).items.slice(-3).map(({ id }) => id);
  const page = (cursor = '') =>
    wallet.admin.get(`${endpoint.path}/deliveries?limit=2&cursor=${cursor}`);
  const first = await bodyOf(page());
  const second = await bodyOf(page(first.nextCursor));
  expect([...first.items, ...second.items].map(({ event_id }) => event_id)).toEqual(ids.reverse());
  expect(second.nextCursor).toBeNull();
  expectError(await page('x'), 400, 'invalid_cursor');
});

test('every change is audited, and no secret or token is listed, logged or kept', async () => {
  const gone = await startReceiver(answerWith(410));
  const endpoint = await register(wallet, `${gone.url}?token=hunter2`, { reason: 'For the blog' });
  const { secret } = await endpoint.act('rotate');
  await deplete(wallet);
  await eventually(() => wallet.logs().includes('endpoint disabled'));
  await endpoint.expectLatest({ response_status: 410 });
  expect(gone.requests[0].url).toBe('/events?token=hunter2');
  await endpoint.act('test');
  await endpoint.act('replay');
  const listed = JSON.stringify(await bodyOf(wallet.admin.get(PATH)));
  const { headers } = await wallet.admin.delete(endpoint.path);
  await eventually(() => wallet.logs().includes(headers['x-request-id']));

  const { items } = await bodyOf(wallet.admin.get('/admin/api/audit?limit=100'));
  const records = items.filter(({ subject }) => subject === endpoint.id).reverse();
  expect(records.map(({ action }) => action.replace('endpoint.', ''))).toEqual(
    'create rotate disable test replay delete'.split(' '),
  );
  expect(records[0]).toMatchObject({ reason: 'For the blog', after: { url: gone.url } });
  expect(listed).not.toContain('whsec_');
  for (const hidden of [endpoint.secret.slice(6), secret.slice(6), 'hunter2']) {
    expect(wallet.logs()).not.toContain(hidden);
    expect(await wallet.database.tablesThatMention(hidden)).toEqual([]);
  }
  for (const action of ['test', 'replay', 'rotate', 'enable', 'disable']) {
    expectError(await wallet.admin.post(`${endpoint.path}/${action}`), 404, 'not_found');
  }
});

test('bad input is refused by name', async () => {
  const host = `127.0.0.1:${receiver.port}`;
  const urls = [undefined, 7, '', host, `ftp://${host}`, `http:///${host}`, `http://a:b@${host}`];
  for (const url of [
    ...urls,
    `http://${host}/#part`,
    `http://${host}/a b`,
    `http://${host}/${'a'.repeat(2000)}`,
  ]) {
    expectInvalid(await wallet.admin.post(PATH, { url }), 'url');
  }
  for (const types of [[], ['balance.lo'], 'balance.low']) {
    expectInvalid(await wallet.admin.post(PATH, { url: receiver.url, types }), 'types');
  }
});

test('there are at most 20, also when they are made at once', async () => {
  const answers = await inParallel(23, () => wallet.admin.post(PATH, { url: receiver.url }));
  expect(answers.filter(({ status }) => status === 400)).toHaveLength(3);
  expect((await bodyOf(wallet.admin.get(PATH))).items).toHaveLength(20);
});

test('loopback is reached only within WALLET_ENDPOINT_NETWORKS, judged at each connection', async () => {
  const own = await startReceiver();
  const hosts = ['127.0.0.1', 'localhost', '2130706433', '0x7f.1', '[::ffff:127.0.0.1]'];
  const endpoints = await inParallel(hosts.length, (index) =>
    register(wallet, `http://${hosts[index]}:${own.port}`),
  );
  for (const endpoint of endpoints.slice(0, 4))
    expect((await endpoint.act('test')).delivered).toBe(true);
  await wallet.stop();

  wallet = await startWallet({ database: wallet.database });
  own.connections = 0;
  await deplete(wallet);
  const error = expect.stringContaining('WALLET_ENDPOINT_NETWORKS');
  for (const { path } of endpoints) {
    expect(await bodyOf(wallet.admin.post(`${path}/test`))).toMatchObject({
      delivered: false,
      error,
    });
    await eventually(async () =>
      expect((await bodyOf(wallet.admin.get(`${path}/deliveries`))).items).toMatchObject([
        { error },
      ]),
    );
  }
  expect(own.connections).toBe(0);
});
