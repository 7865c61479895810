import { cpus } from 'node:os';
import { stopEverything } from './tools/servers';

const SUITES = [
  'charges',
  'costs',
  'overload',
  'soak',
  'growth',
  'prices',
  'limits',
  'bounded',
  'events',
  'staff',
  'bulk',
  'reconcile',
  'upgrade',
];

/** No part of `all`, since few machines have Citus. */
const ONLY_BY_NAME = ['citus'];

async function main(asked: string[]) {
  const names = asked.includes('all') ? SUITES : asked.length > 0 ? asked : ['charges'];
  const known = [...SUITES, ...ONLY_BY_NAME];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown)
    throw new Error(`No suite is called ${unknown}. There are: ${known.join(', ')}, all`);
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
  for (const name of names) {
    console.log(`\n# ${name}`);
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- a suite loads only if asked for
    await require(`./suites/${name}.ts`).run();
    await stopEverything();
  }
}

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, () => stopEverything().finally(() => process.exit(130)));
}

main(process.argv.slice(2)).catch(async (error) => {
  console.error(error);
  await stopEverything();
  process.exit(1);
});
