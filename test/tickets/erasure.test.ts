import { splitStatements } from '../../src/database/cluster/split-statements';
import { act, api, read } from '../admin/staff';
import { readFeed } from '../events/feed';
import {
  bodyOf,
  createCustomer,
  createDatabase,
  createProductKey,
  customer,
  eventually,
  expectError,
  freezeClock,
  inParallel,
  runCommand,
  startWallet,
  unique,
} from '../support';
import { IS_ON_CITUS } from '../support/citus';
import { dump } from '../support/database';
import { deliver, startStripe } from '../support/stripe';
import { offerAutoTopup, turnOnAutoTopup } from '../support/stripe/auto-topup';

let database, stripe, wallet, clock, product, freeRelay;

afterEach(() => freeRelay?.());

const start = () =>
  startWallet({ database, env: { ...stripe.env, WALLET_SWEEP_INTERVAL_MS: '0' } });

beforeAll(async () => {
  [database, stripe] = await Promise.all([createDatabase(), startStripe()]);
  wallet = await start();
  clock = await freezeClock(database);
  // Reports then start before the first entry's day, though a test plants a row of an upgrade.
  await database.query(`UPDATE finance_migration SET migrated_at = now() - interval '3 days'`);
  const scopes = ['read', 'charge', 'refund', 'topup', 'grant', 'manage'];
  product = (await createProductKey(wallet, { scopes })).caller;
});

const erase = ({ id }, reason = 'Ticket 7') =>
  wallet.admin.post(api(`wallets/${encodeURIComponent(id)}/erase`), { reason });
const verify = async () =>
  expect(await runCommand(['verify'], { DATABASE_URL: database.url })).toMatchObject({ code: 0 });
const linesOfDumpWith = async (text) =>
  (await dump(database)).split('\n').filter((line) => line.includes(text));
const empty = async (user) => bodyOf(user.adjust({ credits: -(await user.balance()) }));
const untilGone = ({ id }) =>
  eventually(async () => expect(await database.tablesThatMention(id)).toEqual([]));

async function erased(user, reason?) {
  const { user_id: alias } = await bodyOf(erase(user, reason));
  await eventually(async () => expect(await database.query('TABLE erasures')).toEqual([]));
  return customer(wallet, alias);
}

/** The tables with a user id that name a wallet only while work on it is under way, or it has credits. */
const NEVER_LEFT = ['bulk_jobs', 'erasures', 'grants'];

/** Gives the user a row in every table. All free text has `secret` in it. */
async function live(user, secret) {
  const words = { reason: secret, idempotency_key: secret };
  const put = (path, fields) =>
    bodyOf(product.put(`/io/wallet/${path}`, { user_id: user.id, ...fields }));
  const staff = (method, path, fields) =>
    bodyOf(wallet.admin.call(method, api(`wallets/${user.id}/${path}`), fields));

  // A payment that only reconciliation finds, is spent, and is taken back into debt.
  const { session } = stripe.pay(user.id, 10);
  await bodyOf(wallet.admin.post(api('reconcile')));
  // A scheduled run would replace this one's list of changes.
  await database.query(`UPDATE reconciliation SET next_run_at = '2999-01-01'`);
  await put('alerts', { low_balance: 5 });
  // The first keeps its total in the wallet's row, and the second in a table.
  const cap = { credits: 8, period: 'year', reason: secret };
  await staff('PUT', `caps/${secret}`, { ...cap, member: secret });
  await staff('PUT', `caps/${secret}-each`, { ...cap, member: '*' });
  const remarks = { member: secret, description: secret, metadata: { [secret]: secret } };
  const charge = await bodyOf(user.deduct({ count: 8, ...remarks, idempotency_key: secret }));
  await deliver(wallet, stripe.refund(session, 1000).event);
  const grant = await bodyOf(user.grant({ credits: 30, expires_at: clock.in(9e6), ...words }));
  await clock.advance(86_400);
  const { holdId } = await bodyOf(user.hold({ ...remarks, member: `${secret}2` }));
  await bodyOf(user.capture(holdId));
  await bodyOf(
    act(wallet.admin, user.id, 'refunds', { transaction_id: charge.transactionId, ...words }),
  );
  await staff('POST', `grants/${grant.transactionId}/void`, { reason: secret });
  await put(`allowances/${secret}`, { credits: 1, period: 'day' });
  await user.deduct({ count: 1000, idempotency_key: `${secret}3` });

  const order = { user_id: user.id, amountDollars: 25, product: 'blog', idempotency_key: secret };
  const returnUrl = `https://blog.example.com/${secret}`;
  await bodyOf(wallet.service.post('/io/wallet/topup-session', { ...order, returnUrl }));
  await turnOnAutoTopup(wallet, stripe, user.id, { threshold: 15 });
  await eventually(async () => expect(await user.balance()).toBeGreaterThan(20));
  await offerAutoTopup(wallet, stripe, user.id);
  const list = { name: 'sorry', user_ids: [user.id], credits: 1, reason: 'Outage' };
  const job = await bodyOf(
    wallet.admin.post(api('bulk-jobs/grant'), { ...list, idempotency_key: unique() }),
  );
  await empty(user);
  await readFeed(wallet);
  return job;
}

