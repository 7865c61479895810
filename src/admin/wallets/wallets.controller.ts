import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../auth/access';
import { QueryInput } from '../../http/input/decorators';
import { MayFail } from '../../http/openapi/decorators';
import { toPage } from '../../http/paging';
import { WalletDirectory } from '../../ledger/queries/wallet-directory.service';
import { toCompleteness } from '../completeness.dto';
import { decodeCursor, encodeCursor } from '../../http/cursors';
import { explainDamage } from '../explain-damage';
import { WalletDetails } from './wallet-detail.service';
import { toWalletSummary, WalletDetail, WalletPage } from './wallets.dto';
import { UserInPath, WalletListInput } from './wallets.input';

@ApiTags('Staff: wallets')
@Controller('admin/api/wallets')
export class WalletsController {
  constructor(
    private readonly directory: WalletDirectory,
    private readonly details: WalletDetails,
  ) {}

  /** List wallets, in the order of their user ids */
  @Get()
  @Access.staff('viewer')
  @MayFail('invalid_cursor')
  async listWallets(@QueryInput(WalletListInput) input: WalletListInput): Promise<WalletPage> {
    const { limit, cursor, prefix, in_debt: inDebt, suspended } = input;
    const [after] = cursor === undefined ? [] : decodeCursor(cursor, 1);
    const wallets = await this.directory.list({ after, prefix, inDebt, suspended }, limit + 1);
    const { items, nextCursor } = toPage(wallets, limit, ({ userId }) => encodeCursor(userId));
    return {
      items: items.filter(({ isDamaged }) => !isDamaged).map(toWalletSummary),
      nextCursor,
      ...toCompleteness(items.filter(({ isDamaged }) => isDamaged).map(({ userId }) => userId)),
    };
  }

  /**
   * Read a wallet, with its holds, grants and payments
   *
   * @remarks An unknown user has an empty wallet with `exists: false`.
   */
  @Get(':user_id')
  @Access.staff('viewer')
  getWallet(@UserInPath() userId: string): Promise<WalletDetail> {
    return this.details.read(userId).catch(explainDamage);
  }
}
