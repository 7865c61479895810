import { Controller, Get, Put, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Alerts, toAlerts } from '../../api/alerts.dto';
import { originOf } from '../../api/commands';
import { expectAccepted } from '../../api/outcomes';
import { recordAudit } from '../../audit/record-audit';
import { Access } from '../../auth/access';
import type { StaffRequest } from '../../auth/caller';
import { Settings } from '../../config/settings';
import { BodyInput } from '../../http/input/decorators';
import { LedgerService } from '../../ledger/ledger.service';
import { WalletTerms } from '../../ledger/queries/wallet-terms.service';
import { UserInPath } from '../wallets/wallets.input';
import { StaffAlertsInput } from './endpoints.input';

@ApiTags('Staff: wallets')
@Controller('admin/api/wallets/:user_id/alerts')
export class StaffAlertsController {
  constructor(
    private readonly ledger: LedgerService,
    private readonly terms: WalletTerms,
    private readonly settings: Settings,
  ) {}

  /** Read a wallet's low-balance threshold */
  @Get()
  @Access.staff('viewer')
  async getAlertsAsStaff(@UserInPath() userId: string): Promise<Alerts> {
    return toAlerts(await this.terms.lowBalanceMicros(userId), this.settings);
  }

  /** Set a wallet's low-balance threshold */
  @Put()
  @Access.staff('admin')
  async setAlertsAsStaff(
    @Req() request: StaffRequest,
    @UserInPath() userId: string,
    @BodyInput(StaffAlertsInput) { low_balance, reason }: StaffAlertsInput,
  ): Promise<Alerts> {
    const lowBalanceMicros = low_balance ?? undefined;
    const alerts = toAlerts(lowBalanceMicros, this.settings);
    await this.ledger.transaction(async (ledger) => {
      const origin = originOf(request);
      expectAccepted(await ledger.apply({ kind: 'setAlerts', userId, origin, lowBalanceMicros }));
      const after = { low_balance: alerts.low_balance ?? 'default' };
      await recordAudit(ledger.session, request, {
        action: 'wallet.alerts',
        userId,
        reason,
        after,
      });
    });
    return alerts;
  }
}
