import { Injectable } from '@nestjs/common';
import { toCapBody } from '../../api/limits/limits.dto';
import { toBalance } from '../../api/reads.dto';
import { AuditLog } from '../../audit/audit-log.service';
import { LedgerReader } from '../../ledger/queries/ledger-reader.service';
import { WalletTerms } from '../../ledger/queries/wallet-terms.service';
import { RefusalLog } from '../../ledger/refusals/refusal-log.service';
import {
  type Obstacle,
  type SuspensionDetail,
  toRefusedCharge,
  type WalletStanding,
} from './standing.dto';

const LISTED_REFUSALS = 20;

@Injectable()
export class Standings {
  constructor(
    private readonly reader: LedgerReader,
    private readonly terms: WalletTerms,
    private readonly audit: AuditLog,
    private readonly refusals: RefusalLog,
  ) {}

  async read(userId: string, member?: string): Promise<WalletStanding> {
    const wallet = await this.reader.wallet(userId);
    const { balance, held } = toBalance(wallet);
    const [allCaps, suspension, refusals] = await Promise.all([
      this.terms.caps(userId, member),
      wallet?.suspended ? this.findSuspension(userId) : null,
      this.refusals.find('user_id', userId, LISTED_REFUSALS),
    ]);
    const caps = allCaps
      .map(toCapBody)
      .filter(({ remaining }) => !remaining || remaining < balance);
    const applies: Record<Obstacle, boolean> = {
      suspended: wallet?.suspended ?? false,
      debt: balance < 0,
      no_credits: balance === 0,
      cap_reached: caps.some(({ remaining }) => remaining === 0),
    };
    return {
      obstacles: Object.keys(applies).filter((name) => applies[name as Obstacle]),
      balance,
      held,
      suspension,
      caps,
      refusals: refusals.map(toRefusedCharge),
    };
  }

  private async findSuspension(userId: string): Promise<SuspensionDetail | null> {
    const action = ['wallet.suspend', 'wallet.resume'];
    const [last] = await this.audit.newest({ userId, action }, 1);
    if (last?.action !== 'wallet.suspend') return null;
    const { reason, actor, actorName, createdAt } = last;
    return { reason, actor, actor_name: actorName, created_at: createdAt.toISOString() };
  }
}
