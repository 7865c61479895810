import { Counter, Gauge, Histogram } from 'prom-client';

/** Since the last scrape, by kind and outcome. A counter would hash its labels for each command. */
let unscraped: Record<string, Record<string, number>> = {};

export function countOutcome(kind: string, outcome: string): void {
  const counts = (unscraped[kind] ??= {});
  counts[outcome] = (counts[outcome] ?? 0) + 1;
}

new Counter({
  name: 'wallet_ledger_commands_total',
  help: 'Ledger commands by kind and outcome: accepted, replayed, failed, or why it was refused.',
  labelNames: ['kind', 'outcome'],
  collect() {
    for (const [kind, counts] of Object.entries(unscraped)) {
      for (const [outcome, count] of Object.entries(counts)) this.inc({ kind, outcome }, count);
    }
    unscraped = {};
  },
});

export const groupSize = new Histogram({
  name: 'wallet_ledger_group_size',
  help: 'Commands that shared one commit.',
  buckets: [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048],
});

export const groupDuration = new Histogram({
  name: 'wallet_ledger_group_duration_seconds',
  help: 'Time from asking for a connection to the commit of a group.',
  buckets: [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5],
});

export const queueDepth = new Gauge({
  name: 'wallet_ledger_queue_depth',
  help: 'Commands that this instance has taken and not yet answered.',
});

export const lockWaits = new Counter({
  name: 'wallet_ledger_lock_waits_total',
  help: 'Times that a wallet was set aside because another transaction had it.',
});
