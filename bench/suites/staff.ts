import { setTimeout as sleep } from 'node:timers/promises';
import { pace } from '../tools/load';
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
import { charges, firstUser, userNumber } from '../tools/requests';
import { seedWallets } from '../tools/seed';
import { ADMIN_TOKEN, startPostgres, startWallet, verify, watchMemory } from '../tools/servers';

const SIZES = [10_000, 1_000_000];
const ENTRIES_PER_WALLET = 100;
const IMPORT_ROWS = 200_000;

async function call(wallet, path: string, request: RequestInit = {}) {
  const headers = { authorization: `Bearer ${ADMIN_TOKEN}`, 'content-type': 'text/csv' };
  const response = await fetch(`${wallet.url}/admin/api/${path}`, { ...request, headers });
  if (!response.ok) throw new Error(`${path}: ${response.status} ${await response.text()}`);
  return response;
}

export async function run() {
  const postgres = await startPostgres();
  const sites = [];
  for (const size of SIZES) {
    const database = await postgres.createDatabase(`entries_${size}`);
    await seedWallets(database.url, size, size / ENTRIES_PER_WALLET);
    sites.push({ size, database, wallet: await startWallet(database.url) });
  }
  // Time for the wallets to fold the totals that seeding appended.
  await sleep(7000);
  for (const { database } of sites) await database.query('VACUUM ANALYZE');

  await measurePages(sites);
  await measureFiles(sites[1].wallet);
  verify(sites[1].database.url);
}

async function measurePages(sites) {
  const measurements = {};
  const names = new Set<string>();
  for (const { size, wallet } of sites) {
    const userId = userNumber(50);
    const [entry] = (await (await call(wallet, `wallets/${userId}/transactions`)).json()).items;
    const pages = {
      'search by user': [`search?q=${userId}`],
      'search by transaction': [`search?q=${entry.id}`],
      'search by request': [`search?q=${entry.request_id}`],
      'search by key': [`search?q=${entry.idempotency_key}`],
      'wallet page': [`wallets/${userId}`, `wallets/${userId}/transactions`],
      'list page': ['wallets'],
      overview: ['overview'],
      'balances report': ['reports/balances?time_zone=Europe/Berlin'],
      'zoned usage report': ['reports/usage?time_zone=Europe/Berlin'],
      'top spending report': ['reports/top'],
    };
    for (const [name, paths] of Object.entries(pages)) {
      names.add(name);
      measurements[`${name} ${size}`] = async () => {
        const timesMs = [];
        while (timesMs.length < 100) {
          const startMs = performance.now();
          for (const path of paths) {
            const { items } = await (await call(wallet, path)).json();
            if (items?.length === 0) throw new Error(`${path} found nothing`);
          }
          timesMs.push(performance.now() - startMs);
        }
        return median(timesMs);
      };
    }
  }
  const results = await interleave<number>(5, measurements);
  printTable(
    ['Milliseconds', ...SIZES.map((size) => `${show(size)} entries`), 'Ratio'],
    [...names].map((name) => {
      const [small, large] = SIZES.map((size) => results[`${name} ${size}`]);
      const ratio = median(ratios(large, small));
      return [
        name,
        spread(small, 2),
        spread(large, 2),
        `${show(ratio, 2)}, ${verdict(ratio <= 2, '2×')}`,
      ];
    }),
  );
}

async function measureFiles(wallet) {
  const rows = Array.from(
    { length: IMPORT_ROWS },
    (_, index) => `imported_${index},12.5,Opening balance`,
  );
  const body = Buffer.from(`user_id,credits,reason\n${rows.join('\n')}\n`);
  const jobs = {
    async export() {
      let lines = 0;
      for await (const chunk of (await call(wallet, 'exports/transactions.csv')).body) {
        for (let at = 0; (at = chunk.indexOf(10, at) + 1);) lines += 1;
      }
      return lines - 1;
    },
    import: async () =>
      (await (await call(wallet, 'imports/balances', { method: 'POST', body })).json()).rows,
  };

  const table = [];
  for (const [name, job] of Object.entries(jobs)) {
    const peakMemory = watchMemory(wallet.pid);
    const startMs = performance.now();
    let seconds;
    const finished = job().finally(() => (seconds = (performance.now() - startMs) / 1000));
    const meanwhile = [];
    while (seconds === undefined)
      meanwhile.push(await pace(wallet.port, charges(firstUser), 1, 200));
    const allowed = meanwhile.reduce((sum, { counted }) => sum + counted, 0);
    const latenciesMs = meanwhile.flatMap((second) => second.latenciesMs[200] ?? []);
    const megabytes = peakMemory();
    table.push([
      name,
      show(await finished),
      show(seconds, 1),
      `${megabytes}, ${verdict(megabytes < 300, '300')}`,
      `${show(allowed)} of ${show(meanwhile.length * 200)}`,
      `${show(median(latenciesMs))} / ${show(percentile(latenciesMs, 0.99))}`,
    ]);
  }
  printTable(
    [
      '',
      'Rows',
      'Seconds',
      'Peak memory, MB',
      'Charges allowed meanwhile',
      'Their median / p99 ms',
    ],
    table,
  );
}
