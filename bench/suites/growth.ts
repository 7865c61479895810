import { saturate } from '../tools/load';
import { interleave, median, printTable, ratios, show, spread, verdict } from '../tools/report';
import {
  anyUser,
  charges,
  historyPages,
  usageReads,
  userNumber,
  WALLET_COUNT,
} from '../tools/requests';
import { command, funding, ONE_USE, seedWallets, submit } from '../tools/seed';
import { startPostgres, startWallet, verify } from '../tools/servers';

const SIZES = [100_000, Number(process.env.BENCH_ENTRIES ?? 10_000_000)];
const READER = 'usr_reader';
const READER_ENTRIES = 1000;

const day = (offset: number) => new Date(Date.now() + offset * 86_400_000).toJSON().slice(0, 10);
const MONTH = `from=${day(-29)}&to=${day(1)}&time_zone=Europe/Paris&group_by=day,feature`;

/** One wallet has as many entries in both ledgers, spread among those of the others. */
async function seed(url: string, size: number) {
  await seedWallets(url);
  await submit(url, 1, () => funding(READER));
  const count = size - WALLET_COUNT;
  await submit(url, count, (index) => {
    const userId =
      index % (count / READER_ENTRIES) === 0 ? READER : userNumber(index % WALLET_COUNT);
    return command(userId, { kind: 'deduct', ...ONE_USE });
  });
}

export async function run() {
  const postgres = await startPostgres();
  const databases = [];
  for (const size of SIZES) {
    console.log(`Writing ${show(size)} entries`);
    const database = await postgres.createDatabase(`entries_${size}`);
    await seed(database.url, size);
    // What autovacuum would have done long since, had the entries come over months.
    await database.query('VACUUM ANALYZE');
    databases.push({ ...database, size, port: (await startWallet(database.url)).port });
  }
  const compare = (workload, connections?: number) =>
    interleave<number>(
      5,
      Object.fromEntries(
        databases.map(({ size, port }) => [
          size,
          async () => (await saturate(port, workload, 2, connections)).perSecond,
        ]),
      ),
    );

  // The first change to a page after a checkpoint logs the whole page, and a large index has many
  // pages. So charges are measured straight after one, and again a minute of load later.
  await postgres.query('CHECKPOINT');
  const results = { 'charges, straight after a checkpoint': await compare(charges(anyUser)) };
  await saturate(databases[1].port, charges(anyUser), 60);
  results['charges, a minute later'] = await compare(charges(anyUser));
  results['history pages'] = await compare(historyPages(anyUser));
  results['months of /usage, one at a time'] = await compare(
    usageReads(() => READER, MONTH),
    1,
  );
  printTable(
    ['A second, starting from', ...SIZES.map((size) => `${show(size)} entries`), 'Ratio'],
    Object.entries(results).map(([name, rates]) => {
      const [small, large] = SIZES.map((size) => rates[size]);
      const kept = ratios(large, small);
      return [
        name,
        spread(small),
        spread(large),
        `${spread(kept, 2)}, ${verdict(median(kept) >= 0.8, '0.8×')}`,
      ];
    }),
  );
  for (const { url } of databases) verify(url);
}
