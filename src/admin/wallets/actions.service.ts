import { Injectable } from '@nestjs/common';
import { originOf } from '../../api/commands';
import { expectAccepted } from '../../api/outcomes';
import { recordAudit } from '../../audit/record-audit';
import type { StaffRequest } from '../../auth/caller';
import { largest, toCredits } from '../../common/amounts';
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
        before: { balance: toCredits(moved.found.balanceMicros) },
        after: {
          balance: toCredits(moved.balanceAfterMicros),
          credits: toCredits(moved.amountMicros),
        },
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
