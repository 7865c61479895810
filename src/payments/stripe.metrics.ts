import { Gauge } from 'prom-client';

export const eventBacklog = new Gauge({
  name: 'wallet_stripe_events_backlog',
  help: 'Stripe events that are retrying or need review, over all instances.',
  labelNames: ['status'],
});

export const reconciledUntil = new Gauge({
  name: 'wallet_stripe_reconciled_timestamp_seconds',
  help: 'When the last complete reconciliation started, or 0.',
});
