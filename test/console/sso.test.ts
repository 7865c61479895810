import {
  createCustomer,
  createProductKey,
  eventually,
  startIssuer,
  startWallet,
  unique,
} from '../support';
import { startBrowser } from '../support/browser';
import { expectText, type Tab, useTabs } from './staff-browser';

const SCOPES = 'openid profile api://wallet/staff';

let browser, issuer, wallet, env;
let claims = {};
const openTab = useTabs(() => browser);

beforeAll(async () => {
  issuer = await startIssuer();
  issuer.service.on('beforeTokenSigning', ({ payload }) => {
    const isIdToken = payload.aud === 'console';
    Object.assign(payload, isIdToken ? {} : { aud: issuer.audience, ...claims });
  });
  env = { ...issuer.env, SSO_CONSOLE_CLIENT_ID: 'console', SSO_CONSOLE_SCOPES: SCOPES };
  [browser, wallet] = await Promise.all([startBrowser(), startWallet({ env })]);
});

async function signIn(role: string, path = '', options = {}) {
  claims = { sub: unique('staff'), name: 'Support desk', roles: [role] };
  const tab = await openTab(`${wallet.url}/admin${path}`, options);
  await tab.button('Sign in with SSO').click();
  return tab;
}

/** The address at the issuer that a click on the sign-in button leads to. */
async function leaveForIssuer({ page, button }: Tab) {
  const leaving = page.waitForRequest((request) => request.url().includes('/authorize'));
  await button('Sign in with SSO').click();
  return Object.fromEntries(new URL((await leaving).url()).searchParams);
}

test('support signs in, finds a charge, refunds it and sees the audit record', async () => {
  const user = await createCustomer(wallet, 10);
  const key = unique('article');
  const { transactionId } = (await user.deduct({ count: 4, idempotency_key: key })).body;
  const tab = await signIn('wallet-support');

  await tab.search(key);
  await expectText(tab.title, 'Charge: Generate an article');
  await tab.button('Refund').click();
  await tab.fill({ Credits: '1.5' });
  await expectText(tab.dialog, 'Balance now 6.00 Change +1.50 Balance after 7.50');
  await tab.confirm('Refund credits', { Reason: 'Half the article was missing' });
  await expectText(tab.toast, 'Refunded 1.50 credits. The balance is 7.50.');
  await expectText(tab.main, '1.50 refunded');
  expect(await user.balance()).toBe(7.5);

  await tab.link(user.id).click();
  expect(await tab.link('See the charge').getAttribute('href')).toContain(transactionId);
  await tab.link('Audit log', tab.main).click();
  await expectText(tab.row('Refunded a charge'), 'Half the article was missing');
  await expectText(tab.row('Refunded a charge'), 'balance 6.00 → 7.50 credits 1.50 Support desk');
});

test('sign-in uses PKCE, asks for the audience, returns to the link and stores little', async () => {
  claims = { roles: ['wallet-viewer'] };
  const address = `${wallet.url}/admin/wallets/usr_123?type=refund`;
  const tab = await openTab(address);
  const exchange = tab.page.waitForRequest(`${issuer.url}/token`);
  expect(await leaveForIssuer(tab)).toMatchObject({
    response_type: 'code',
    code_challenge_method: 'S256',
    client_id: 'console',
    audience: issuer.audience,
    scope: SCOPES,
    redirect_uri: `${wallet.url}/admin/callback`,
  });
  expect((await exchange).postData()).toContain('code_verifier=');
  await expectText(tab.main, 'Balance 42.00');
  expect(tab.page.url()).toBe(address);
  const stored = () => tab.page.evaluate(() => Object.keys(sessionStorage));
  expect(await stored()).toEqual(['wallet-token']);
  expect(await tab.page.evaluate(() => localStorage.length)).toBe(0);
  expect(await tab.page.context().cookies()).toEqual([]);

  await tab.button('Sign out').click();
  expect(await stored()).toEqual([]);
  expect(await leaveForIssuer(tab)).toMatchObject({ prompt: 'login' });
  // Signed in again, so that the tab is not closed in the middle of a redirect.
  await expectText(tab.page.getByRole('navigation'), 'Wallets');
});

test.each([
  ['wallet-viewer', []],
  ['wallet-support', ['Suspend', 'Adjust balance', 'Add cap', 'Refund']],
  [
    'wallet-admin',
    [
      'Erase',
      'Suspend',
      'Grant credits',
      'Adjust balance',
      'Add cap',
      'Add allowance',
      'Set threshold',
      'Refund',
    ],
  ],
])('%s sees only the actions that it may take', async (role, actions) => {
  const [user, { product }] = await Promise.all([
    createCustomer(wallet, 5),
    createProductKey(wallet),
  ]);
  await user.deduct();
  const tab = await signIn(role, `/wallets/${user.id}`);
  const buttons = () => tab.main.getByRole('button').allInnerTexts();
  await tab.row('Charge').waitFor();
  await eventually(async () => expect(await buttons()).toEqual(actions));

  for (const [place, text] of [
    ['Rates', 'mail.send'],
    ['Keys', product],
  ]) {
    await tab.visit(place);
    await tab.row(text).waitFor();
    expect((await buttons()).length > 0).toBe(role === 'wallet-admin');
  }
  expect(await tab.link('Import').isVisible()).toBe(role === 'wallet-admin');
});

test('support is told what is left of its limit, and why more is refused', async () => {
  const user = await createCustomer(wallet, 1);
  const tab = await signIn('wallet-support', `/wallets/${user.id}`, { failsOnPurpose: true });
  await tab.button('Adjust balance').click();
  await tab.confirm('Add credits', { Credits: '450', Reason: 'Outage' });
  await tab.button('Adjust balance').click();
  await expectText(tab.dialog, 'You have 50.00 credits left');
  await tab.fill({ Credits: '51', Reason: 'Outage' });
  await tab.button('Add credits').click();
  await expectText(tab.dialog, 'The wallet refused this Support staff may add 500 credits');
  expect(await user.balance()).toBe(451);
});

test('someone with no staff role is told so', async () => {
  const tab = await signIn('customer', '', { failsOnPurpose: true });
  await expectText(tab.main, 'You have no staff role');
  await tab.button('Sign out').click();
  await expectText(tab.title, 'Sign in');
});

test('an expired token leads back to sign-in, and then to the same page', async () => {
  const tab = await signIn('wallet-viewer', '/keys', { failsOnPurpose: true });
  await expectText(tab.title, 'Keys');
  const expired = await issuer.token({ ...claims, exp: Math.floor(Date.now() / 1000) - 600 });
  await tab.page.evaluate((token) => sessionStorage.setItem('wallet-token', token), expired);
  await tab.page.reload();
  await expectText(tab.main, 'Your session has expired');
  await tab.button('Sign in with SSO').click();
  await expectText(tab.title, 'Keys');
});

test('a callback that this tab did not ask for signs no one in', async () => {
  const tab = await openTab(`${wallet.url}/admin/callback?code=abc&state=unasked`);
  await expectText(tab.main, 'Sign-in failed');
});

test('while the issuer cannot be reached, the page says so', async () => {
  await issuer.stop();
  const { url } = await startWallet({ database: wallet.database, env });
  const tab = await openTab(`${url}/admin`);
  await expectText(tab.main, 'cannot reach your sign-in provider');
  await issuer.start();
  await tab.button('Try again').click();
  await expectText(tab.main, 'Sign in with SSO');
});
