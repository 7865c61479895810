import type { DeliveryItem, EndpointBody } from '../../api/types';
import { Badge, type Tone } from '../../ui/notice';

export type EventType = NonNullable<EndpointBody['types']>[number];

export const EVENT_MEANINGS: Record<EventType, string> = {
  'balance.low': 'Fell to the threshold',
  'balance.depleted': 'Fell to 0',
  'balance.recovered': 'Rose above the threshold',
  'cap.reached': 'A cap is used up',
  'topup.succeeded': 'A payment was credited',
  'topup.reversed': 'A payment was taken back',
  'topup.reinstated': 'That was undone',
  'grant.expiring': 'Credits expire in three days',
  'grant.expired': 'Credits have expired',
  'hold.expired': 'Nobody settled a hold',
  'auto_topup.failed': 'Automatic top-up is paused',
  'wallet.suspended': 'Staff suspended a wallet',
  'wallet.resumed': 'Staff resumed a wallet',
};

export const DISABLED_BECAUSE = {
  gone: 'It answered 410 Gone.',
  failing: 'Every attempt for three days failed.',
  staff: 'Staff disabled it.',
};

export const DELIVERY_STATUS_NAMES = {
  pending: 'Pending',
  delivered: 'Delivered',
  failed: 'Failed',
};

const TONES: Record<DeliveryItem['status'], Tone> = {
  pending: 'warning',
  delivered: 'good',
  failed: 'danger',
};

/** Both in the console and in the API. */
export const endpointPath = (id: string) => `/endpoints/${encodeURIComponent(id)}`;

export const hostOf = ({ url }: EndpointBody) => new URL(url).host;

export const showTypes = ({ types }: EndpointBody) => types?.join(', ') ?? 'All';

export function EndpointBadge({ endpoint }: { endpoint: EndpointBody }) {
  const { disabled_reason: reason, failing_since } = endpoint;
  if (reason) return <Badge tone={reason === 'staff' ? 'neutral' : 'danger'}>Disabled</Badge>;
  return failing_since ? <Badge tone="warning">Failing</Badge> : <Badge tone="good">Enabled</Badge>;
}

export function DeliveryBadge({ status }: Pick<DeliveryItem, 'status'>) {
  return <Badge tone={TONES[status]}>{DELIVERY_STATUS_NAMES[status]}</Badge>;
}
