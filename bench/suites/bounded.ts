import { setTimeout as sleep } from 'node:timers/promises';
import { pace, saturate } from '../tools/load';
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
import { charges, productKey, requestsTo, timeCall, workFor } from '../tools/requests';
import { command, CREDIT, funding, ONE_USE, scaled, submit } from '../tools/seed';
import {
  memoryMegabytes,
  moveClock,
  startPostgres,
  startWallet,
  verify,
  watchMemory,
} from '../tools/servers';

const [LIVE, AT_ONCE] = [100_000, 20_000].map(scaled);
const SECONDS = Math.max(0.1, scaled(700) / 1000);
const HOUR_MS = 3_600_000;
const WALLETS = { plain: 'plain', grants: `${show(LIVE)} grants`, holds: `${show(LIVE)} holds` };

const grant = (userId: string, credits: bigint, expiresAtMs: number) =>
  command(userId, { kind: 'grant', amountMicros: credits * CREDIT, reason: 'Reward', expiresAtMs });

export async function run() {
  const database = await (await startPostgres()).createDatabase('bounded');
  const { url } = database;
  const [soonMs, laterMs] = [1, 48].map((hours) => Date.now() + hours * HOUR_MS);
  await submit(url, 3, (index) => funding(['plain', 'holds', 'neighbour'][index]));
  await submit(url, LIVE, (index) => grant('grants', 10n, laterMs + index * 1000));
  const hold = { kind: 'reserve', ...ONE_USE, lifetimeSeconds: 86_400 };
  await submit(url, LIVE, () => command('holds', hold));
  await submit(url, AT_ONCE, (index) => grant('drained', 1n, laterMs + index * 1000));
  await submit(url, AT_ONCE, () => grant('expiring', 1n, soonMs));
  await database.query('VACUUM ANALYZE');

  // With no sweeper, the request that is measured does all of the work.
  const server = await startWallet(url, { WALLET_SWEEP_INTERVAL_MS: '0' });
  await measureWrites(server, laterMs);
  await measureNeighbour(server, database);
  verify(url);
}

async function measureWrites({ port }, expiresAtMs: number) {
  const key = await productKey(port, 'grant');
  const reward = { credits: 1, reason: 'Reward', expires_at: new Date(expiresAtMs + HOUR_MS) };
  const writes = {
    charge: (userId) => charges(() => userId),
    hold: (userId) => requestsTo('holds', () => ({ ...workFor(userId), ttl_seconds: 86_400 })),
    grant: (userId) =>
      requestsTo('grants', () => ({ ...workFor(userId), feature: undefined, ...reward }), key),
  };

  const rows = [];
  // Grants come last, since they leave the plain wallet plain no more.
  for (const [write, workloadFor] of Object.entries(writes)) {
    const latency = (userId) => async () =>
      median((await saturate(port, workloadFor(userId), SECONDS, 1)).latenciesMs[200]);
    const measures = Object.keys(WALLETS).map((userId) => [userId, latency(userId)]);
    const { plain, ...full } = await interleave<number>(5, Object.fromEntries(measures));
    const cells = Object.values(full).map((latenciesMs) => {
      const times = ratios(latenciesMs, plain);
      return `${spread(times, 2)}×, ${verdict(median(times) <= 2, '2×')}`;
    });
    rows.push([write, `${spread(plain, 2)} ms`, ...cells]);
  }
  printTable(['One at a time', ...Object.values(WALLETS)], rows);
}

async function measureNeighbour({ port, pid }, database) {
  let transaction_id;
  const drain = { ...workFor('drained'), count: AT_ONCE };
  const events = {
    nothing: async () => ({ ms: 0 }),
    [`a charge drains ${show(AT_ONCE)} grants`]: async () => {
      const answer = await timeCall(port, 'POST', 'deduct', drain);
      if (answer.body.balanceAfter !== 0) throw new Error('The charge did not drain the wallet');
      transaction_id = answer.body.transactionId;
      return answer;
    },
    'it is refunded': () =>
      timeCall(port, 'POST', 'refunds', {
        user_id: 'drained',
        transaction_id,
        idempotency_key: 'back',
      }),
    [`${show(AT_ONCE)} grants expire at once`]: async () => {
      await moveClock(database, 2 * 3600);
      const answer = await timeCall(port, 'GET', 'balance?user_id=expiring');
      if (answer.body.balance !== 0) throw new Error('Credits outlived their grants');
      return answer;
    },
  };

  const rows = [];
  for (const [name, happen] of Object.entries(events)) {
    const [before, peak] = [memoryMegabytes(pid), watchMemory(pid)];
    const [{ latenciesMs }, { ms }] = await Promise.all([
      pace(
        port,
        charges(() => 'neighbour'),
        6 * SECONDS,
        200,
      ),
      sleep(100).then(happen),
    ]);
    const waits = [0.5, 0.99, 1].map((share) => show(percentile(latenciesMs[200], share), 1));
    rows.push([name, show(ms), ...waits, `${before} → ${peak()}`]);
  }
  printTable(
    ['While', 'Takes, ms', "A neighbour's median, ms", 'p99', 'Worst', 'Memory, MB'],
    rows,
  );
}
