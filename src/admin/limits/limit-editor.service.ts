import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { toAllowanceBody, toCapBody } from '../../api/limits/limits.dto';
import { expectAccepted } from '../../api/outcomes';
import { recordAudit } from '../../audit/record-audit';
import type { StaffRequest } from '../../auth/caller';
import type { Command, CommandOf } from '../../ledger/commands';
import { LedgerService, type LedgerTransaction } from '../../ledger/ledger.service';
import { WalletTerms } from '../../ledger/queries/wallet-terms.service';
import { type Cap, countsTheSame } from '../../ledger/terms';
import { SupportLimit } from '../wallets/support-limit.service';

const isNoLooser = (before: Cap, after: Cap | undefined) =>
  after !== undefined && countsTheSame(before, after) && after.limitMicros <= before.limitMicros;

/** Locks the wallet, so that what is read next is what the command finds. */
const lock = (ledger: LedgerTransaction, { userId, origin }: Command) =>
  ledger.apply({ kind: 'catchUp', userId, origin });

/** What staff do to caps and allowances. Each change commits with its audit record. */
@Injectable()
export class LimitEditor {
  constructor(
    private readonly ledger: LedgerService,
    private readonly terms: WalletTerms,
    private readonly limit: SupportLimit,
  ) {}

  /** Gives the cap as it is afterwards. */
  changeCap(request: StaffRequest, command: CommandOf<'setCap' | 'deleteCap'>, reason?: string) {
    const { userId } = command;
    const name = command.kind === 'setCap' ? command.cap.name : command.name;
    return this.ledger.transaction(async (ledger) => {
      await lock(ledger, command);
      const before = await this.terms.capIn(ledger.session, userId, name);
      expectAccepted(await ledger.apply(command));
      const after = await this.terms.capIn(ledger.session, userId, name);
      if (isDeepStrictEqual(before, after)) return after;

      if (before && !isNoLooser(before, after)) {
        this.limit.refuseOwnWallet(request.caller, userId, 'loosen a cap on');
      }
      await recordAudit(ledger.session, request, {
        action: after ? 'cap.set' : 'cap.delete',
        userId,
        subject: name,
        reason,
        before: before && toCapBody(before),
        after: after && toCapBody(after),
      });
      return after;
    });
  }

  /** Gives the allowance as it is afterwards. */
  changeAllowance(
    request: StaffRequest,
    command: CommandOf<'setAllowance' | 'deleteAllowance'>,
    reason?: string,
  ) {
    const { userId } = command;
    const name = command.kind === 'setAllowance' ? command.terms.name : command.name;
    return this.ledger.transaction(async (ledger) => {
      await lock(ledger, command);
      const found = await this.terms.allowanceIn(ledger.session, userId, name);
      const { answer, amountMicros } = expectAccepted(await ledger.apply(command));
      const [before, after] = [found, answer].map((state) => state && toAllowanceBody(state));
      if (isDeepStrictEqual(before, after)) return after;

      await recordAudit(ledger.session, request, {
        action: after ? 'allowance.set' : 'allowance.delete',
        userId,
        subject: name,
        reason,
        before,
        after,
        addedMicros: amountMicros,
      });
      return after;
    });
  }
}
