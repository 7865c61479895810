import {
  bodyOf,
  createCustomer,
  createProductKey,
  freezeClock,
  runCommand,
  startPostgres,
  startWallet,
  type Wallet,
} from '../support';
import { deliver, startStripe } from '../support/stripe';

// Citus can spread the ledger over machines by `user_id` only while these tests hold.

const LEDGER_TABLES = ['entries', 'grants', 'holds', 'idempotency_keys', 'wallets'];

let postgres, stripe, wallet: Wallet;

beforeAll(async () => {
  [postgres, stripe] = await Promise.all([
    // The server logs the plan of all that it runs. Without these three ways to scan and join,
    // a condition that ties a table to a user shows on that table's own node.
    startPostgres({
      session_preload_libraries: 'auto_explain',
      'auto_explain.log_min_duration': '0',
      'auto_explain.log_nested_statements': 'on',
      'auto_explain.log_format': 'json',
      enable_seqscan: 'off',
      enable_hashjoin: 'off',
      enable_mergejoin: 'off',
    }),
    startStripe(),
  ]);
  wallet = await startWallet({
    database: await postgres.createDatabase(),
    // The sweep looks for due wallets among all users, and is no command.
    env: { ...stripe.env, WALLET_SWEEP_INTERVAL_MS: '0' },
  });
});

/** Every scan of a ledger table that ran during `action`. */
async function scansDuring(action: () => Promise<unknown>) {
  const start = postgres.logs().length;
  await action();
  // The last line of a plan is its closing brace, so one that is still being written is left out.
  const plans =
    postgres
      .logs()
      .slice(start)
      .match(/^\t\{\n(\t .*\n)+\t\}$/gm) ?? [];
  const nodesOf = (node) => [node, ...(node.Plans ?? []).flatMap(nodesOf)];

  return plans
    .map((plan) => JSON.parse(plan))
    .flatMap(({ Plan, 'Query Text': statement }) =>
      nodesOf(Plan)
        .filter(
          (node) =>
            LEDGER_TABLES.includes(node['Relation Name']) && /Scan$/.test(node['Node Type']),
        )
        .map((node) => {
          const conditions = [node['Index Cond'], node['Recheck Cond'], node.Filter].join(' ');
          return {
            table: node['Relation Name'],
            isTied: /\(user_id = /.test(conditions),
            statement,
          };
        }),
    );
}

test('every unique index of the ledger starts with user_id', async () => {
  const indexes = await wallet.database.query(
    `SELECT DISTINCT indrelid::regclass::text AS table, pg_get_indexdef(indexrelid, 1, true) AS first
     FROM pg_index WHERE indisunique AND indrelid = ANY($1::regclass[]) ORDER BY 1`,
    [LEDGER_TABLES],
  );
  expect(indexes).toEqual(LEDGER_TABLES.map((table) => ({ table, first: 'user_id' })));
});

test('every kind of command, and a user’s reads, tie each ledger table to user_id', async () => {
  const clock = await freezeClock(wallet.database);
  const { caller } = await createProductKey(wallet);

  const scans = await scansDuring(async () => {
    const user = await createCustomer(wallet, 100, caller);
    const asStaff = (path: string, body) =>
      wallet.admin.post(`/admin/api/wallets/${user.id}/${path}`, body);
    await bodyOf(user.grant({ credits: 5, expires_at: clock.in(60) }));

    const charge = { idempotency_key: 'charge' };
    await bodyOf(user.deduct(charge));
    await bodyOf(user.deduct(charge));
    await bodyOf(user.refund({ charge_idempotency_key: 'charge' }));
    const { transactionId } = await bodyOf(user.deduct(charge));
    await bodyOf(user.refund({ transaction_id: transactionId }));

    const hold = async () => (await bodyOf(user.hold({ ttl_seconds: 30 }))).holdId;
    await bodyOf(user.capture(await hold()));
    await bodyOf(user.release(await hold()));
    const abandoned = await hold();
    await bodyOf(user.readBalance());
    await clock.advance(120);
    await bodyOf(user.readHold(abandoned));
    await bodyOf(user.readPage());
    await bodyOf(user.readPage({ type: 'grant,refund' }));

    await bodyOf(user.adjust({ credits: -1 }));
    await bodyOf(asStaff('suspend', { reason: 'A check' }));
    await bodyOf(asStaff('resume', { reason: 'A check' }));
    const { session, event } = stripe.pay(user.id, 20);
    await deliver(wallet, event, stripe.refund(session, 500).event);
    const csv = { raw: true, headers: { 'content-type': 'text/csv' } } as const;
    await bodyOf(
      wallet.admin.post('/admin/api/imports/balances', `user_id,credits\n${user.id},1\n`, csv),
    );
    expect(await user.balance()).toBe(115);
  });

  // Like the sweep, the search for wallets that want a top-up is no command, and has no off switch.
  const ofCommands = scans.filter(({ statement }) => !statement.includes(`'isMarked'`));
  expect(ofCommands.filter(({ isTied }) => !isTied)).toEqual([]);
  expect([...new Set(scans.map(({ table }) => table))].sort()).toEqual(LEDGER_TABLES);
});

test('a statement that reads across users is noticed', async () => {
  const scans = await scansDuring(() =>
    runCommand(['verify'], { DATABASE_URL: wallet.database.url }),
  );
  expect(scans).toContainEqual(expect.objectContaining({ table: 'entries', isTied: false }));
});
