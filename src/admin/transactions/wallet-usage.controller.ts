import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { readUsagePage, WalletUsagePage } from '../../api/usage.dto';
import { WalletUsageFields } from '../../api/usage.input';
import { Access } from '../../auth/access';
import { QueryInput } from '../../http/input/decorators';
import { MayFail } from '../../http/openapi/decorators';
import { WalletUsage } from '../../ledger/queries/wallet-usage.service';
import { UserInPath } from '../wallets/wallets.input';

@ApiTags('Staff: wallets')
@Controller('admin/api/wallets/:user_id/usage')
export class StaffWalletUsageController {
  constructor(private readonly usage: WalletUsage) {}

  /** Sum a wallet's charges by day, feature, product or member, net of refunds */
  @Get()
  @Access.staff('viewer')
  @MayFail('invalid_cursor')
  getWalletUsageAsStaff(
    @UserInPath() userId: string,
    @QueryInput(WalletUsageFields) input: WalletUsageFields,
  ): Promise<WalletUsagePage> {
    return readUsagePage(this.usage, userId, input);
  }
}
