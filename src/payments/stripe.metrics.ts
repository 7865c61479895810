import { Counter, Gauge } from 'prom-client';

export const eventBacklog = new Gauge({
  name: 'wallet_stripe_events_backlog',
  help: 'Stripe events that are retrying or need review, over all instances.',
  labelNames: ['status'],
});

export const reconciledUntil = new Gauge({
  name: 'wallet_stripe_reconciled_timestamp_seconds',
  help: 'When the last complete reconciliation started, or 0.',
});

export const autoTopupAttempts = new Counter({
  name: 'wallet_auto_topups_total',
  help: 'Automatic top-ups that ended: succeeded, abandoned, or the reason why they failed.',
  labelNames: ['outcome'],
});

export const openAutoTopups = new Gauge({
  name: 'wallet_auto_topups_open',
  help: 'Automatic top-ups that are started or processing, over all instances.',
  labelNames: ['status'],
});

export const oldestAutoTopup = new Gauge({
  name: 'wallet_auto_topups_oldest_seconds',
  help: 'The age of the oldest of them, or 0.',
  labelNames: ['status'],
});
