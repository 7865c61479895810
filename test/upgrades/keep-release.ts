import { execFileSync } from 'node:child_process';
import { hash } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { version } from '../../package.json';
import { ENTRY_TYPES } from '../../src/ledger/wallet';
import { ON_LOOPBACK } from '../events/receiver';
import {
  ARTICLE,
  bodyOf,
  createProductKey,
  customer,
  type Database,
  eventually,
  freezeClock,
  runCommand,
  startWallet,
  type Wallet,
} from '../support';
import { startPostgres } from '../support/postgres';
import { startStripe, type StripeStandIn } from '../support/stripe';
import { describeMigrations, readRelease, RELEASES, send, untilIdle } from './releases';
import { makeCharges, makePayments, makeTeam } from './sample-history';
import { createScript, type Script } from './sample-script';
import { makeCorrections, makeEndpoint, makeErasure } from './sample-tickets';

// `npm run keep-release` runs this file under jest, whose clean-up the test support relies on.

/** Only 1.0.0 writes it, and its own dump has rows there. */
const RETIRED_TABLE = 'total_changes';
const SCOPES = ['read', 'charge', 'refund', 'topup', 'grant', 'manage'];
/** The last two were made by 1.0.0. */
const USERS = ['amy', 'zoë|2', 'ivy', 'team', 'mia', 'otto', 'vic', 'ada', 'max'];

/** Some rows need a past: wallets that 1.0.0 made, and a charge on an earlier day. */
async function upgradeFirstRelease(database: Database, stripe: StripeStandIn) {
  const { dump, replay } = readRelease('1.0.0');
  await (await database.connect()).query(dump);
  const [{ realClock }] = await database.query(
    `SELECT pg_get_functiondef('ledger_now'::regproc) AS "realClock"`,
  );
  await freezeClock(database, Date.parse(replay.dumpedAt));
  expect(await runCommand(['migrate'], { DATABASE_URL: database.url })).toMatchObject({ code: 0 });
  const env = { ...stripe.env, ...ON_LOOPBACK, WALLET_DEMO_DATA: 'false' };
  const wallet = await startWallet({ database, env });
  const charge = () => bodyOf(customer(wallet, 'ada').deduct());
  await charge();
  await database.query(realClock);
  await database.query('DROP TABLE test_clock');
  await charge();
  return wallet;
}

async function makeHistory(wallet: Wallet, stripe: StripeStandIn, script: Script) {
  const { ofUser, staffRead, request, write, reads } = script;
  const endpoint = await makeEndpoint(wallet, script);
  await makeCharges(wallet, script);
  await makeTeam(script);
  await makePayments(wallet, stripe, script);
  await makeCorrections(wallet, script);
  await makeErasure(wallet, stripe, script);
  // A replay must not take its price from today's rate.
  await wallet.setRate(ARTICLE, 3);
  await endpoint.disable();

  const feed = (query: string) =>
    request('GET', `/io/wallet/events?${query}`, undefined, 'service');
  const { nextCursor } = await write(feed('limit=5'));
  const reports = ['balances', 'usage', 'usage?time_zone=Asia/Kathmandu', 'top'];
  reads.push(
    ...USERS.map(ofUser).flatMap(({ get }) => [
      get('balance'),
      get('transactions', { limit: 100 }),
    ]),
    feed(`limit=10&cursor=${nextCursor}`),
    request('GET', '/io/wallet/rates'),
    ...['keys', 'audit?limit=100', 'wallets/mia', 'wallets/team'].map(staffRead),
    ...reports.map((report) => staffRead(`reports/${report}`)),
  );
}

