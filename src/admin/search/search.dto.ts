import { ApiProperty } from '@nestjs/swagger';
import { RefusedCharge } from '../standing/standing.dto';
import { StaffTransaction } from '../transactions/transactions.dto';

const KINDS = ['wallet', 'transaction', 'hold', 'payment', 'stripe_event', 'audit_record'] as const;
export type HitKind = (typeof KINDS)[number];

const MATCHES = [
  'user_id',
  'transaction_id',
  'hold_id',
  'request_id',
  'idempotency_key',
  'stripe_id',
] as const;
export type Match = (typeof MATCHES)[number];

export class SearchHit {
  @ApiProperty({ enum: KINDS })
  kind!: string;

  /** The id of what was found: for a wallet its user id, for a payment its Checkout Session. */
  id!: string;

  /** What the query turned out to be. */
  @ApiProperty({ enum: MATCHES })
  matched!: string;

  /** The wallet that it belongs to, if any. */
  user_id!: string | null;

  /** The status of a hold, a payment or a Stripe event, or an audit record's action. */
  detail!: string | null;

  /** The transaction that was found, or the one that placed the hold. */
  @ApiProperty({ type: StaffTransaction, nullable: true })
  transaction!: StaffTransaction | null;
}

export class SearchResults {
  /** At most 50. */
  items!: SearchHit[];

  /** Always null: a search has one page. */
  nextCursor!: string | null;

  /** Whether more matched, as when many users share one idempotency key. */
  truncated!: boolean;

  /** For a request id: up to 50 of its charges that were refused, within the last 7 days. */
  refusals!: RefusedCharge[];

  /** Where nothing matched: up to 10 user ids that are nearly the query, in any letter case. */
  similar_user_ids!: string[];
}
