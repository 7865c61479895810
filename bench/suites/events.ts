import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { saturate } from '../tools/load';
import {
  interleave,
  median,
  percentile,
  printTable,
  ratios,
  show,
  spread,
  verdict,
} from '../tools/report';
import { charges, FEATURE, userNumber, WALLET_COUNT } from '../tools/requests';
import { command, seedWallets, submit } from '../tools/seed';
import {
  ADMIN_TOKEN,
  afterSuite,
  SERVICE_KEY,
  startPostgres,
  startWallet,
  verify,
  watchMemory,
} from '../tools/servers';

/** `BENCH_SMOKE=1` only shows that the suite runs. */
const SIZES = process.env.BENCH_SMOKE
  ? { wallets: 50, rounds: 1, seconds: 0.2, crossings: 5, backlog: 2000 }
  : { wallets: WALLET_COUNT, rounds: 9, seconds: 3, crossings: 200, backlog: 100_000 };

const ON_LOOPBACK = { WALLET_ENDPOINT_NETWORKS: '127.0.0.1' };
const PATIENCE_MS = 600_000;

export async function run() {
  const postgres = await startPostgres();
  const [plain, watched] = [
    await postgres.createDatabase('plain'),
    await postgres.createDatabase('watched'),
  ];
  for (const { url } of [plain, watched]) await seedWallets(url, SIZES.wallets, SIZES.wallets);
  await submit(watched.url, SIZES.wallets, (index) =>
    command(userNumber(index), { kind: 'setAlerts', lowBalanceMicros: 5_000_000n }),
  );
  const receiver = await startReceiver();
  const servers = [await startWallet(plain.url), await startWallet(watched.url, ON_LOOPBACK)];
  await post(servers[1], '/admin/api/endpoints', { url: receiver.url });

  await measureCharges(servers);
  if (receiver.arrivals.size > 0) throw new Error('A charge that crossed nothing sent an event');
  await measureDelay(servers[1], receiver);
  for (const server of servers) await server.stop();
  await measureBacklog(watched.url, receiver);
  verify(watched.url);
}

/** An endpoint that notes when each event first arrives, by its wallet and sequence. */
async function startReceiver() {
  const arrivals = new Map<string, number>();
  const server = createServer((request, response) => {
    let body = '';
    request.on('data', (chunk) => (body += chunk));
    request.on('end', () => {
      const { user_id, sequence } = JSON.parse(body).data;
      const key = `${user_id} ${sequence}`;
      if (!arrivals.has(key)) arrivals.set(key, performance.now());
      response.writeHead(204).end();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterSuite(() => server.close().closeAllConnections());
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    arrivals,
    async waitFor(count: number) {
      const endMs = performance.now() + PATIENCE_MS;
      while (arrivals.size < count) {
        if (performance.now() > endMs) throw new Error(`Only ${arrivals.size} of ${count} arrived`);
        await sleep(20);
      }
    },
  };
}

async function post({ url }, path: string, body: object) {
  const credential = path.startsWith('/admin')
    ? { authorization: `Bearer ${ADMIN_TOKEN}` }
    : { 'x-wallet-service-key': SERVICE_KEY };
  const headers = { ...credential, 'content-type': 'application/json' };
  const response = await fetch(url + path, { method: 'POST', headers, body: JSON.stringify(body) });
  const answer = await response.text();
  if (!response.ok) throw new Error(`${path} answered ${response.status}: ${answer}`);
}

async function measureCharges([plain, watched]) {
  const anyUser = () => userNumber(Math.floor(Math.random() * SIZES.wallets));
  const rateOf =
    ({ port }) =>
    async () =>
      (await saturate(port, charges(anyUser), SIZES.seconds)).perSecond;
  const rates = await interleave(SIZES.rounds, { plain: rateOf(plain), watched: rateOf(watched) });
  const kept = ratios(rates.watched, rates.plain);
  printTable(
    ['Allowed charges a second', 'Median (lowest–highest)', ''],
    [
      ['plain', spread(rates.plain), ''],
      ['with thresholds and an endpoint', spread(rates.watched), ''],
      ['ratio', spread(kept, 2), verdict(median(kept) >= 0.95, '0.95×')],
    ],
  );
}

/** Counts from before the charge is sent, so its commit's own time is included. */
async function measureDelay(wallet, receiver) {
  const sentMs = new Map<string, number>();
  for (let index = 0; index < SIZES.crossings; index += 1) {
    const user_id = `usr_crossing_${index}`;
    const funds = { credits: 1, reason: 'Benchmark', idempotency_key: 'funds' };
    await post(wallet, `/admin/api/wallets/${user_id}/adjustments`, funds);
    // Out of step with the relay.
    await sleep(Math.random() * 200);
    sentMs.set(`${user_id} 1`, performance.now());
    await post(wallet, '/io/wallet/deduct', { user_id, feature: FEATURE });
  }
  await receiver.waitFor(SIZES.crossings);
  const delays = [...sentMs].map(([key, startMs]) => receiver.arrivals.get(key) - startMs);
  printTable(
    ['From a charge to its delivery', 'Milliseconds', ''],
    [
      ['median', show(median(delays)), verdict(median(delays) < 1000, '1,000')],
      ['p99', show(percentile(delays, 0.99)), ''],
    ],
  );
}

/** The events are written while no instance runs, so one has to relay and deliver them all. */
async function measureBacklog(databaseUrl: string, receiver) {
  await submit(databaseUrl, SIZES.backlog, (index) =>
    command(userNumber(index % SIZES.wallets), {
      kind: 'announce',
      news: { type: 'wallet.resumed' },
    }),
  );
  receiver.arrivals.clear();
  const wallet = await startWallet(databaseUrl, ON_LOOPBACK);
  const startMs = performance.now();
  const peakMemory = watchMemory(wallet.pid);
  await receiver.waitFor(SIZES.backlog);
  const perSecond = (SIZES.backlog * 1000) / (performance.now() - startMs);
  const megabytes = peakMemory();
  printTable(
    [`A backlog of ${show(SIZES.backlog)} events`, 'Measured', ''],
    [
      ['delivered a second', show(perSecond), verdict(perSecond >= 1000, '1,000')],
      ['peak memory of the wallet, MB', megabytes, verdict(megabytes < 300, '300')],
    ],
  );
}
