import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { saturate } from '../tools/load';
import { median, printTable, ratios, show, spread, verdict } from '../tools/report';
import { anyUser, charges, FEATURE, WALLET_COUNT } from '../tools/requests';
import { seedWallets } from '../tools/seed';
import { ADMIN_TOKEN, startPostgres, startWallet, verify } from '../tools/servers';

const ENTRIES = Number(process.env.BENCH_ENTRIES ?? 500_000);
const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);
const SECONDS = 2;

/** Charges alone, then beside a bulk refund's preview, then beside its refunds to the same wallets. */
export async function run() {
  const database = await (await startPostgres()).createDatabase('bulk');
  console.log(`Writing ${show(ENTRIES)} entries`);
  await seedWallets(database.url, Math.max(ENTRIES, 2 * WALLET_COUNT));
  await database.query('VACUUM ANALYZE');
  const window = { feature: FEATURE, from: new Date(0), to: new Date(), reason: 'Benchmark' };
  const { url, port } = await startWallet(database.url);

  async function ask(method: string, path: string, body?: object) {
    const answer = await fetch(`${url}/admin/api/bulk-jobs/${path}`, {
      method,
      headers: { authorization: `Bearer ${ADMIN_TOKEN}`, 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
    if (!answer.ok) throw new Error(await answer.text());
    return answer.json();
  }
  const order = () => ask('POST', 'refund', { ...window, idempotency_key: randomUUID() });
  const charge = async () => (await saturate(port, charges(anyUser), SECONDS)).perSecond;

  /** Throws unless the job was at work from the first charge to the last. */
  async function beside(id: string, status: string, counter: string) {
    let before = await ask('GET', id);
    for (const first = before[counter]; before[counter] === first && before.status === status;) {
      await sleep(50);
      before = await ask('GET', id);
    }
    const perSecond = await charge();
    const after = await ask('GET', id);
    if (after.status !== status) throw new Error('The job ended too soon: raise BENCH_ENTRIES');
    await ask('POST', `${id}/stop`);
    return { perSecond, work: (after[counter] - before[counter]) / SECONDS };
  }

  const alone: number[] = [];
  const results = { 'a preview': [], 'its refunds': [] };
  await charge();
  for (let round = 0; round < ROUNDS; round += 1) {
    const { id } = await order();
    while ((await ask('GET', id)).status === 'previewing') await sleep(200);
    alone.push(await charge());
    await ask('POST', `${id}/start`);
    results['its refunds'].push(await beside(id, 'running', 'paid'));
    results['a preview'].push(await beside((await order()).id, 'previewing', 'items'));
  }
  printTable(
    ['Beside', 'Charges a second', 'Ratio', "The job's items a second"],
    [
      ['nothing', spread(alone), '', ''],
      ...Object.entries(results).map(([name, rounds]) => {
        const rates = rounds.map(({ perSecond }) => perSecond);
        const kept = ratios(rates, alone);
        const ratio = `${spread(kept, 2)}, ${verdict(median(kept) >= 0.5, '0.5×')}`;
        return [name, spread(rates), ratio, spread(rounds.map(({ work }) => work))];
      }),
    ],
  );
  verify(database.url);
}