/** Leaves an event in the outbox, and keeps the relay from it until the result is called. */
async function holdUpAnEvent({ id }) {
  const release = await database.connect();
  await release.query(`SELECT pg_advisory_lock(hashtextextended('event feed', 0))`);
  await bodyOf(act(wallet.admin, id, 'suspend'));
  return () => release.query('SELECT pg_advisory_unlock_all()');
}

async function totals() {
  const period = { from: clock.in(-9e6).slice(0, 10), to: clock.in(9e6).slice(0, 10) };
  return {
    overview: await read(wallet, 'overview'),
    usage: await read(wallet, 'reports/usage', period),
    balances: await read(wallet, 'reports/balances', {
      from: clock.in(-86_400).slice(0, 10),
      to: period.to,
    }),
    payments: await database.query('SELECT session_id, credited_micros FROM payments ORDER BY 1'),
  };
}

test('a dump holds no trace of the user, from any table, and no total changes', async () => {
  const secret = unique('secret');
  const user = await createCustomer(wallet, 0, product);
  const neighbour = customer(wallet, `${unique()}-neighbour`);
  await wallet.fund(neighbour.id, 3);
  await wallet.fund(user.id, 1);
  await empty(user);
  // Only an upgrade makes this row.
  await database.query('INSERT INTO openings VALUES ($1, 0, 0, to_timestamp(0))', [user.id]);
  const job = await live(user, secret);
  freeRelay = await holdUpAnEvent(user);
  const [before, history] = [await totals(), await user.history()];

  // A table that a later migration adds fails here, until `live` fills it and erasure empties it.
  // On a cluster the totals have such a column too, which only places them in a shard.
  const tables = await database.query(
    `SELECT DISTINCT relname FROM pg_attribute JOIN pg_class ON pg_class.oid = attrelid
     WHERE attname LIKE '%user\\_id' AND relkind IN ('r', 'p') AND relnamespace = 'public'::regnamespace
       AND relname !~ '^(new|folded)_'`,
  );
  const filled = await database.tablesThatMention(user.id);
  const unfilled = tables.map(({ relname }) => relname).filter((name) => !filled.includes(name));
  expect(unfilled.sort()).toEqual(NEVER_LEFT);
  expect(filled).toContain('reconciliation');
  expect((await linesOfDumpWith(secret)).length).toBeGreaterThan(10);

  const erasing = erased(user, `Ticket 7, from ${user.id}`);
  await eventually(async () => expect(await database.query('TABLE event_outbox')).toEqual([]));
  await freeRelay();
  const alias = await erasing;
  expect(await linesOfDumpWith(user.id)).toEqual([]);
  expect(await linesOfDumpWith(secret)).toEqual([]);
  expect(await database.query('TABLE auto_topups')).toEqual([]);
  expect(await totals()).toEqual(before);
  await verify();

  const amounts = (items) => items.map(({ id, type, credits }) => [id, type, credits]);
  expect(amounts(await alias.history())).toEqual(amounts(history));
  expect(await neighbour.balance()).toBe(3);
  const records = (await read(wallet, 'audit', { user_id: alias.id })).items;
  expect(records[0]).toMatchObject({ action: 'wallet.erase', reason: 'Ticket 7, from [erased]' });
  expect(records).toContainEqual(
    expect.objectContaining({
      action: 'wallet.refund',
      after: expect.objectContaining({ credits: 8 }),
    }),
  );
  expect((await readFeed(wallet)).items.map(({ data }) => data.user_id)).toContain(alias.id);

  // Nothing that was set up before pays the alias, or brings the id back.
  await bodyOf(wallet.admin.post(api(`bulk-jobs/${job.id}/start`)));
  await eventually(async () =>
    expect(await read(wallet, `bulk-jobs/${job.id}`)).toMatchObject({
      status: 'finished',
      paid: 0,
    }),
  );
  await clock.advance(3 * 86_400);
  expect([await alias.balance(), await user.balance()]).toEqual([0, 0]);
  expect(await database.tablesThatMention(user.id)).toEqual([]);
  expectError(await erase(user), 404, 'not_found');
});

