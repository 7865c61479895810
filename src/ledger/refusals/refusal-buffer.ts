import { toCredits } from '../../common/amounts';
import { ERRORS } from '../../http/error-catalogue';
import type { Command } from '../commands';
import type { Refused } from '../outcomes';

export const MAX_WAITING = 1000;

/** So that one client in a loop does not crowd out everybody else. */
export const MAX_WAITING_PER_WALLET = 10;

const CHARGING = new Set<Command['kind']>(['deduct', 'reserve', 'extend', 'capture']);

/** Stored as it is. Amounts are in credits. */
export interface RefusalDetails {
  readonly reason: string;
  readonly message: string;
  readonly feature: string | null;
  readonly product: string | null;
  readonly member: string | null;
  readonly balance: number;
  readonly required: number | null;
  readonly cap: string | null;
}

export interface NotedRefusal {
  readonly user_id: string;
  readonly request_id: string;
  readonly details: RefusalDetails;
}

/** Refused charges that wait to be written. */
export class RefusalBuffer {
  private waiting: NotedRefusal[] = [];
  private readonly counts = new Map<string, number>();

  constructor(private readonly onDrop: () => void) {}

  add(command: Command, outcome: Refused): void {
    const { kind, userId, origin, isTrial } = command;
    if (isTrial || !CHARGING.has(kind) || !outcome.found.exists || !origin.requestId) return;
    const count = this.counts.get(userId) ?? 0;
    if (count >= MAX_WAITING_PER_WALLET || this.waiting.length >= MAX_WAITING) return this.onDrop();
    this.counts.set(userId, count + 1);
    const details = describe(command, outcome);
    this.waiting.push({ user_id: userId, request_id: origin.requestId, details });
  }

  take(): NotedRefusal[] {
    const taken = this.waiting;
    this.waiting = [];
    this.counts.clear();
    return taken;
  }
}

function describe(command: Command, { refusal, found }: Refused): RefusalDetails {
  const { reason, code, message, requiredMicros, fields } = refusal;
  const work = command.kind === 'deduct' || command.kind === 'reserve' ? command : undefined;
  return {
    reason,
    message: message ?? ERRORS[code].message,
    feature: work?.feature ?? null,
    product: command.origin.product ?? null,
    member: work?.member ?? null,
    balance: toCredits(found.balanceMicros),
    required: requiredMicros === undefined ? null : toCredits(requiredMicros),
    cap: (fields?.cap as { name: string } | undefined)?.name ?? null,
  };
}
