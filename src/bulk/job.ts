import type { Command } from '../ledger/commands';
import type { Outcome } from '../ledger/outcomes';

export const JOB_STATUSES = [
  'previewing',
  'ready',
  'too_large',
  'running',
  'finished',
  'stopped',
] as const;
export type JobStatus = (typeof JOB_STATUSES)[number];

export const ITEM_STATUSES = ['pending', 'paid', 'skipped'] as const;
export type ItemStatus = (typeof ITEM_STATUSES)[number];

export const MAX_CHARGES = 1_000_000;
export const MAX_USERS = 50_000;

export interface RefundTerms {
  readonly kind: 'refund';
  readonly reason: string;
  readonly feature: string;
  readonly fromMs: number;
  readonly toMs: number;
}

export interface GrantTerms {
  readonly kind: 'grant';
  readonly reason: string;
  /** A user gets one grant under a name, whichever job brings it. */
  readonly name: string;
  readonly amountMicros: number;
  readonly expiresAtMs?: number;
  readonly createsWallets: boolean;
}

export type JobTerms = RefundTerms | GrantTerms;

export interface JobRow {
  id: string;
  request_digest: string;
  terms: JobTerms;
  status: JobStatus;
  actor: string;
  actor_name: string | null;
  request_id: string | null;
  next_user_id: string | null;
  next_sequence: string | null;
  checked: number;
  items: number;
  wallets: number;
  planned: number;
  planned_micros: string;
  paid: number;
  paid_micros: string;
  skipped: number;
  created_at: Date;
  started_at: Date | null;
  ended_at: Date | null;
}

export interface ItemRow {
  position: number;
  user_id: string;
  charge_id: string | null;
  amount_micros: string;
  status: ItemStatus;
  transaction_id: string | null;
  skip_reason: string | null;
}

/** The ledger's ordinary command, so that its own rules keep anybody from being paid twice. */
export function commandFor(job: JobRow, item: ItemRow): Command {
  const { terms, actor, request_id: requestId } = job;
  const common = { userId: item.user_id, origin: { actor, requestId }, reason: terms.reason };
  if (terms.kind === 'refund') {
    // With no amount it takes what is left, and so nothing after another job's refund.
    const charge = { transactionId: item.charge_id ?? '' };
    return { kind: 'refund', ...common, charge, idempotencyKey: `${job.id}:${item.position}` };
  }
  const { name, amountMicros, expiresAtMs } = terms;
  const credits = { amountMicros: BigInt(amountMicros), expiresAtMs };
  return { kind: 'grant', ...common, ...credits, idempotencyKey: `bulk:${name}` };
}

const PLAINER_REASONS: Record<string, string> = {
  already_refunded: 'already_paid',
  idempotency_mismatch: 'already_paid',
  being_erased: 'erased',
};

/** Why the outcome pays nothing. A refund's key is its job's alone, so its replay is the job's own. */
export function skipReasonOf({ terms }: JobRow, outcome: Outcome): string | undefined {
  if (!outcome.accepted) return PLAINER_REASONS[outcome.refusal.reason] ?? outcome.refusal.reason;
  return outcome.replayed && terms.kind === 'grant' ? 'already_paid' : undefined;
}

export const skipping = (item: ItemRow, reason: string): ItemRow => ({
  ...item,
  status: 'skipped',
  skip_reason: reason,
});

export function tally(items: readonly ItemRow[], status: ItemStatus) {
  const counted = items.filter((item) => item.status === status);
  const micros = counted.reduce((sum, item) => sum + BigInt(item.amount_micros), 0n);
  return { count: counted.length, micros, userIds: new Set(counted.map((item) => item.user_id)) };
}
