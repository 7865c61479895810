import { flood, pace, saturate } from '../tools/load';
import { median, percentile, printTable, show, verdict } from '../tools/report';
import { anyUser, batches, charges, productKey, requestsTo, workFor } from '../tools/requests';
import { seedWallets } from '../tools/seed';
import { startPostgres, startWallet, verify, watchMemory } from '../tools/servers';

const SECONDS = 10;
const BYSTANDER_RATE = 50;

const FLOODS = [
  { name: 'single charges', workload: charges(anyUser), chargesEach: 1, connections: 4000 },
  { name: 'batches of 100', workload: batches(anyUser), chargesEach: 100, connections: 1000 },
];

export async function run() {
  const { url } = await (await startPostgres()).createDatabase('ledger');
  await seedWallets(url);
  const columns = [];
  for (const { workload, chargesEach, connections } of FLOODS) {
    const { port, pid, stop } = await startWallet(url);
    const bystander = requestsTo(
      'deduct',
      () => workFor(anyUser()),
      await productKey(port, 'charge'),
    );
    await saturate(port, workload, 8);
    const before = await saturate(port, workload, 5);
    const peakMemory = watchMemory(pid);
    const offered = (10 * before.perSecond) / chargesEach;
    let beside;
    const during = await flood(port, workload, SECONDS, offered, connections, () => {
      beside = pace(port, bystander, SECONDS - 1, BYSTANDER_RATE);
    });
    beside = await beside;
    const megabytes = peakMemory();
    const after = await saturate(port, workload, 3);
    await stop();

    const { 200: served = [], 503: shed = [], ...others } = during.latenciesMs;
    const latency = (values: number[]) =>
      values.length > 0 ? `${show(median(values))} / ${show(percentile(values, 0.99))}` : 'none';
    const kept = during.perSecond / before.perSecond;
    const haste = median(shed) / median(served);
    columns.push({
      'allowed charges a second, before': show(before.perSecond),
      'requests a second offered': show(offered),
      'connections that carry them': show(connections),
      'requests a second answered': show((served.length + shed.length) / SECONDS),
      'of which 503': show(shed.length / SECONDS),
      'answers other than 200 and 503': Object.values(others).flat().length,
      'a 503 takes, median / p99 ms': latency(shed),
      'a 200 takes, median / p99 ms': latency(served),
      'median 503 / median 200': `${show(haste, 2)}, ${verdict(haste < 1, 'under 1')}`,
      'allowed charges a second, during': show(during.perSecond),
      'of the rate before': `${show(kept, 2)}, ${verdict(kept >= 0.5, '0.5×')}`,
      "another product's charges allowed": `${beside.counted} of ${(SECONDS - 1) * BYSTANDER_RATE}`,
      'those take, median / p99 ms': latency(beside.latenciesMs[200] ?? []),
      'peak memory, MB': megabytes,
      'allowed charges a second, in the 3 s after': show(after.perSecond),
    });
  }
  printTable(
    ['At ten times capacity', ...FLOODS.map(({ name }) => name)],
    Object.keys(columns[0]).map((label) => [label, ...columns.map((column) => column[label])]),
  );
  verify(url);
}
