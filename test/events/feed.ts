import { bodyOf, createCustomer, type Wallet } from '../support';

export const feedPath = (query = {}) => `/io/wallet/events?${new URLSearchParams(query)}`;

/** Follows the feed to its end. */
export async function readFeed(wallet: Wallet, query = {}) {
  const items = [];
  for (let asked = { limit: 100, ...query }; ;) {
    const page = await bodyOf(wallet.service.get(feedPath(asked)));
    items.push(...page.items);
    if (page.items.length < asked.limit) return { items, cursor: page.nextCursor };
    asked = { ...asked, cursor: page.nextCursor } as typeof asked;
  }
}

export async function eventsOf(wallet: Wallet, user: { id: string }) {
  return (await readFeed(wallet)).items.filter(({ data }) => data.user_id === user.id);
}

export const setThreshold = (wallet: Wallet, user: { id: string }, credits: number | null) =>
  bodyOf(wallet.service.put('/io/wallet/alerts', { user_id: user.id, low_balance: credits }));

/** Causes one `balance.depleted`, and gives its user. */
export async function deplete(wallet: Wallet) {
  const user = await createCustomer(wallet, 1);
  await bodyOf(user.deduct());
  return user;
}

/** Leaves `count` events in the outbox, as that many writes to `wallets` wallets would. */
export function fillOutbox(database, prefix: string, count: number, wallets = 1) {
  return database.query(
    `INSERT INTO event_outbox (user_id, sequence, id, type, created_at, data)
     SELECT user_id, sequence, 'evt_' || $1 || n, 'wallet.resumed', ledger_now(),
            json_build_object('user_id', user_id, 'balance', 0, 'sequence', sequence)
     FROM generate_series(0, $2 - 1) n,
          LATERAL (SELECT $1 || n % $3 AS user_id, n / $3 + 1 AS sequence) made`,
    [prefix, count, wallets],
  );
}
