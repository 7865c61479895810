import { Controller, Get, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { walletToRead, WalletToReadInput } from '../../api/wallet-to-read.input';
import { Access } from '../../auth/access';
import type { CallerRequest } from '../../auth/caller';
import { QueryInput } from '../../http/input/decorators';
import { ClientCall, MayFail } from '../../http/openapi/decorators';
import { FailsClosed } from '../../http/route-policy';
import { invalidCursor } from '../../http/paging';
import { LedgerReader } from '../../ledger/queries/ledger-reader.service';
import { Balance, toBalance, toTransaction, TransactionPage } from '../../api/reads.dto';
import { HistoryInput } from './reads.input';

@ApiTags('Reading')
@Controller('io/wallet')
export class ReadsController {
  constructor(private readonly reader: LedgerReader) {}

  /**
   * Read a balance
   *
   * @remarks For display. To gate work, deduct: a balance can change as soon as it is read.
   */
  @Get('balance')
  @Access.reader()
  @FailsClosed({ credits: 0 })
  @ClientCall('getBalance')
  async getBalance(
    @Req() { caller }: CallerRequest,
    @QueryInput(WalletToReadInput) { user_id }: WalletToReadInput,
  ): Promise<Balance> {
    return toBalance(await this.reader.wallet(walletToRead(caller, user_id)));
  }

  /** List a wallet's transactions, newest first */
  @Get('transactions')
  @Access.reader()
  @FailsClosed({ items: [], nextCursor: null })
  @MayFail('invalid_cursor')
  @ClientCall('listTransactions')
  async listTransactions(
    @Req() { caller }: CallerRequest,
    @QueryInput(HistoryInput) { user_id, limit, cursor, type }: HistoryInput,
  ): Promise<TransactionPage> {
    const page = await this.reader.history(walletToRead(caller, user_id), {
      limit,
      cursor,
      types: type,
    });
    if (page === 'invalid_cursor') throw invalidCursor();
    return { items: page.entries.map(toTransaction), nextCursor: page.nextCursor };
  }
}
