import { distributeLedger } from '../../dist/src/database/cluster/distribute-ledger';
import { joinWorkers, requireCitus, runCitus } from '../../test/support/citus';
import { runCluster } from '../../test/support/cluster';
import { cpuSeconds, postmasterPid } from '../tools/cpu';
import { saturate } from '../tools/load';
import { interleave, printTable, show } from '../tools/report';
import { anyUser, batches, charges } from '../tools/requests';
import { seedWallets } from '../tools/seed';
import {
  ADMIN_TOKEN,
  afterSuite,
  databasesOf,
  startWallet,
  temporaryFolder,
  verify,
} from '../tools/servers';

const [ROUNDS, SECONDS] = process.env.BENCH_SMOKE ? [1, 0.5] : [4, 6];
const TARGETS = [100_000, 1_000_000];
const ROLES = ['instance', 'single server', 'coordinator', 'workers'];

/** Each with its callers. A shard has an eighth of them, so few callers would make tiny groups. */
const LOADS = [
  ['single charges', charges(anyUser), 256],
  ['batches of 100', batches(anyUser), 32],
] as const;

/** For every server, so that the two sides differ in nothing else. */
const SETTINGS = { shared_buffers: '256MB', max_wal_size: '4GB' };

const READ_BYTES = `
  SELECT pg_current_wal_lsn() - '0/0' AS log, pg_database_size(current_database()) AS disk`;

type Counters = Record<string, number>;

export async function run() {
  requireCitus();
  const deployments = { 'One server': await startSingle(), Citus: await startCitus() };
  const measurements = {};
  for (const [loadName, workload, callers] of LOADS) {
    for (const [name, { wallet, servers }] of Object.entries(deployments)) {
      measurements[`${name}, ${loadName}`] = async () => {
        const before = await readCounters(wallet, servers);
        const load = await saturate(wallet.port, workload, SECONDS, callers);
        const after = await readCounters(wallet, servers);
        const statuses = Object.keys(load.latenciesMs).join();
        if (statuses !== '200') throw new Error(`${name} answered ${loadName} with ${statuses}`);
        for (const counter of Object.keys(after)) after[counter] -= before[counter];
        return { ...after, charges: load.counted, seconds: load.counted / load.perSecond };
      };
    }
  }
  // Sums, and not medians: a file grows and a vacuum runs in only some of the rounds.
  const totals = Object.entries(await interleave<Counters>(ROUNDS, measurements)).map(
    ([name, rounds]) => [name, sumOf(rounds)] as const,
  );
  printCosts(totals);
  printSizing(totals);
  for (const { url } of Object.values(deployments)) verify(url);
}

async function startSingle() {
  const server = await runCluster(temporaryFolder(), SETTINGS);
  afterSuite(server.crash);
  const database = await (await databasesOf(server.url)).createDatabase('ledger');
  await seedWallets(database.url);
  const servers = [
    { role: 'single server', pid: await postmasterPid(database.query), query: database.query },
  ];
  return { url: database.url, wallet: await startWallet(database.url), servers };
}

async function startCitus() {
  const { coordinator, workers, crash } = await runCitus(temporaryFolder(), {
    ...SETTINGS,
    // Citus's default, which the tests shorten.
    'citus.recover_2pc_interval': '60s',
  });
  afterSuite(crash);
  const { url } = await (await databasesOf(coordinator.url)).createDatabase('ledger');
  await joinWorkers(
    url,
    workers.map(({ port }) => port),
  );
  await seedWallets(url);
  await distributeLedger({ databaseUrl: url });
  const servers = await Promise.all(
    [coordinator, ...workers].map(async (server) => {
      const { query } = await databasesOf(Object.assign(new URL(url), { port: server.port }).href);
      const role = server === coordinator ? 'coordinator' : 'workers';
      return { role, pid: await postmasterPid(query), query };
    }),
  );
  return { url, wallet: await startWallet(url), servers };
}

/** CPU seconds by role, bytes of log and of tables, and the commits with their commands. */
async function readCounters(wallet, servers) {
  const headers = { authorization: `Bearer ${ADMIN_TOKEN}` };
  const metrics = await (await fetch(`${wallet.url}/metrics`, { headers })).text();
  const groupSize = (part: string) =>
    Number(new RegExp(`^wallet_ledger_group_size_${part} (\\d+)`, 'm').exec(metrics)[1]);
  const counters: Counters[] = [
    { instance: cpuSeconds(wallet.pid), commands: groupSize('sum'), groups: groupSize('count') },
  ];
  for (const { role, pid, query } of servers) {
    const [{ log, disk }] = await query(READ_BYTES);
    counters.push({ [role]: cpuSeconds(pid), log: Number(log), disk: Number(disk) });
  }
  return sumOf(counters);
}

function sumOf(list: Counters[]) {
  const sums: Counters = {};
  for (const [name, value] of list.flatMap((counters) => Object.entries(counters))) {
    sums[name] = (sums[name] ?? 0) + value;
  }
  return sums;
}

/** The CPU seconds that each role spends on so many charges. */
const byRole = (total: Counters, count: number, digits: number) =>
  ROLES.map((role) => (role in total ? show((total[role] * count) / total.charges, digits) : ''));

function printCosts(totals: (readonly [string, Counters])[]) {
  printTable(
    [
      'For each charge',
      ...ROLES.map((role) => `µs, ${role}`),
      'Log bytes',
      'Disk bytes',
      'Mean group',
      'Charges a second',
    ],
    totals.map(([name, total]) => [
      name,
      ...byRole(total, 1e6, 1),
      show(total.log / total.charges),
      show(total.disk / total.charges),
      show(total.commands / total.groups, 1),
      show(total.charges / total.seconds),
    ]),
  );
}

function printSizing(totals: (readonly [string, Counters])[]) {
  for (const perSecond of TARGETS) {
    printTable(
      [
        `${show(perSecond)} charges a second`,
        ...ROLES.map((role) => `Cores, ${role}`),
        'Log, MB a second',
        'Disk, TB a day',
      ],
      totals.map(([name, total]) => [
        name,
        ...byRole(total, perSecond, 1),
        show((total.log / total.charges) * (perSecond / 1e6)),
        show((total.disk / total.charges) * ((perSecond * 86_400) / 1e12), 1),
      ]),
    );
  }
  console.log(
    '\nThe sizing is on paper: fully busy cores, groups of the measured size, no network and no standby.',
  );
}
