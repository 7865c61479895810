import { Injectable } from '@nestjs/common';
import { toBalance } from '../../api/reads.dto';
import { formatTime } from '../../common/times';
import { Holdings } from '../../ledger/queries/holdings.service';
import { LedgerReader } from '../../ledger/queries/ledger-reader.service';
import { WalletDirectory } from '../../ledger/queries/wallet-directory.service';
import { Payments } from '../../payments/settlement/payments.service';
import { toLiveGrant, toOpenHold, type WalletDetail } from './wallets.dto';

const LISTED = 100;

@Injectable()
export class WalletDetails {
  constructor(
    private readonly directory: WalletDirectory,
    private readonly holdings: Holdings,
    private readonly reader: LedgerReader,
    private readonly payments: Payments,
  ) {}

  async read(userId: string): Promise<WalletDetail> {
    const wallet = await this.reader.wallet(userId);
    const [holds, grants, payments] = await Promise.all([
      wallet ? this.holdings.openHolds(userId, LISTED) : [],
      wallet?.grants.length ? this.holdings.liveGrants(userId, LISTED) : [],
      // A payment can be pending before its wallet exists.
      this.payments.ofWallet(userId, LISTED),
    ]);
    return {
      user_id: userId,
      exists: wallet !== undefined,
      similar_user_ids: wallet ? [] : await this.directory.similarTo(userId),
      ...toBalance(wallet),
      suspended: wallet?.suspended ?? false,
      created_at: wallet ? formatTime(wallet.createdAtMs) : null,
      holds: holds.map(toOpenHold),
      grants: grants.map(toLiveGrant),
      payments,
    };
  }
}
