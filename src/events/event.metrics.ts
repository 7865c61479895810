import { Counter, Gauge } from 'prom-client';
import type { Endpoint } from './endpoints/endpoint.store';

export const deliveryAttempts = new Counter({
  name: 'wallet_event_delivery_attempts_total',
  help: 'Attempts to send an event to an endpoint.',
  labelNames: ['outcome'],
});

const unrelayed = new Gauge({
  name: 'wallet_events_unrelayed',
  help: 'Events that have committed and are not in the feed yet, over all instances.',
});

const backlog = new Gauge({
  name: 'wallet_event_deliveries_backlog',
  help: 'Deliveries that are pending for enabled endpoints, over all instances.',
});

const backlogAge = new Gauge({
  name: 'wallet_event_deliveries_backlog_age_seconds',
  help: 'How long the oldest of them has waited, or 0.',
});

const endpointCount = new Gauge({
  name: 'wallet_event_endpoints',
  help: 'Endpoints by state. `disabled` is the wallet’s doing, and `paused` that of staff.',
  labelNames: ['state'],
});

const STATES = ['healthy', 'failing', 'disabled', 'paused'] as const;

function stateOf({ disabled_reason: reason, failing_since }: Endpoint): (typeof STATES)[number] {
  if (reason) return reason === 'staff' ? 'paused' : 'disabled';
  return failing_since ? 'failing' : 'healthy';
}

export function measureEvents(unrelayedCount: number, endpoints: Endpoint[]): void {
  const enabled = endpoints.filter(({ status }) => status === 'enabled');
  unrelayed.set(unrelayedCount);
  backlog.set(enabled.reduce((sum, { pending }) => sum + pending, 0));
  backlogAge.set(Math.max(0, ...enabled.map(({ waited_seconds }) => waited_seconds ?? 0)));
  for (const state of STATES) {
    endpointCount.set({ state }, endpoints.filter((each) => stateOf(each) === state).length);
  }
}
