import { startChargingBaseline } from '../baselines/start';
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
import { anyUser, batches, charges, firstUser } from '../tools/requests';
import { seedBusyWallet, seedWallets } from '../tools/seed';
import { startBaseline, startPostgres, startWallet, verify, watchMemory } from '../tools/servers';

const ROUNDS = 5;
const SECONDS = 3;
const BUSY_USER = 'usr_busy';
const SPREADS = { '10,000 wallets': anyUser, 'one wallet': firstUser };

/** What is compared with what, and the goal for each spread of wallets. */
const COMPARISONS = [
  ['wallet', 'PL/pgSQL', [1.4, 3]],
  ['batches of 100', 'PL/pgSQL', [6, 6]],
  ['wallet', 'empty route', [0.35, 0.35]],
  ['wallet', 'TypeORM', [5, 5]],
] as const;

export async function run() {
  const postgres = await startPostgres();
  const database = await postgres.createDatabase('ledger');
  await seedWallets(database.url);
  await seedBusyWallet(database.url, BUSY_USER);
  const servers = {
    TypeORM: await startChargingBaseline(postgres, 'typeorm'),
    'PL/pgSQL': await startChargingBaseline(postgres, 'plpgsql'),
    'empty route': await startBaseline('empty'),
    wallet: await startWallet(database.url),
  };

  const peakMemory = watchMemory(servers.wallet.pid);
  const rates = await measureThroughput(servers);
  await measureLatency(servers, median(rates['TypeORM, 10,000 wallets']));
  await measureSize(database, peakMemory());
  verify(database.url);
}

async function measureThroughput(servers) {
  const loads = {};
  for (const [spreadName, pickUser] of Object.entries(SPREADS)) {
    for (const name of Object.keys(servers)) {
      loads[`${name}, ${spreadName}`] = () =>
        saturate(servers[name].port, charges(pickUser), SECONDS);
    }
    loads[`batches of 100, ${spreadName}`] = () =>
      saturate(servers.wallet.port, batches(pickUser), SECONDS);
  }
  loads['busy wallet'] = () =>
    saturate(
      servers.wallet.port,
      charges(() => BUSY_USER),
      SECONDS,
    );

  const results = Object.entries(await interleave(ROUNDS, loads));
  const rates = Object.fromEntries(
    results.map(([name, runs]) => [name, runs.map((run) => run.perSecond)]),
  );
  printTable(
    ['Allowed charges a second', 'Median (lowest–highest)', "Load generator's share of a core"],
    results.map(([name, runs]) => [
      name,
      spread(rates[name]),
      `${show(100 * median(runs.map((run) => run.generatorLoad)))}%`,
    ]),
  );

  const compare = (above: string, below: string, goal: number) => {
    const values = ratios(rates[above], rates[below]);
    return `${spread(values, 2)}, ${verdict(median(values) >= goal, `${goal}×`)}`;
  };
  const spreadNames = Object.keys(SPREADS);
  printTable(
    ['Ratio', ...spreadNames],
    [
      ...COMPARISONS.map(([above, below, goals]) => [
        `${above} / ${below}`,
        ...spreadNames.map((name, index) =>
          compare(`${above}, ${name}`, `${below}, ${name}`, goals[index]),
        ),
      ]),
      ['1,000 holds and 100 grants / plain', '', compare('busy wallet', 'wallet, one wallet', 0.5)],
    ],
  );
  return rates;
}

async function measureLatency(servers, baselinePerSecond: number) {
  // Just under its best, since at its best the baseline's queue grows without end.
  const perSecond = Math.round(0.9 * baselinePerSecond);
  const measurements = {};
  for (const name of ['TypeORM', 'wallet']) {
    const { port } = servers[name];
    measurements[`${name} paced`] = async () =>
      percentile((await pace(port, charges(anyUser), SECONDS, perSecond)).latenciesMs[200], 0.99);
    measurements[`${name} alone`] = async () =>
      median((await saturate(port, charges(anyUser), SECONDS / 2, 1)).latenciesMs[200]);
  }
  const results = await interleave<number>(ROUNDS, measurements);
  const row = (label: string, kind: string) => {
    const [baseline, wallet] = [results[`TypeORM ${kind}`], results[`wallet ${kind}`]];
    return [
      label,
      spread(baseline, 2),
      spread(wallet, 2),
      verdict(median(wallet) <= median(baseline), 'no worse'),
    ];
  };
  printTable(
    ['Milliseconds', 'TypeORM', 'wallet', ''],
    [row(`p99 at ${show(perSecond)} a second`, 'paced'), row('median with one caller', 'alone')],
  );
}

async function measureSize(database, megabytes: number) {
  const [{ bytes, entries }] = await database.query(`
    SELECT (SELECT sum(pg_total_relation_size(relid)) FROM pg_stat_user_tables) AS bytes,
           (SELECT count(*) FROM entries) AS entries`);
  const bytesEach = bytes / entries;
  printTable(
    ['Size', 'Measured', ''],
    [
      [
        `bytes on disk for each of ${show(Number(entries))} keyed charges`,
        show(bytesEach),
        verdict(bytesEach <= 520, '520'),
      ],
      ['peak memory of the wallet, MB', megabytes, verdict(megabytes < 300, '300')],
    ],
  );
}
