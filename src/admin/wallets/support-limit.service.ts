import { Injectable } from '@nestjs/common';
import { AuditLog } from '../../audit/audit-log.service';
import { hasRole, type PersonCaller } from '../../auth/caller';
import { formatCredits, largest, MICROS_PER_CREDIT } from '../../common/amounts';
import type { Session } from '../../database/session';
import { ApiError } from '../../http/api-error';

/** What one person in support may add in 24 hours, over all wallets. Debits do not offset it. */
const SUPPORT_LIMIT_MICROS = 500n * MICROS_PER_CREDIT;

/** What support may not do, and an admin may. Call it in the act's transaction, before its record. */
@Injectable()
export class SupportLimit {
  constructor(private readonly audit: AuditLog) {}

  async leftMicros(actor: string, session?: Session): Promise<bigint> {
    return largest(SUPPORT_LIMIT_MICROS - (await this.audit.addedLatelyMicros(actor, session)), 0n);
  }

  /** For every act that leaves a wallet better off. `act` ends "Support staff cannot …". */
  refuseOwnWallet(caller: PersonCaller, userId: string, act: string): void {
    if (userId !== caller.userId || hasRole(caller, 'admin')) return;
    const message = `Support staff cannot ${act} their own wallet`;
    throw new ApiError('support_limit_exceeded', { message });
  }

  async permitAdding(session: Session, caller: PersonCaller, userId: string, addedMicros: bigint) {
    if (addedMicros === 0n || hasRole(caller, 'admin')) return;
    this.refuseOwnWallet(caller, userId, 'add credits to');
    // Held until the commit, so that parallel requests on any instance see each other's records.
    await session.takeTurn(`support limit ${caller.actor}`);
    const leftMicros = await this.leftMicros(caller.actor, session);
    if (addedMicros > leftMicros) {
      throw new ApiError('support_limit_exceeded', {
        param: 'credits',
        message: `Support staff may add 500 credits in 24 hours; you have ${formatCredits(leftMicros)} left`,
      });
    }
  }
}