test('is refused while there are credits, debt, a hold or a pending payment', async () => {
  const expectRefusal = async (cause) => {
    const answer = await erase(user);
    expectError(answer, 409, 'wallet_not_empty');
    expect(answer.body.message).toContain(cause);
  };
  const user = await createCustomer(wallet);
  const paid = stripe.pay(user.id, 10);
  await deliver(wallet, paid.event);
  await expectRefusal('a balance of 10');
  const { holdId } = await bodyOf(user.hold({ count: 10 }));
  await expectRefusal('an open hold');
  await user.capture(holdId);
  await deliver(wallet, stripe.refund(paid.session, 100).event);
  await expectRefusal('a debt of 1');
  await wallet.fund(user.id, 1);

  await wallet.setRate('test.free', 0);
  const free = await bodyOf(user.hold({ feature: 'test.free' }));
  await expectRefusal('an open hold');
  await user.release(free.holdId);
  const delayed = stripe.pay(user.id, 10, { isDelayed: true });
  await deliver(wallet, delayed.event);
  await expectRefusal('a pending payment');
  await deliver(wallet, stripe.endDelay(delayed.session, 'failed'));
  expect(await database.query('TABLE erasures')).toEqual([]);
  await erased(user);
  expect(await database.tablesThatMention(user.id)).toEqual([]);
});

test('late news of Stripe goes to the alias, and a later purchase to a new wallet', async () => {
  const user = await createCustomer(wallet);
  const [credited, unheardOf, lost] = [10, 20, 40].map((dollars) => stripe.pay(user.id, dollars));
  await deliver(wallet, credited.event);
  const page = await offerAutoTopup(wallet, stripe, user.id);
  await empty(user);
  const alias = await erased(user);

  await deliver(wallet, { ...credited.event, id: 'evt_again' }, unheardOf.event);
  await deliver(wallet, stripe.refund(credited.session, 300).event, stripe.saveCard(page).event);
  await bodyOf(wallet.admin.post(api('reconcile')));
  expect(await database.tablesThatMention(user.id)).toEqual([]);
  expect(await alias.balance()).toBe(57);

  // The payment's own row is enough, once the digest of the id is forgotten.
  const digests = await database.query('DELETE FROM erased_buyers RETURNING *');
  await deliver(wallet, { ...lost.event, id: 'evt_much_later' });
  expect(await database.tablesThatMention(user.id)).toEqual([]);
  await database.query(
    'INSERT INTO erased_buyers SELECT * FROM json_populate_recordset(NULL::erased_buyers, $1)',
    [JSON.stringify(digests)],
  );

  await deliver(
    wallet,
    stripe.pay(user.id, 5, { created: Math.ceil(Date.now() / 1000) + 1 }).event,
  );
  expect([await user.balance(), await alias.balance()]).toEqual([5, 57]);
});

