interface Command {
  readonly summary: string;
  readonly flags?: readonly string[];
  /** Loaded on use, so that `--help` never waits for Nest. `run` answers the exit code. */
  load(): Promise<{ run: (flags: readonly string[]) => Promise<number> }>;
}

export const commands: Readonly<Record<string, Command>> = {
  serve: {
    summary: 'Migrate the database, then serve the API (the default)',
    load: () => import('./serve.command.js'),
  },
  migrate: {
    summary: 'Bring the database up to date',
    async load() {
      const { run } = await import('./migrate.command.js');
      return { run: () => run() };
    },
  },
  'add-ledger': {
    summary: 'Make a separate, empty ledger in WALLET_DATABASE_SCHEMA, beside another',
    async load() {
      const { run } = await import('./migrate.command.js');
      return { run: () => run({ allowsAnotherLedger: true }) };
    },
  },
  distribute: {
    summary: 'Spread the ledger over the workers of a Citus cluster; --dry-run only checks',
    flags: ['--dry-run'],
    load: () => import('./distribute.command.js'),
  },
  verify: {
    summary: 'Check that the books add up; exit 1 and name the wallets that do not',
    load: () => import('./verify.command.js'),
  },
  reconcile: {
    summary: 'Apply the Stripe payments, refunds and disputes whose events never came',
    load: () => import('./reconcile.command.js'),
  },
};
