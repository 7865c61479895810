import { bodyOf, type Wallet } from '../support';
import { send } from './releases';

export const inSeconds = (seconds: number) => new Date(Date.now() + seconds * 1000).toISOString();

export type Script = ReturnType<typeof createScript>;

/** Words for the requests of a sample history, and the lists in which it leaves them for the replay. */
export function createScript(wallet: Wallet, key: string) {
  /** Writes that later builds must answer as they were answered now. */
  const repeats = [];
  const request = (method: string, path: string, body?, as = key) => ({ as, method, path, body });
  const ofUser = (user_id: string) => ({
    post: (path: string, idempotency_key: string, fields = {}) =>
      request('POST', `/io/wallet/${path}`, { user_id, idempotency_key, ...fields }),
    put: (path: string, fields) => request('PUT', `/io/wallet/${path}`, { user_id, ...fields }),
    get: (path: string, query = {}) =>
      request(
        'GET',
        `/io/wallet/${path}?${new URLSearchParams({ user_id, ...query })}`,
        undefined,
        'service',
      ),
  });

  return {
    repeats,
    /** Stripe's events, to be sent again. */
    stripeEvents: [],
    reads: [],
    /** Further writes that use the records, and reads of what they did. */
    sequels: [],
    request,
    ofUser,
    asStaff: (path: string, fields = {}, method = 'POST') =>
      request(method, `/admin/api/${path}`, { reason: 'Ticket 4821', ...fields }, 'admin'),
    staffRead: (path: string) => request('GET', `/admin/api/${path}`, undefined, 'admin'),
    importing: (csv: string, query = '') => ({
      ...request('POST', `/admin/api/imports/balances${query}`, undefined, 'admin'),
      csv,
    }),
    write: (request) => bodyOf(send(wallet, request)),
    async keep(request) {
      const answer = await send(wallet, request);
      repeats.push({ request, answer });
      return bodyOf(answer);
    },
  };
}
