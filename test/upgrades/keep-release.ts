import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { version } from '../../package.json';
import { ENTRY_TYPES } from '../../src/ledger/wallet';
import { eventually, startWallet } from '../support';
import { startStripe } from '../support/stripe';
import { startPostgres } from '../support/postgres';
import { describeMigrations, RELEASES, send } from './releases';
import { makeSampleHistory } from './sample-history';

// `npm run keep-release` runs this file under jest, whose clean-up the test support relies on.

test(`writes test/releases/${version}`, async () => {
  const [postgres, stripe] = await Promise.all([startPostgres(), startStripe()]);
  const database = await postgres.createDatabase();
  const wallet = await startWallet({ database, env: { ...stripe.env, WALLET_DEMO_DATA: 'false' } });
  const { repeats, stripeEvents, reads, sequels } = await makeSampleHistory(wallet, stripe);

  // Just after the totals were folded, one more entry leaves rows in both of their tables.
  await eventually(async () => (await database.query('TABLE new_totals')).length === 0);
  await wallet.fund('eve', 1);
  const options = ['--no-owner', '--no-privileges', '--column-inserts', '--rows-per-insert=100'];
  const dump = execFileSync(join(postgres.programs, 'pg_dump'), [...options, database.url], {
    encoding: 'utf8',
  });
  const dumpedAt = new Date();

  const values = async (sql: string) => (await database.query(sql)).flatMap(Object.values).sort();
  for (const table of await values(`SELECT tablename FROM pg_tables WHERE schemaname = 'public'`)) {
    if (!dump.includes(`INSERT INTO public.${table} `))
      throw new Error(`The sample has no ${table}`);
  }
  expect(await values('SELECT DISTINCT type FROM entries')).toEqual([...ENTRY_TYPES].sort());
  expect(await values('SELECT DISTINCT status FROM holds')).toHaveLength(4);
  expect(await values('SELECT DISTINCT status FROM payments')).toHaveLength(4);

  async function record(requests) {
    const exchanges = [];
    for (const request of requests)
      exchanges.push({ request, answer: await send(wallet, request) });
    return exchanges;
  }
  const replay = {
    dumpedAt,
    repeats,
    stripeEvents,
    reads: await record(reads),
    sequels: await record(sequels),
  };

  const folder = join(RELEASES, version);
  mkdirSync(folder, { recursive: true });
  // Without comments and psql's own commands, any driver can run it.
  writeFileSync(join(folder, 'database.sql'), dump.replace(/^(--.*|\\.*|)\n/gm, ''));
  const files = { replay, migrations: describeMigrations(), openapi: wallet.openapi };
  for (const [name, contents] of Object.entries(files)) {
    writeFileSync(join(folder, `${name}.json`), `${JSON.stringify(contents, null, 2)}\n`);
  }
}, 180_000);
