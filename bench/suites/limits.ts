import { saturate } from '../tools/load';
import { interleave, median, printTable, ratios, show, spread, verdict } from '../tools/report';
import { charges, requestsTo, timeCall, workFor } from '../tools/requests';
import { countRoundTrips } from '../tools/round-trips';
import { command, CREDIT, funding, ONE_USE, scaled, submit } from '../tools/seed';
import { moveClock, startPostgres, startWallet, verify } from '../tools/servers';

const [WALLETS, CHARGES, MEMBERS, RENEWALS] = [10_000, 1_000_000, 10_000, 100_000].map(scaled);
const SECONDS = Math.max(0.2, scaled(1500) / 1000);
const DAYS_IN_TEN_YEARS = 3653;
const CAPS = {
  daily: { period: 'day' },
  blog: { period: 'month', features: ['blog.*'] },
  each: { period: 'week', member: '*' },
};

const anyOf = (prefix: string, count: number) => () => prefix + Math.floor(Math.random() * count);

function dailyAllowance(userId: string, credits: bigint) {
  const terms = { name: 'plan', period: 'day', timeZone: 'Europe/Berlin', rolloverMicros: 0n };
  return command(userId, {
    kind: 'setAllowance',
    terms: { ...terms, amountMicros: credits * CREDIT },
    idempotencyKey: undefined,
  });
}

export async function run() {
  const postgres = await startPostgres();
  await measureCaps(await postgres.createDatabase('caps'));
  await measureRenewals(await postgres.createDatabase('allowances'));
}

async function measureCaps({ url, query }) {
  await submit(url, WALLETS, (index) => funding(`plain_${index}`));
  await submit(url, WALLETS, (index) => dailyAllowance(`capped_${index}`, 10_000_000n));
  await submit(url, 2, (index) => dailyAllowance(['busy', 'team'][index], 10_000_000n));
  const charge = (userId, member?) => command(userId, { kind: 'deduct', ...ONE_USE, member });
  await submit(url, CHARGES, () => charge('busy'));
  await submit(url, MEMBERS, (index) => charge('team', `member_${index}`));
  await query('VACUUM ANALYZE');

  const { port, stop } = await startWallet(url, { WALLET_LEDGER_TIMEOUT_MS: '60000' });
  const recountsMs = [];
  for (const [name, cap] of Object.entries(CAPS)) {
    for (const user_id of ['team', 'busy']) {
      const { ms } = await timeCall(port, 'PUT', `caps/${name}`, { user_id, credits: 1e8, ...cap });
      if (user_id === 'busy') recountsMs.push(ms);
    }
  }
  // The others have spent nothing, so they need no totals, and copying is much quicker than asking.
  await query(`
    INSERT INTO caps SELECT wallets.user_id, name, owner, limit_micros, period, time_zone, starts_at,
                            product, features, member
    FROM caps, wallets WHERE caps.user_id = 'team' AND wallets.user_id LIKE 'capped%';
    UPDATE wallets SET terms = '{"capCount": 3}' WHERE user_id LIKE 'capped%';
    ANALYZE caps`);
  // A wallet's first charge after its caps change reads them, which would be most of a short round.
  for (const prefix of ['plain_', 'capped_']) {
    await submit(url, WALLETS, (index) => charge(prefix + index));
  }

  const anyMember = anyOf('member_', MEMBERS);
  const workloads = {
    plainOne: charges(() => 'plain_0'),
    cappedOne: charges(() => 'capped_0'),
    busy: charges(() => 'busy'),
    team: requestsTo('deduct', () => ({ ...workFor('team'), member: anyMember() })),
    plainAll: charges(anyOf('plain_', WALLETS)),
    cappedAll: charges(anyOf('capped_', WALLETS)),
  };
  const loads = Object.entries(workloads).map(([name, workload]) => [
    name,
    async () => (await saturate(port, workload, SECONDS)).perSecond,
  ]);
  const rates = await interleave<number>(7, Object.fromEntries(loads));
  printTable(
    ['With three caps and an allowance', 'Charges a second', 'Against', 'Ratio'],
    [
      ['one wallet', 'cappedOne', 'plainOne', 'a plain one'],
      [`${show(WALLETS)} wallets`, 'cappedAll', 'plainAll', 'plain ones'],
      [`${show(CHARGES)} charges in the period`, 'busy', 'cappedOne', 'a new one'],
      [`${show(MEMBERS)} members`, 'team', 'cappedOne', 'no members'],
    ].map(([title, measured, base, baseTitle]) => {
      const kept = ratios(rates[measured], rates[base]);
      const ratio = `${spread(kept, 2)}, ${verdict(median(kept) >= 0.8, '0.8×')}`;
      return [title, spread(rates[measured]), `${baseTitle}, ${spread(rates[base])}`, ratio];
    }),
  );
  await stop();
  console.log(
    `\nSetting a cap over ${show(CHARGES)} charges: ${spread(recountsMs)} ms, ${verdict(Math.max(...recountsMs) < 5000, '5 s')}`,
  );
  const [plain, capped] = await countRoundTrips(url, [charge('plain_0'), charge('capped_0')]);
  console.log(
    `Round trips: ${plain} when plain, ${verdict(plain === 2, '2')}; ${capped} when capped`,
  );
  verify(url);
}

async function measureRenewals(database) {
  const { url, query } = database;
  await submit(url, RENEWALS, (index) => dailyAllowance(`usr_${index}`, 1_000_000n));
  await submit(url, 2, (index) => dailyAllowance(['rested', 'indebted'][index], 1n));
  const reversal = { kind: 'postPayment', type: 'topup_reversal', amountMicros: -3000n * CREDIT };
  await query('VACUUM ANALYZE');

  const sweeping = await startWallet(url, { WALLET_SWEEP_INTERVAL_MS: '100' });
  const workload = charges(anyOf('usr_', RENEWALS));
  const rate = async () => (await saturate(sweeping.port, workload, SECONDS)).perSecond;
  const { usual } = await interleave<number>(3, { usual: rate });
  await moveClock(database, 86_400 + 3600);
  const during = [];
  const countDue = 'SELECT count(*)::int FROM wallets WHERE next_due_at <= (SELECT ledger_now())';
  let due = RENEWALS;
  while (due > 0 && during.length < 20) {
    during.push(await rate());
    [{ count: due }] = await query(countDue);
  }
  await sweeping.stop();
  const kept = during.map((perSecond) => perSecond / median(usual));
  console.log(
    `\nWhile ${show(RENEWALS - due)} of ${show(RENEWALS)} allowances renewed, in ${show(during.length * SECONDS, 1)} s, ` +
      `charges to those wallets kept ${spread(kept, 2)} of ${show(median(usual))} a second, ` +
      verdict(median(kept) >= 0.5, '0.5×'),
  );

  await submit(url, 1, () => command('indebted', { ...reversal, idempotencyKey: undefined }));
  const { port } = await startWallet(url, { WALLET_SWEEP_INTERVAL_MS: '0' });
  await moveClock(database, DAYS_IN_TEN_YEARS * 86_400);
  for (const user of ['rested', 'indebted']) {
    const { ms } = await timeCall(port, 'GET', `balance?user_id=${user}`);
    console.log(`Waking after ten years, ${user}: ${show(ms)} ms, ${verdict(ms < 5000, '5 s')}`);
  }
  verify(url);
}
