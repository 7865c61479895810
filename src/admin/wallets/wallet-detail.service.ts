import { Injectable } from '@nestjs/common';
import { toCredits } from '../../common/amounts';
import { formatTime } from '../../common/times';
import { Database } from '../../database/database';
import { formatId } from '../../ledger/ids';
import { LedgerReader } from '../../ledger/queries/ledger-reader.service';
import { Payments } from '../../payments/settlement/payments.service';
import { toBalance } from '../../wallet/reads/reads.dto';
import type { LiveGrant, OpenHold, WalletDetail } from './wallets.dto';

const READ_HOLDS = `
  SELECT sequence, feature, product, held_micros, expires_at FROM holds
  WHERE user_id = $1 AND status = 'open' ORDER BY expires_at, sequence LIMIT 100`;

const READ_GRANTS = `
  SELECT sequence, amount_micros, remaining_micros, reason, expires_at
  FROM (SELECT * FROM grants WHERE user_id = $1 ORDER BY expires_at, sequence LIMIT 100) live,
    LATERAL (SELECT amount_micros, reason FROM entries
             WHERE user_id = $1 AND sequence = live.sequence LIMIT 1) entry
  ORDER BY expires_at, sequence`;

interface HoldRow {
  sequence: string;
  feature: string;
  product: string | null;
  held_micros: string;
  expires_at: Date;
}

interface GrantRow {
  sequence: string;
  amount_micros: string;
  remaining_micros: string;
  reason: string | null;
  expires_at: Date;
}

@Injectable()
export class WalletDetails {
  constructor(
    private readonly database: Database,
    private readonly reader: LedgerReader,
    private readonly payments: Payments,
  ) {}

  async read(userId: string): Promise<WalletDetail> {
    const wallet = await this.reader.wallet(userId);
    const [holds, grants, payments] = await Promise.all([
      wallet ? this.openHolds(userId, wallet.reference) : [],
      wallet?.grants.length ? this.liveGrants(userId, wallet.reference) : [],
      // A payment can be pending before its wallet exists.
      this.payments.ofWallet(userId, 100),
    ]);
    return {
      user_id: userId,
      exists: wallet !== undefined,
      ...toBalance(wallet),
      suspended: wallet?.suspended ?? false,
      created_at: wallet ? formatTime(wallet.createdAtMs) : null,
      holds,
      grants,
      payments,
    };
  }

  private async openHolds(userId: string, reference: string): Promise<OpenHold[]> {
    return (await this.database.query<HoldRow>(READ_HOLDS, [userId])).map((row) => ({
      id: formatId('hold', reference, row.sequence),
      feature: row.feature,
      product: row.product,
      held: toCredits(BigInt(row.held_micros)),
      expires_at: row.expires_at.toISOString(),
    }));
  }

  private async liveGrants(userId: string, reference: string): Promise<LiveGrant[]> {
    return (await this.database.query<GrantRow>(READ_GRANTS, [userId])).map((row) => ({
      transaction_id: formatId('txn', reference, row.sequence),
      granted: toCredits(BigInt(row.amount_micros)),
      remaining: toCredits(BigInt(row.remaining_micros)),
      reason: row.reason,
      expires_at: row.expires_at.toISOString(),
    }));
  }
}
