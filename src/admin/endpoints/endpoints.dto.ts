import { ApiProperty } from '@nestjs/swagger';
import { DELIVERY_STATUSES, type DeliveryRow } from '../../events/delivery/delivery.store';
import { DISABLED_REASONS, type Endpoint } from '../../events/endpoints/endpoint.store';
import { EVENT_TYPES } from '../../ledger/events';

const TIME_OR_NULL = { type: String, format: 'date-time', nullable: true };

export class EndpointBody {
  id!: string;

  url!: string;

  /** Null for all. */
  @ApiProperty({ type: 'array', items: { type: 'string', enum: [...EVENT_TYPES] }, nullable: true })
  types!: string[] | null;

  /** Deliveries wait while it is disabled. */
  @ApiProperty({ enum: ['enabled', 'disabled'] })
  status!: string;

  /** It answered 410, it failed for three days, or staff disabled it. */
  @ApiProperty({ type: String, enum: [...DISABLED_REASONS, null], nullable: true })
  disabled_reason!: string | null;

  /** Since when no attempt has succeeded. */
  @ApiProperty(TIME_OR_NULL)
  failing_since!: string | null;

  /** Deliveries still to be made, counted up to 100,000. */
  @ApiProperty({ type: 'integer' })
  pending!: number;

  /** After a rotation, until when the secret before signs too. */
  @ApiProperty(TIME_OR_NULL)
  old_secret_until!: string | null;

  @ApiProperty({ format: 'date-time' })
  created_at!: string;
}

export class EndpointWithSecret extends EndpointBody {
  /** Shown this once. If the answer is lost, rotate it. */
  secret!: string;
}

export class EndpointPage {
  items!: EndpointBody[];

  /** Always null: one page holds them all. */
  nextCursor!: string | null;
}

export class EndpointDeleted {
  id!: string;

  deleted!: boolean;
}

export class EndpointTested {
  event_id!: string;

  delivered!: boolean;

  @ApiProperty({ type: 'integer', nullable: true })
  response_status!: number | null;

  error!: string | null;
}

export class DeliveriesReplayed {
  /** How many deliveries are due again. */
  @ApiProperty({ type: 'integer' })
  replayed!: number;
}

export class DeliveryItem {
  event_id!: string;

  type!: string;

  user_id!: string;

  /** When the event happened. */
  @ApiProperty({ format: 'date-time' })
  timestamp!: string;

  /** `failed` after ten attempts. */
  @ApiProperty({ enum: DELIVERY_STATUSES })
  status!: string;

  @ApiProperty({ type: 'integer' })
  attempts!: number;

  /** The last attempt, which `response_status` and `error` are about. */
  @ApiProperty(TIME_OR_NULL)
  attempted_at!: string | null;

  @ApiProperty({ type: 'integer', nullable: true })
  response_status!: number | null;

  error!: string | null;

  @ApiProperty(TIME_OR_NULL)
  next_attempt_at!: string | null;
}

export class DeliveryPage {
  items!: DeliveryItem[];

  nextCursor!: string | null;
}

const timeOrNull = (time: Date | null) => time?.toISOString() ?? null;

export function toEndpointBody(endpoint: Endpoint): EndpointBody {
  const { id, url, types, status, disabled_reason, pending } = endpoint;
  return {
    id,
    url,
    types,
    status,
    disabled_reason,
    pending,
    failing_since: timeOrNull(endpoint.failing_since),
    old_secret_until: timeOrNull(endpoint.old_secret_until),
    created_at: endpoint.created_at.toISOString(),
  };
}

export function toDeliveryItem(delivery: DeliveryRow): DeliveryItem {
  return {
    event_id: delivery.id,
    type: delivery.type,
    user_id: String(delivery.data.user_id),
    timestamp: delivery.created_at.toISOString(),
    status: delivery.status,
    attempts: delivery.attempts,
    attempted_at: timeOrNull(delivery.attempted_at),
    response_status: delivery.response_status,
    error: delivery.error,
    next_attempt_at: timeOrNull(delivery.next_attempt_at),
  };
}
