import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createServer } from 'node:tls';
import {
  afterFile,
  createDatabase,
  customer,
  eventually,
  freePort,
  listen,
  requireTool,
  startProxy,
  startRedis,
  startWallet,
  temporaryFolder,
  unique,
} from '../support';

let database;
beforeAll(async () => (database = await createDatabase()));

const serve = (REDIS_URL: string, env = {}) =>
  startWallet({ database, env: { REDIS_URL, WALLET_READS_PER_MINUTE: '2', ...env } });

/** Waits until the wallet's count of new readers is in every one of these servers. */
async function expectCountsIn(wallet, servers) {
  for (const server of servers) server.cli('flushall');
  await eventually(async () => {
    expect((await customer(wallet, unique()).readBalance()).status).toBe(200);
    return servers.every((server) => Number(server.cli('dbsize')) > 0);
  });
}

test('follows a failover that leaves the old primary up, and read-only', async () => {
  const [old, promoted] = [await startRedis(), await startRedis()];
  const address = await startProxy(old.port);
  const wallet = await serve(`redis://127.0.0.1:${address.port}`);
  await expectCountsIn(wallet, [old]);

  address.switchTo(promoted.port);
  old.cli('replicaof', '127.0.0.1', promoted.port);
  await expectCountsIn(wallet, [promoted]);
  await wallet.stop();
});

test('names its server to a TLS front that routes by the name', async () => {
  const redis = await startRedis();
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(temporaryFolder(), name));
  const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost'.split(' ');
  execFileSync(requireTool('openssl', 'openssl'), [...request, '-keyout', key, '-out', cert], {
    stdio: 'pipe',
  });
  const front = createServer({ key: readFileSync(key), cert: readFileSync(cert) }, (client) => {
    if (client.servername !== 'localhost') return void client.destroy();
    const server = connect(redis.port, '127.0.0.1');
    for (const socket of [client, server]) socket.on('error', () => socket.destroy());
    client.pipe(server).pipe(client);
  });
  afterFile(() => void front.close());

  const wallet = await serve(`rediss://localhost:${await listen(front)}`, {
    NODE_EXTRA_CA_CERTS: cert,
  });
  await expectCountsIn(wallet, [redis]);
  await wallet.stop();
});

test('shares limits through a cluster, given one member and a password', async () => {
  const members = [];
  for (const slots of [
    [0, 8191],
    [8192, 16_383],
  ]) {
    const busPort = await freePort();
    const member = await startRedis('--cluster-enabled', 'yes', '--cluster-port', `${busPort}`);
    member.cli('cluster', 'addslotsrange', ...slots);
    member.cli('acl', 'setuser', 'wallet', 'on', '>s/cret', '~universal-wallet:*', '+@all');
    // Without the password, a client can see the cluster but cannot count in it.
    member.cli('acl', 'setuser', 'default', 'resetkeys');
    members[0]?.cli('cluster', 'meet', '127.0.0.1', member.port, busPort);
    members.push(member);
  }
  await eventually(() => members.every(({ cli }) => cli('cluster', 'info').includes('state:ok')));

  const wallets = await Promise.all(
    members.map(({ port }) => serve(`redis://wallet:s%2Fcret@127.0.0.1:${port}`)),
  );
  for (const wallet of wallets) await expectCountsIn(wallet, members);
  await eventually(async () => {
    const [id, statuses] = [unique(), []];
    for (const wallet of [...wallets, ...wallets]) {
      statuses.push((await customer(wallet, id).readBalance()).status);
    }
    expect(statuses).toEqual([200, 200, 429, 429]);
  });
  for (const wallet of wallets) expect((await wallet.stop()).code).toBe(0);
});
