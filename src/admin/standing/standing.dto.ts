import { ApiProperty } from '@nestjs/swagger';
import { CapBody } from '../../api/limits/limits.dto';
import type { StoredRefusal } from '../../ledger/refusals/refusal-log.service';

const OBSTACLES = ['suspended', 'debt', 'no_credits', 'cap_reached'] as const;
export type Obstacle = (typeof OBSTACLES)[number];

export class RefusedCharge {
  id!: string;

  /** @example 'usr_123' */
  user_id!: string;

  request_id!: string;

  /** @example 'insufficient_balance' */
  reason!: string;

  message!: string;

  /** Null for the extension or the capture of a hold. */
  feature!: string | null;

  product!: string | null;

  member!: string | null;

  /** What the wallet had then. */
  balance!: number;

  /** What the charge would have cost, if that was why. */
  required!: number | null;

  /** The name of the cap that it would have passed. */
  cap!: string | null;

  /** When it was recorded: about a second after the request. */
  @ApiProperty({ format: 'date-time' })
  created_at!: string;
}

export class SuspensionDetail {
  reason!: string | null;

  actor!: string;

  actor_name!: string | null;

  @ApiProperty({ format: 'date-time' })
  created_at!: string;
}

export class WalletStanding {
  /** All that would refuse a charge now, however little it costs. A cap refuses what it covers. */
  @ApiProperty({ enum: OBSTACLES, isArray: true })
  obstacles!: string[];

  /** A charge above this is refused. */
  balance!: number;

  held!: number;

  /** Who suspended the wallet, and why. Null unless staff have it suspended. */
  @ApiProperty({ type: SuspensionDetail, nullable: true })
  suspension!: SuspensionDetail | null;

  /** The caps that are used up, or have less left than the balance. */
  caps!: CapBody[];

  /** The newest 20 of the last 7 days. */
  refusals!: RefusedCharge[];
}

export function toRefusedCharge({ details, created_at, ...ids }: StoredRefusal): RefusedCharge {
  return { ...ids, ...details, created_at: created_at.toISOString() };
}
