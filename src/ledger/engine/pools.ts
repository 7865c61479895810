import { largest, smallest } from '../../common/amounts';
import type { Posting } from '../rules/rule';
import type { Share, Wallet } from '../wallet';

/** What a wallet had, held credits included, when 1.0.0 last wrote it. */
export interface Opening {
  readonly amountMicros: bigint;
  readonly paidMicros: bigint;
  /** Absent for a wallet without entries. */
  readonly lastEntryAtMs?: number;
}

const NOTHING = { paid: 0n, promotional: 0n };

/**
 * Tells paid credits from promotional ones, for reports: no decision depends on it. The two pools
 * hold the credits that never expire, held ones included, so a hold and its release move neither.
 */
export class Pools {
  /** Below 0 for debt. */
  paidMicros = 0n;
  promotionalMicros = 0n;
  /** Promotional credits that have filled debt, and so count as spent in place of paid ones. */
  coveredMicros = 0n;
  /** Only an opening balance can be paid and expire, so a wallet has at most one such grant. */
  paidGrantSequence?: number;
  /** False for a wallet that only 1.0.0 has written, until its past is asked for. */
  isOpened = true;
  unsavedOpening?: Opening;

  /** Lasting credits count as paid up to what the wallet's payments are worth. */
  open(lastingMicros: bigint, worthMicros: bigint, opening: Omit<Opening, 'paidMicros'>): void {
    this.paidMicros = smallest(lastingMicros, largest(worthMicros, 0n));
    this.promotionalMicros = lastingMicros - this.paidMicros;
    this.unsavedOpening = { ...opening, paidMicros: this.paidMicros };
  }

  /** Books a posting that the wallet has not yet taken in, and gives its paid part. */
  book(posting: Posting, wallet: Wallet): bigint {
    const { type, amountMicros, shares } = posting;
    if (type === 'hold' || type === 'hold_release') return 0n;
    if (posting.isPaid && shares?.[0]) this.paidGrantSequence = shares[0].grantSequence;
    const expiring = this.divide(shares);
    if (amountMicros < 0n && type !== 'topup_reversal') {
      const lastingMicros = -amountMicros - expiring.paid - expiring.promotional;
      const promotional = smallest(lastingMicros, largest(this.promotionalMicros, 0n));
      this.promotionalMicros -= promotional;
      this.paidMicros -= lastingMicros - promotional;
      return promotional - lastingMicros - expiring.paid;
    }

    let paidMicros = posting.isPaid || type.startsWith('topup') ? amountMicros : 0n;
    if (type === 'refund') paidMicros = expiring.paid + this.lastingPaidOfRefund(posting, wallet);
    this.paidMicros += paidMicros - expiring.paid;
    this.promotionalMicros += amountMicros - paidMicros - expiring.promotional;
    return paidMicros;
  }

  /** Expiring credits that fill debt expire no more. */
  fillDebt(shares: readonly Share[]): void {
    const { paid, promotional } = this.divide(shares);
    this.paidMicros += paid;
    this.promotionalMicros += promotional;
  }

  /**
   * After a write: promotional credits cover any debt, and get their place back from paid credits
   * that return. Gives how much more is covered, which is below 0 in the second case.
   */
  cover(returnedPaidMicros: bigint): bigint {
    const { paidMicros, promotionalMicros, coveredMicros } = this;
    if (paidMicros >= 0n && promotionalMicros >= 0n && returnedPaidMicros === 0n) return 0n;
    const wantedMicros =
      paidMicros < 0n
        ? -paidMicros
        : -smallest(coveredMicros, smallest(paidMicros, returnedPaidMicros));
    // The promotional pool is below 0 if credits that had filled debt went back to their grants.
    const micros = smallest(wantedMicros, promotionalMicros);
    this.paidMicros += micros;
    this.promotionalMicros -= micros;
    this.coveredMicros = largest(coveredMicros + micros, 0n);
    return micros;
  }

  /** Lasting paid credits were the last that the charge took, so they are the first to return. */
  private lastingPaidOfRefund({ amountMicros, relatedSequence = 0 }: Posting, wallet: Wallet) {
    const charge = wallet.entry(relatedSequence);
    const takenMicros = -(charge?.paidMicros ?? 0n) - this.divide(charge?.shares).paid;
    const leftMicros = takenMicros - wallet.refundedMicros(relatedSequence);
    return smallest(amountMicros, largest(leftMicros, 0n));
  }

  private divide(shares: readonly Share[] | undefined): typeof NOTHING {
    if (!shares?.length) return NOTHING;
    const parts = { ...NOTHING };
    for (const { grantSequence, micros } of shares) {
      parts[grantSequence === this.paidGrantSequence ? 'paid' : 'promotional'] += micros;
    }
    return parts;
  }
}
