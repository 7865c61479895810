import { ApiExtraModels, ApiProperty, ApiSchema, getSchemaPath } from '@nestjs/swagger';
import type { EventData, EventType } from '../../ledger/events';

/** What every event tells. */
export class WalletEventData {
  user_id!: string;

  /** What could be spent just after the event. */
  balance!: number;

  /** Counts one wallet's events, from 1 and without gaps. Deliveries may arrive in any order. */
  @ApiProperty({ type: 'integer' })
  sequence!: number;
}

export class BalanceEventData extends WalletEventData {
  /** In open holds. The line is crossed by `balance` + `held`. */
  held!: number;

  /** The low-balance threshold in force, if there is one. */
  threshold!: number | null;
}

export class CapEventData extends WalletEventData {
  name!: string;

  /** Above 0 if the cap refused a larger charge. */
  remaining!: number;

  @ApiProperty({ format: 'date-time' })
  resets_at!: string;

  /** Whose room it is, for a cap on members. */
  member!: string | null;
}

export class TopupEventData extends WalletEventData {
  /** Negative in a reversal. */
  credits!: number;

  transaction_id!: string;

  /** The Checkout Session, or the PaymentIntent of an automatic top-up. */
  stripe_session_id!: string;

  product!: string | null;
}

export class GrantEventData extends WalletEventData {
  /** What is left of the grant. */
  credits!: number;

  @ApiProperty({ format: 'date-time' })
  expires_at!: string;
}

export class HoldEventData extends WalletEventData {
  hold_id!: string;

  feature!: string;

  /** What it held, and has given back. */
  credits!: number;
}

export class AutoTopupEventData extends WalletEventData {
  /** Why automatic top-up is paused, as `GET /auto-topup` gives it. */
  reason!: string;
}

/** Sent only by the test of an endpoint, and never in the feed. */
export const TEST_EVENT = 'endpoint.test';

/** As it is read from the feed, and as it is sent to an endpoint. */
export interface EventBody {
  readonly id: string;
  readonly type: EventType | typeof TEST_EVENT;
  readonly timestamp: string;
  readonly data: EventData;
}

const DATA_OF: Record<EventType, typeof WalletEventData> = {
  'balance.low': BalanceEventData,
  'balance.depleted': BalanceEventData,
  'balance.recovered': BalanceEventData,
  'cap.reached': CapEventData,
  'topup.succeeded': TopupEventData,
  'topup.reversed': TopupEventData,
  'topup.reinstated': TopupEventData,
  'grant.expiring': GrantEventData,
  'grant.expired': GrantEventData,
  'hold.expired': HoldEventData,
  'auto_topup.failed': AutoTopupEventData,
  'wallet.suspended': WalletEventData,
  'wallet.resumed': WalletEventData,
};

function describeEvent(name: string, types: string[], dataClass: typeof WalletEventData) {
  @ApiSchema({ name })
  class Described {
    @ApiProperty({ description: 'The same in the feed and in every delivery.' })
    id!: string;

    @ApiProperty({ enum: types })
    type!: string;

    @ApiProperty({ format: 'date-time', description: 'When it happened.' })
    timestamp!: string;

    @ApiProperty({ type: dataClass })
    data!: object;
  }
  return Described;
}

const FEED_MODELS = [...new Set(Object.values(DATA_OF))].map((dataClass) => {
  const types = Object.keys(DATA_OF).filter((type) => DATA_OF[type as EventType] === dataClass);
  const name = dataClass === WalletEventData ? 'SuspensionEvent' : dataClass.name.slice(0, -4);
  return describeEvent(name, types, dataClass);
});
const MODELS = [...FEED_MODELS, describeEvent('TestEvent', [TEST_EVENT], WalletEventData)];

const oneOf = (models: typeof MODELS) => ({
  oneOf: models.map((model) => ({ $ref: getSchemaPath(model) })),
});

/** The schema of what an endpoint is sent. A route that uses it has `@WithEventSchemas()`. */
export const DELIVERED_EVENT = oneOf(MODELS);
export const WithEventSchemas = () => ApiExtraModels(...MODELS);

@ApiExtraModels(...FEED_MODELS)
export class EventPage {
  /** Oldest first. Later releases may add types: pass over those that you do not know. */
  @ApiProperty({ type: 'array', items: oneOf(FEED_MODELS) })
  items!: object[];

  /** Never null. Keep it, and ask with it again: later, if this page was not full. */
  nextCursor!: string;
}
