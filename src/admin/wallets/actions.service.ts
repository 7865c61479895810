import { Injectable } from '@nestjs/common';
import { originOf } from '../../api/commands';
import { expectAccepted } from '../../api/outcomes';
import { balanceChange } from '../../audit/balance-change';
import { recordAudit } from '../../audit/record-audit';
import type { StaffRequest } from '../../auth/caller';
import { largest } from '../../common/amounts';
import type { Adjust, Grant, Refund } from '../../ledger/commands';
import { LedgerService } from '../../ledger/ledger.service';
import type { Accepted, Outcome } from '../../ledger/outcomes';
import type { Effect } from './actions.dto';
import { SupportLimit } from './support-limit.service';

/** What staff do to a wallet. Each action commits with its audit record, or not at all. */
@Injectable()
export class WalletActions {
  constructor(
    private readonly ledger: LedgerService,
    private readonly limit: SupportLimit,
  ) {}

  async move(request: StaffRequest, command: Adjust | Refund | Grant): Promise<Accepted> {
    const { userId, kind, reason } = command;
    const outcome = await this.ledger.transaction(async (ledger) => {
      const moved = expectAccepted(await ledger.apply(command));
      if (moved.replayed) return moved;
      const addedMicros = largest(moved.amountMicros, 0n);
      await this.limit.permitAdding(ledger.session, request.caller, userId, addedMicros);
      await recordAudit(ledger.session, request, {
        action: `wallet.${kind}`,
        userId,
        subject: moved.transactionId,
        reason,
        ...balanceChange(moved),
        addedMicros,
      });
      return moved;
    });
    return expectAccepted(outcome, request.res);
  }

  /** Runs the ledger's own rule and keeps nothing, so a preview cannot differ from the act. */
  async preview(command: Refund): Promise<Effect> {
    const [outcome] = (await this.ledger.preview([command])) as [Outcome];
    if (outcome.accepted || outcome.refusal.reason !== 'already_refunded')
      return expectAccepted(outcome);
    const { found } = outcome;
    return { found, amountMicros: 0n, balanceAfterMicros: found.balanceMicros };
  }

  voidGrant(request: StaffRequest, userId: string, transactionId: string, reason: string) {
    return this.ledger.transaction(async (ledger) => {
      const origin = originOf(request);
      const voided = expectAccepted(
        await ledger.apply({ kind: 'voidGrant', userId, origin, transactionId, reason }),
      );
      if (!voided.answer.isNew) return voided;
      const deed = { userId, subject: transactionId, reason, ...balanceChange(voided) };
      await recordAudit(ledger.session, request, { action: 'wallet.void', ...deed });
      return voided;
    });
  }

  /** The credits are the user's own, so they do not count towards the support limit. */
  async releaseHold(request: StaffRequest, userId: string, holdId: string, reason: string) {
    this.limit.refuseOwnWallet(request.caller, userId, 'release a hold of');
    const outcome = await this.ledger.transaction(async (ledger) => {
      const origin = originOf(request);
      const released = expectAccepted(
        await ledger.apply({ kind: 'release', userId, origin, holdId, reason }),
      );
      if (released.replayed) return released;
      const deed = { userId, subject: holdId, reason, ...balanceChange(released) };
      await recordAudit(ledger.session, request, { action: 'wallet.release', ...deed });
      return released;
    });
    return expectAccepted(outcome, request.res);
  }

  setSuspension(request: StaffRequest, userId: string, suspended: boolean, reason: string) {
    return this.ledger.transaction(async (ledger) => {
      const origin = originOf(request);
      const { found } = expectAccepted(
        await ledger.apply({ kind: 'setSuspension', userId, origin, suspended }),
      );
      // A repeat changes nothing, so it has nothing to record.
      if (found.suspended === suspended) return;
      if (!suspended) this.limit.refuseOwnWallet(request.caller, userId, 'resume');
      await recordAudit(ledger.session, request, {
        action: suspended ? 'wallet.suspend' : 'wallet.resume',
        userId,
        reason,
        before: { suspended: found.suspended },
        after: { suspended },
      });
    });
  }
}
