import { Controller, Get, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { historyFilterOf } from '../../api/history.input';
import { walletToRead, WalletToReadInput } from '../../api/wallet-to-read.input';
import { Access } from '../../auth/access';
import type { Caller, CallerRequest } from '../../auth/caller';
import { QueryInput } from '../../http/input/decorators';
import { ClientCall, MayFail } from '../../http/openapi/decorators';
import { FailsClosed } from '../../http/route-policy';
import { invalidCursor } from '../../http/paging';
import { type Entry, LedgerReader } from '../../ledger/queries/ledger-reader.service';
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
    @QueryInput(HistoryInput) input: HistoryInput,
  ): Promise<TransactionPage> {
    const page = await this.reader.history(
      walletToRead(caller, input.user_id),
      historyFilterOf(input),
    );
    if (page === 'invalid_cursor') throw invalidCursor();
    const items = page.entries.map((entry) =>
      toTransaction(entry, seesMetadata(caller, entry) ? 'shown' : 'hidden'),
    );
    return { items, nextCursor: page.nextCursor };
  }
}

/** Metadata is a product's own notes: not for other products, nor for the user. */
function seesMetadata(caller: Caller, { product }: Entry): boolean {
  return caller.kind === 'service' && (!caller.reach || caller.reach.product === product);
}
