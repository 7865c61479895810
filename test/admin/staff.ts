import { startIssuer, startWallet, unique, type Wallet } from '../support';

/** A wallet with SSO and no sweeper, and a way to sign new members of staff in to it. */
export async function startWithStaff(settings = {}) {
  const issuer = await startIssuer();
  const env = {
    ...issuer.env,
    WALLET_SWEEP_INTERVAL_MS: '0',
    ...settings,
  };
  const wallet = await startWallet({ env });
  return {
    wallet,
    startAnother: () => startWallet({ env, database: wallet.database }),
    async hire(role?: string) {
      const userId = unique('staff');
      const roles = role ? [`wallet-${role}`] : [];
      const token = await issuer.token({ sub: userId, name: 'Staff member', roles });
      return { userId, actor: `sso:${userId}`, token, ...wallet.withToken(token) };
    },
  };
}

export const api = (path: string, query = {}) =>
  `/admin/api/${path}?${new URLSearchParams(query)}`.replace(/\?$/, '');

/** Posts one of the actions on a wallet, with a reason and a fresh key where it takes one. */
export function act(caller, userId: string, action: string, fields = {}) {
  const key = /suspend|resume/.test(action) ? {} : { idempotency_key: unique('key') };
  const body = { reason: 'Ticket 7', ...key, ...fields };
  return caller.post(api(`wallets/${encodeURIComponent(userId)}/${action}`), body);
}

export function importFile(caller, file: string | Buffer, query = {}) {
  const headers = { 'content-type': 'text/csv' };
  return caller.post(api('imports/balances', query), file, { raw: true, headers });
}

/** The body of a staff read that has to succeed. */
export async function read(wallet: Wallet, path: string, query = {}) {
  const { status, body } = await wallet.admin.get(api(path, query));
  expect({ status, body }).toMatchObject({ status: 200 });
  return body;
}

export async function readAllPages(wallet: Wallet, path: string, query = {}) {
  const items = [];
  for (let cursor = ''; cursor !== null;) {
    const page = await read(wallet, path, { ...query, cursor });
    items.push(...page.items);
    cursor = page.nextCursor;
  }
  return items;
}