test.each(['the background', 'a retry'])('after a kill -9 halfway, %s finishes it', async (who) => {
  const user = await createCustomer(wallet);
  const paid = stripe.pay(user.id, 1500);
  await deliver(wallet, paid.event);
  const items = Array(100).fill({ user_id: user.id, feature: 'blog.article.generate' });
  await inParallel(15, () => bodyOf(wallet.service.post('/io/wallet/deduct/batch', { items })));

  // The second step of the entries waits for this lock.
  const session = await database.connect();
  await session.query('BEGIN');
  await session.query('SELECT FROM entries WHERE user_id = $1 AND sequence = 1400 FOR UPDATE', [
    user.id,
  ]);
  erase(user).catch(() => undefined);
  const left = () => database.query('SELECT FROM entries WHERE user_id = $1', [user.id]);
  await eventually(async () => expect(await left()).toHaveLength(501));
  expectError(await user.adjust({ credits: 1 }), 503, 'overloaded');
  await deliver(wallet, stripe.refund(paid.session, 700).event);
  await wallet.kill();
  const [{ alias }] = await database.query('TABLE erasures');
  await session.query('ROLLBACK');
  await verify();

  if (who === 'a retry') await database.query(`UPDATE erasures SET attended_at = 'infinity'`);
  wallet = await start();
  if (who === 'a retry') expect((await bodyOf(erase(user))).user_id).toBe(alias);
  await untilGone(user);
  expect(await wallet.balance(alias)).toBe(-7);
  await verify();
});

test('entries and audit records still take no other change, even during an erasure', async () => {
  const [{ id }, other] = await inParallel(2, () => createCustomer(wallet, 1));
  const session = await database.connect();
  const attempt = async (sql) => {
    const statements = splitStatements(`BEGIN; INSERT INTO erasures VALUES ('${id}', 'alias');
      UPDATE wallets SET terms = '{"erasingAs": "alias"}' WHERE user_id = '${id}'; ${sql}`);
    for (const statement of statements.slice(0, -1)) await session.query(statement);
    return session.query(statements.at(-1)).finally(() => session.query('ROLLBACK'));
  };
  const own = `WHERE user_id = '${id}'`;
  const copy = (amount) => `
    INSERT INTO entries (user_id, sequence, type, amount_micros, balance_after_micros, created_at, actor)
    SELECT 'alias', sequence, type, ${amount}, balance_after_micros, created_at, actor FROM entries ${own};`;
  // A worker cannot see the copy, so it asks only that the entry's wallet is being erased.
  const withoutTrueCopy = [
    `DELETE FROM entries ${own}`,
    `${copy('amount_micros + 1')} DELETE FROM entries ${own}`,
  ];
  for (const sql of [
    ...(IS_ON_CITUS ? [] : withoutTrueCopy),
    `DELETE FROM entries WHERE user_id = '${other.id}'`,
    `UPDATE entries SET reason = NULL ${own}`,
    `DELETE FROM audit_records ${own}`,
    `UPDATE audit_records SET reason = NULL ${own}`,
    `UPDATE audit_records SET user_id = 'another' ${own}`,
  ]) {
    await expect(attempt(sql)).rejects.toThrow('append-only');
  }
  await attempt(`${copy('amount_micros')} DELETE FROM entries ${own}`);
  const { rows } = await attempt(
    `UPDATE audit_records SET user_id = 'alias', actor = 'nobody', added_micros = 0 ${own} RETURNING *`,
  );
  expect(rows).toMatchObject([{ actor: 'admin-token', added_micros: '1000000', reason: null }]);
});
