import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectText, useTabs } from '../console/staff-browser';
import {
  ADMIN_TOKEN,
  afterFile,
  bodyOf,
  createCaller,
  createCustomer,
  createDatabase,
  eventually,
  freePort,
  PROJECT_ROOT,
  requireTool,
  SERVICE_KEY,
  startIssuer,
  startProcess,
  startProxy,
  startWallet,
  temporaryFolder,
} from '../support';
import { startBrowser } from '../support/browser';

const RESOURCE = 'https://example.com/wallet';
const EXPORT = '/admin/api/exports/transactions.csv';

let browser, issuer, toDatabase, wallet, origin, busyUser;
const openTab = useTabs(() => browser);

/** The operations page's block, with more locations that leave nginx's defaults alone. */
async function startNginx(walletPort: string, plainLocations: Record<string, string>) {
  const [folder, port] = [temporaryFolder(), await freePort()];
  // Under root the workers run as nobody, and keep long bodies in files.
  chmodSync(folder, 0o755);
  const locations = Object.entries(plainLocations).map(
    ([prefix, url]) => `location ${prefix}/ { proxy_pass ${url}/; }`,
  );
  const block = /```nginx\n([^`]*)/
    .exec(readFileSync(join(PROJECT_ROOT, 'docs', 'operations.md'), 'utf8'))[1]
    .replace(':3000', `:${walletPort}`)
    .replace('listen 80;', `listen 127.0.0.1:${port}; ${locations.join(' ')}`);
  const files = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path ${kind};`,
  );
  const http = `access_log off; ${files.join(' ')}\n${block}`;
  writeFileSync(join(folder, 'nginx.conf'), `daemon off; pid pid; events {} http { ${http} }`);

  const args = ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'];
  const nginx = startProcess(requireTool('nginx', 'nginx-light'), args);
  // SIGKILL would leave its workers behind.
  afterFile(() => nginx.end('SIGTERM'));
  await eventually(async () => (await fetch(`http://127.0.0.1:${port}/wallet/health/live`)).ok);
  return `http://127.0.0.1:${port}`;
}

beforeAll(async () => {
  const database = await createDatabase();
  [browser, issuer, toDatabase] = await Promise.all([
    startBrowser(),
    startIssuer(),
    startProxy(database.port),
  ]);
  // As an issuer that follows RFC 8707: the audience is the resource that the token request names.
  issuer.service.on('beforeTokenSigning', ({ payload }, { body }) => {
    if (payload.aud === 'console') return;
    Object.assign(payload, { aud: body.resource, roles: ['wallet-viewer'] });
  });
  const env = {
    DATABASE_URL: database.urlThrough(toDatabase.port),
    TRUST_PROXY: '1',
    SSO_ISSUER: issuer.url,
    SSO_AUDIENCE: `wallet, ${RESOURCE}`,
    SSO_CONSOLE_CLIENT_ID: 'console',
    SSO_CONSOLE_RESOURCE: RESOURCE,
  };
  wallet = await startWallet({ database, env });
  const { port } = new URL(wallet.url);
  // This hop ends a broken connection with an ordinary close, as the death of a process does.
  const hop = await startProxy(Number(port));
  origin = await startNginx(port, { '/plain/admin': wallet.url, '/far': hop.url });

  busyUser = await createCustomer(wallet, 1000);
  const items = Array(600).fill({ user_id: busyUser.id, feature: 'mail.send' });
  await bodyOf(wallet.service.post('/io/wallet/deduct/batch', { items }));
}, 120_000);

async function signIn(address: string, options = {}) {
  const tab = await openTab(address, options);
  await tab.button('Sign in with SSO').click();
  return tab;
}

