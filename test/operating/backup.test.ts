import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import {
  bodyOf,
  createCustomer,
  customer,
  PROJECT_ROOT,
  startPostgres,
  startProcess,
  startWallet,
  temporaryFolder,
  type Wallet,
} from '../support';
import { deliver, startStripe } from '../support/stripe';

jest.setTimeout(240_000);

const PAGE = readFileSync(join(PROJECT_ROOT, 'docs', 'operations.md'), 'utf8');

let postgres, stripe;

beforeAll(async () => {
  [postgres, stripe] = await Promise.all([startPostgres(), startStripe()]);
});

/** Runs the operations page's shell block that holds `text`, with `folder` as its directory. */
async function runFromPage(text: string, folder: string, env = {}) {
  const script = PAGE.match(/(?<=^```sh\n)[^`]*/gm).find((block) => block.includes(text));
  const bin = temporaryFolder();
  const command = `#!/bin/sh\nexec "${process.execPath}" "${PROJECT_ROOT}/dist/src/main.js" "$@"\n`;
  writeFileSync(join(bin, 'universal-wallet'), command, { mode: 0o755 });

  const PATH = [bin, postgres.programs, process.env.PATH].join(delimiter);
  const shell = startProcess('sh', ['-ec', script], { cwd: folder, env: { ...env, PATH } });
  expect(await shell.ended).toMatchObject({ code: 0 });
}

const serve = (database) => startWallet({ database, env: stripe.env });

const serveEmbedded = (WALLET_DATA_DIR: string) =>
  startWallet({ database: {} as never, env: { ...stripe.env, WALLET_DATA_DIR } });

/** Writes some history. The result checks that another wallet carries on from it. */
async function leaveHistory(original: Wallet) {
  const user = await createCustomer(original, 10);
  const charge = { idempotency_key: 'ключ \\. \\N' };
  const charged = await bodyOf(user.deduct(charge));
  const { holdId } = await bodyOf(user.hold({ count: 2 }));
  const { event } = stripe.pay(user.id, 20);
  await deliver(original, event);
  const history = await user.history();

  return async (copy: Wallet) => {
    const same = customer(copy, user.id);
    expect((await same.deduct(charge)).body).toEqual(charged);
    await deliver(copy, event);
    expect(await same.history()).toEqual(history);

    await bodyOf(same.capture(holdId, { count: 1 }));
    await copy.fund(user.id, 100);
    await deliver(copy, stripe.pay(user.id, 15).event);
    expect(await same.balance()).toBe(143);
  };
}

test('a server is dumped while it runs, and restored', async () => {
  const [database, target] = [await postgres.createDatabase(), await postgres.createDatabase()];
  const expectToCarryOn = await leaveHistory(await serve(database));

  const env = { DATABASE_URL: database.url, NEW_DATABASE_URL: target.url };
  await runFromPage('pg_restore', temporaryFolder(), env);
  await expectToCarryOn(await serve(target));
});

describe('an embedded database', () => {
  const folder = temporaryFolder();
  let expectToCarryOn;

  beforeAll(async () => {
    const wallet = await serveEmbedded(join(folder, '.wallet-data'));
    try {
      expectToCarryOn = await leaveHistory(wallet);
      await runFromPage('> wallet.sql', folder);
    } finally {
      await wallet.stop();
    }
  });

  test('is copied while stopped, and restored', async () => {
    await runFromPage('tar -czf', folder);
    const restored = await serveEmbedded(join(folder, 'restored'));
    await expectToCarryOn(restored).finally(restored.stop);
  });

  test('moves to a server', async () => {
    const target = await postgres.createDatabase();
    await runFromPage('-f wallet.sql', folder, { NEW_DATABASE_URL: target.url });
    await expectToCarryOn(await serve(target));
  });
});
