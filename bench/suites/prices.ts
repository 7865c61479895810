import { saturate } from '../tools/load';
import { interleave, median, printTable, ratios, show, spread, verdict } from '../tools/report';
import { anyUser, charges, modelCharges, WALLET_COUNT } from '../tools/requests';
import { seedWallets } from '../tools/seed';
import { ADMIN_TOKEN, startPostgres, startWallet, verify } from '../tools/servers';

/** `BENCH_SMOKE=1` only shows that the suite runs. */
const IS_SMOKE = Boolean(process.env.BENCH_SMOKE);
const ROUNDS = IS_SMOKE ? 1 : 5;
const SECONDS = IS_SMOKE ? 0.3 : 3;
const MODEL_COUNT = 3000;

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
export async function run() {
  const postgres = await startPostgres();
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
