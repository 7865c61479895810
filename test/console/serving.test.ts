import { expectError, startIssuer, startWallet } from '../support';

let wallet;
beforeAll(async () => {
  wallet = await startWallet();
});

const policyOf = ({ headers }) => headers['content-security-policy'].split('; ');

test.each(['/admin', '/admin/', '/admin/wallets/a%2Fb.csv', '/admin/wallets/api', '/admin/apiary'])(
  '%s is the page, which is never cached',
  async (path) => {
    const { status, headers, body } = await wallet.anonymous.get(path);
    expect([status, headers['cache-control']]).toEqual([200, 'no-store']);
    expect(body).toContain('<div id="root">');
  },
);

test.each([
  '/admin/api',
  '/admin/api/',
  '/admin/api/nothing',
  '/admin/API/nothing',
  '/admin//api/wallets',
  '/admin/assets/gone.js',
  '/admin/assets/a/b.js',
  '/admin/assets/..%2F..%2Fsrc%2Fmain.js',
])('%s is a 404, and not the page', async (path) => {
  expectError(await wallet.admin.get(path), 404, 'not_found');
});

test('the page may run only its own files, and may not be framed', async () => {
  expect(policyOf(await wallet.anonymous.get('/admin'))).toEqual([
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ]);
});

test("with SSO it may also call the issuer's token endpoint, which outlasts an outage", async () => {
  const issuer = await startIssuer();
  const { anonymous } = await startWallet({
    database: wallet.database,
    env: { ...issuer.env, SSO_CONSOLE_CLIENT_ID: 'console' },
  });
  const allowed = `connect-src 'self' ${issuer.url}/token`;
  expect(policyOf(await anonymous.get('/admin'))).toContain(allowed);
  await issuer.stop();
  expect(policyOf(await anonymous.get('/admin'))).toContain(allowed);
});

test('every file that the page names is served, and cached for good', async () => {
  const paths = (await wallet.anonymous.get('/admin')).body.match(/(?<=(src|href)=")[^"]+/g);
  expect(paths.length).toBeGreaterThan(2);
  for (const path of paths) {
    const { status, headers } = await wallet.anonymous.get(new URL(path, wallet.url).pathname);
    expect([status, headers['cache-control']]).toEqual([
      200,
      'public, max-age=31536000, immutable',
    ]);
  }
});

test('the root leads to the API docs', async () => {
  const { status, headers } = await wallet.anonymous.get('/');
  expect([status, headers.location]).toEqual([302, 'docs']);
});
