import { Controller, Get, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { readUsagePage, WalletUsagePage } from '../../api/usage.dto';
import { walletToRead } from '../../api/wallet-to-read.input';
import { Access } from '../../auth/access';
import type { CallerRequest } from '../../auth/caller';
import { QueryInput } from '../../http/input/decorators';
import { ClientCall, MayFail } from '../../http/openapi/decorators';
import { FailsClosed } from '../../http/route-policy';
import { WalletUsage } from '../../ledger/queries/wallet-usage.service';
import { WalletUsageInput } from './usage.input';

@ApiTags('Reading')
@Controller('io/wallet/usage')
export class UsageController {
  constructor(private readonly usage: WalletUsage) {}

  /**
   * Sum a wallet's charges by day, feature, product or member
   *
   * @remarks A refund counts on its charge's day. Open holds do not count.
   */
  @Get()
  @Access.reader()
  @FailsClosed({ items: [], nextCursor: null })
  @MayFail('invalid_cursor')
  @ClientCall('getUsage')
  getWalletUsage(
    @Req() { caller }: CallerRequest,
    @QueryInput(WalletUsageInput) input: WalletUsageInput,
  ): Promise<WalletUsagePage> {
    return readUsagePage(this.usage, walletToRead(caller, input.user_id), input);
  }
}