describe('under a path prefix', () => {
  test('the API takes any user id, and a large import', async () => {
    const headers = { authorization: `Bearer ${ADMIN_TOKEN}` };
    const admin = createCaller(origin, headers);
    const service = createCaller(origin, { 'x-wallet-service-key': SERVICE_KEY });
    const user_id = 'org/a b?%2F';
    await wallet.fund(user_id, 5);
    await bodyOf(
      service.post('/wallet/io/wallet/deduct', { user_id, feature: 'blog.article.generate' }),
    );
    const path = `/wallet/admin/api/wallets/${encodeURIComponent(user_id)}`;
    expect(await bodyOf(admin.get(path))).toMatchObject({ balance: 4 });

    const rows = Array.from({ length: 6000 }, (_, row) => `new_${row},1,${'x'.repeat(190)}\n`);
    const answer = await fetch(`${origin}/wallet/admin/api/imports/balances?dry_run=true`, {
      method: 'POST',
      headers: { ...headers, 'content-type': 'text/csv' },
      body: `user_id,credits,reason\n${rows.join('')}`,
    });
    expect(await answer.json()).toMatchObject({ rows: 6000 });
  });

  test.each([
    ['/wallet', 'team/1'],
    ['/plain/admin', 'team 2'],
  ])('%s, staff sign in from a deep link to %s and move about', async (prefix, userId) => {
    await wallet.fund(userId, 7);
    const address = `${origin}${prefix}/admin/wallets/${encodeURIComponent(userId)}`;
    const tab = await openTab(address);
    const leaving = tab.page.waitForRequest(/\/authorize/);
    await tab.button('Sign in with SSO').click();
    expect(Object.fromEntries(new URL((await leaving).url()).searchParams)).toMatchObject({
      redirect_uri: `${origin}${prefix}/admin/callback`,
      audience: 'wallet',
      resource: RESOURCE,
    });
    await expectText(tab.main, 'Balance 7.00');
    expect(tab.page.url()).toBe(address);

    await tab.visit('Rates');
    await expectText(tab.main, 'mail.send');
    await tab.visit('Overview');
    await tab.page.reload();
    await expectText(tab.title, 'Overview');
  });

  test.each(['/wallet', '/plain/admin/docs/'])(
    '%s leads to docs that call the API',
    async (path) => {
      const { page, button } = await openTab(origin + path);
      await page.locator('[data-path="/health/live"]').click();
      const asked = page.waitForResponse(/health\/live/);
      await button('Execute').click();
      expect((await asked).url()).toBe(`${origin}${path.replace('/docs/', '')}/health/live`);
    },
  );
});

describe('an export', () => {
  const download = async (prefix: string, query = '') => {
    const headers = { authorization: `Bearer ${ADMIN_TOKEN}` };
    const answer = await fetch(`${origin}${prefix}${EXPORT}${query}`, { headers });
    return Buffer.from(await answer.arrayBuffer()).toString();
  };
  /** The read of the second page is the first to name this user. */
  const breakMidway = () => toDatabase.dropReply(busyUser.id);

  test.each(['/wallet', '/plain/admin'])(
    'that fails is a broken download at %s',
    async (prefix) => {
      breakMidway();
      await expect(download(prefix)).rejects.toThrow(/terminated|fetch failed/);
    },
  );

  test('whose break is hidden lacks the end marker, which only those who ask get', async () => {
    const whole = await download('/far');
    expect(await download('/far', '?end_marker=true')).toBe(`${whole}# end of export\r\n`);

    breakMidway();
    const part = await download('/far', '?end_marker=true');
    expect(part.length).toBeLessThan(whole.length);
    expect(whole.startsWith(part)).toBe(true);
  });

  test('is saved by the console only when whole, and without the marker', async () => {
    const tab = await signIn(`${origin}/far/admin/export`);
    const saving = tab.page.waitForEvent('download');
    breakMidway();
    await tab.button('Download CSV').click();
    await expectText(tab.main, 'no file was saved The download broke off');

    await tab.button('Download CSV').click();
    expect(readFileSync(await (await saving).path(), 'utf8')).toBe(await download('/far'));
  });
});
