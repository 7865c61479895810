import { startChargingBaseline } from '../baselines/start';
import { cpuSeconds, postmasterPid } from '../tools/cpu';
import { startFirstRelease } from '../tools/first-release';
import { saturate } from '../tools/load';
import { interleave, median, printTable, ratios, show, spread } from '../tools/report';
import { anyUser, batches, charges } from '../tools/requests';
import { seedWallets } from '../tools/seed';
import { startBaseline, startPostgres, startWallet, verify } from '../tools/servers';

const ROUNDS = 7;
const SECONDS = 3;
const LOADS = { single: charges(anyUser), batches: batches(anyUser) };

type Cost = Record<'perSecond' | 'node' | 'postgres', number>;

/** Where the time of a charge goes, and what it would be without the two indexes for staff search. */
export async function run() {
  const postgres = await startPostgres();
  const postgresPid = await postmasterPid(postgres.query);
  const [current, unindexed, first] = [
    await postgres.createDatabase('ledger'),
    await postgres.createDatabase('unindexed'),
    await postgres.createDatabase('first'),
  ];
  for (const { url } of [current, unindexed]) await seedWallets(url);
  await unindexed.query('DROP INDEX entries_by_request, entries_by_key');
  const wallets = {
    wallet: await startWallet(current.url),
    'without search indexes': await startWallet(unindexed.url),
    'release 1.0.0': await startFirstRelease(first.url),
  };

  const costOf = (server, workload) => () => measure(server, postgresPid, workload);
  const measurements = {
    'single, empty route': costOf(await startBaseline('empty'), LOADS.single),
    'single, PL/pgSQL': costOf(await startChargingBaseline(postgres, 'plpgsql'), LOADS.single),
  };
  for (const [loadName, workload] of Object.entries(LOADS)) {
    for (const [name, server] of Object.entries(wallets)) {
      measurements[`${loadName}, ${name}`] = costOf(server, workload);
    }
  }
  const results = await interleave<Cost>(ROUNDS, measurements);
  const column = (name: string, part: keyof Cost) => results[name].map((cost) => cost[part]);
  printTable(
    ['For each charge', 'µs, Node', 'µs, PostgreSQL', 'Charges a second', "Of the wallet's"],
    Object.keys(results).map((name) => [
      name,
      show(median(column(name, 'node'))),
      show(median(column(name, 'postgres'))),
      show(median(column(name, 'perSecond'))),
      spread(
        ratios(column(name, 'perSecond'), column(name.replace(/,.*/, ', wallet'), 'perSecond')),
        2,
      ),
    ]),
  );
  verify(current.url);
}

async function measure({ port, pid }, postgresPid: number, workload): Promise<Cost> {
  const before = [cpuSeconds(pid), cpuSeconds(postgresPid)];
  const { perSecond, counted } = await saturate(port, workload, SECONDS);
  const [node, postgres] = [pid, postgresPid].map(
    (each, index) => ((cpuSeconds(each) - before[index]) * 1e6) / counted,
  );
  return { perSecond, node, postgres };
}