/** Stops an erasure half-way and an event on its way to the feed, until the result is called. */
async function holdUpWork(wallet: Wallet, { asStaff, ofUser, write, reads }: Script) {
  const { database } = wallet;
  const hasRows = async (table: string) => (await database.query(`TABLE ${table}`)).length > 0;
  const adjust = (userId: string, credits: number) =>
    write(asStaff(`wallets/${userId}/adjustments`, { credits, idempotency_key: `by ${credits}` }));
  await adjust('eva', 1);
  await adjust('eva', -1);
  await untilIdle(database);

  const session = await database.connect();
  await session.query(`SELECT pg_advisory_lock(hashtextextended('event feed', 0))`);
  const erasing = send(wallet, asStaff('wallets/eva/erase'));
  await eventually(() => hasRows('erasures'));
  reads.push(ofUser('eva').get('transactions'));
  await eventually(async () => (await hasRows('refusals')) && (await hasRows('key_uses')));
  // Just after the totals were folded, more entries leave rows in both of their tables.
  await eventually(async () => !(await hasRows('new_totals')));
  await adjust('una', 1);
  await adjust('una', -1);
  return () => Promise.all([session.end(), erasing]);
}

async function expectEveryKindOfRow({ database }: Wallet, dump: string) {
  const values = async (sql: string) => (await database.query(sql)).flatMap(Object.values).sort();
  const tables = await values(`SELECT tablename FROM pg_tables WHERE schemaname = 'public'`);
  const empty = tables.filter((table) => !dump.includes(`INSERT INTO public.${table} `));
  expect(empty.filter((table) => table !== RETIRED_TABLE)).toEqual([]);

  const own = `WHERE user_id IN ('amy', 'mia')`;
  expect(await values(`SELECT DISTINCT type FROM entries ${own}`)).toEqual([...ENTRY_TYPES].sort());
  expect(await values(`SELECT DISTINCT status FROM holds ${own}`)).toHaveLength(4);
  expect(await values(`SELECT DISTINCT status FROM payments ${own}`)).toHaveLength(5);
}

/** Nothing in the repository should look like a live secret, though these open only the sample. */
function withDullSecrets(text: string, key: string) {
  const dullKey = key.slice(0, 12).padEnd(key.length, '0');
  return text
    .replaceAll(key, dullKey)
    .replaceAll(hash('sha256', key), hash('sha256', dullKey))
    .replace(/whsec_[\w+/=]+/g, `whsec_${btoa('sample')}`);
}

test(`writes test/releases/${version}`, async () => {
  const folder = join(RELEASES, version);
  if (existsSync(folder)) throw new Error(`${version} is kept already; set the new version first`);
  const [postgres, stripe] = await Promise.all([startPostgres(), startStripe()]);
  const database = await postgres.createDatabase();
  const wallet = await upgradeFirstRelease(database, stripe);
  const { key } = await createProductKey(wallet, { product: 'blog', scopes: SCOPES });
  const script = createScript(wallet, key);
  await makeHistory(wallet, stripe, script);

  const letWorkGoOn = await holdUpWork(wallet, script);
  const options = ['--no-owner', '--no-privileges', '--column-inserts', '--rows-per-insert=100'];
  const dump = execFileSync(join(postgres.programs, 'pg_dump'), [...options, database.url], {
    encoding: 'utf8',
  });
  const dumpedAt = new Date();
  await expectEveryKindOfRow(wallet, dump);
  // As in the replay, so that the times in the answers agree.
  await freezeClock(database, dumpedAt.getTime());
  await letWorkGoOn();
  await untilIdle(database);

  async function record(requests) {
    const exchanges = [];
    for (const request of requests)
      exchanges.push({ request, answer: await send(wallet, request) });
    return exchanges;
  }
  const { repeats, stripeEvents } = script;
  const [reads, sequels] = [await record(script.reads), await record(script.sequels)];
  expect(reads.filter(({ answer }) => answer.status !== 200)).toEqual([]);
  const replay = { dumpedAt, repeats, stripeEvents, reads, sequels };

  mkdirSync(folder);
  const save = (name: string, text: string) => writeFileSync(join(folder, name), text);
  const asJson = (contents) => `${JSON.stringify(contents, null, 2)}\n`;
  // Without comments and psql's own commands, any driver can run it.
  save('database.sql', withDullSecrets(dump.replace(/^(--.*|\\.*|)\n/gm, ''), key));
  save('replay.json', withDullSecrets(asJson(replay), key));
  save('migrations.json', asJson(describeMigrations()));
  save('openapi.json', asJson(wallet.openapi));
}, 300_000);
