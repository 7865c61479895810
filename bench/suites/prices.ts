import { saturate } from '../tools/load';
import { interleave, median, printTable, ratios, show, spread, verdict } from '../tools/report';
import {
  anyUser,
  charges,
  modelCharges,
  usageReads,
  userNumber,
  WALLET_COUNT,
} from '../tools/requests';
import { seedWallets } from '../tools/seed';
import { ADMIN_TOKEN, startPostgres, startWallet, verify } from '../tools/servers';

/** `BENCH_SMOKE=1` only shows that the suite runs. */
const IS_SMOKE = Boolean(process.env.BENCH_SMOKE);
const ROUNDS = IS_SMOKE ? 1 : 5;
const SECONDS = IS_SMOKE ? 0.3 : 3;
const LEDGER_SIZES = IS_SMOKE ? [2000, 4000] : [100_000, 10_000_000];
const ENTRIES_PER_WALLET = 1000;
const MODEL_COUNT = 3000;
const DAY_MS = 86_400_000;

export async function run() {
  const postgres = await startPostgres();
  await measureCharges(postgres);
  await measureUsage(postgres);
}

async function importModels(url: string) {
  const list = Object.fromEntries(
    Array.from({ length: MODEL_COUNT }, (_, index) => [
      `model-${index}`,
      {
        mode: 'chat',
        input_cost_per_token: `${1000 + index}e-9`,
        output_cost_per_token: 1e-5,
        cache_read_input_token_cost: 1.25e-7,
        input_cost_per_token_above_200k_tokens: 5e-6,
      },
    ]),
  );
  const response = await fetch(`${url}/admin/api/imports/prices`, {
    method: 'POST',
    headers: { authorization: `Bearer ${ADMIN_TOKEN}`, 'content-type': 'application/json' },
    body: JSON.stringify(list),
  });
  const report = await response.json();
  if (report.created !== MODEL_COUNT) throw new Error('The import failed', { cause: report });
}

async function readSize({ query }) {
  const [size] = await query(`
    SELECT (SELECT sum(pg_total_relation_size(relid)) FROM pg_stat_user_tables) AS bytes,
           (SELECT count(*) FROM entries) AS entries`);
  return size;
}

/** Each load has its own database, so that all three grow alike. */
async function measureCharges(postgres) {
  const start = async (name: string, hasModels: boolean) => {
    const database = await postgres.createDatabase(name);
    await seedWallets(database.url, WALLET_COUNT);
    const server = await startWallet(database.url);
    if (hasModels) await importModels(server.url);
    return { ...database, port: server.port };
  };
  const [few, many, models] = [
    await start('few', false),
    await start('many', true),
    await start('models', true),
  ];
  const rateOf =
    ({ port }, workload) =>
    async () =>
      (await saturate(port, workload, SECONDS)).perSecond;

  const before = await readSize(many);
  const rates = await interleave<number>(ROUNDS, {
    few: rateOf(few, charges(anyUser)),
    many: rateOf(many, charges(anyUser)),
    models: rateOf(models, modelCharges(anyUser, 'ai.model-7')),
  });
  const after = await readSize(many);
  const bytesEach = (after.bytes - before.bytes) / (after.entries - before.entries);
  const compared = (above: number[], below: number[], goal: number) => {
    const kept = ratios(above, below);
    return `${spread(kept, 2)}, ${verdict(median(kept) >= goal, `${goal}×`)}`;
  };
  printTable(
    ['Charges', 'A second', 'Of the row above'],
    [
      ['plain, 2 rates', spread(rates.few), ''],
      [
        `plain, ${show(MODEL_COUNT)} rates`,
        spread(rates.many),
        compared(rates.many, rates.few, 0.95),
      ],
      [
        'four parts, a member and a description',
        spread(rates.models),
        compared(rates.models, rates.many, 0.75),
      ],
    ],
  );
  console.log(
    `\nA plain keyed charge takes ${show(bytesEach)} bytes on disk: ${verdict(bytesEach <= 520, '520')}`,
  );
  verify(models.url);
}

/** Every wallet has as many entries in both ledgers, spread among those of the others. */
async function measureUsage(postgres) {
  const day = (offset: number) => new Date(Date.now() + offset * DAY_MS).toISOString().slice(0, 10);
  const query = `from=${day(-29)}&to=${day(1)}&time_zone=Europe/Paris&group_by=day,feature`;
  const loads = {};
  for (const size of LEDGER_SIZES) {
    console.log(`Writing ${show(size)} entries`);
    const database = await postgres.createDatabase(`usage_${size}`);
    await seedWallets(database.url, size, size / ENTRIES_PER_WALLET);
    await database.query('VACUUM ANALYZE');
    const { port } = await startWallet(database.url);
    loads[size] = async () =>
      1000 /
      (
        await saturate(
          port,
          usageReads(() => userNumber(0), query),
          SECONDS,
          1,
        )
      ).perSecond;
  }
  const times = await interleave<number>(ROUNDS, loads);
  const [small, large] = LEDGER_SIZES.map((size) => times[size]);
  const growth = ratios(large, small);
  printTable(
    [
      'Milliseconds, in a ledger of',
      ...LEDGER_SIZES.map((size) => `${show(size)} entries`),
      'Ratio',
    ],
    [
      [
        `a month of /usage, ${show(ENTRIES_PER_WALLET)} entries`,
        spread(small, 1),
        spread(large, 1),
        `${spread(growth, 2)}, ${verdict(median(growth) <= 1.5, 'at most 1.5×')}`,
      ],
    ],
  );
}
