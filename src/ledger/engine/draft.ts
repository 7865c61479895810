import { largest, toCredits } from '../../common/amounts';
import { uniqueId } from '../../common/unique-ids';
import type { News, WalletEvent } from '../events';
import { formatId, parseId } from '../ids';
import type { Origin } from '../origin';
import { expiryOf } from '../rules/credits/expiry';
import { isVoided, voidOf, withoutVoid } from '../rules/credits/void';
import type { Change, Posting } from '../rules/rule';
import { type Allowance, type Cap, type CapTotal, type Terms, totalKey } from '../terms';
import type {
  DebtFill,
  Hold,
  PastEntry,
  Pointer,
  Receipt,
  Share,
  UsedKey,
  Wallet,
} from '../wallet';
import { DaySpending } from './day-spending';
import { GrantBook } from './grant-book';
import { Pools } from './pools';
import { Rows } from './rows';

export interface NewEntry extends PastEntry, Posting {
  readonly balanceAfterMicros: bigint;
  readonly paidMicros: bigint;
  /** What `Pools.cover` gave after the write that this entry ends. */
  coveredMicros: bigint;
  readonly origin: Origin;
  readonly idempotencyKey?: string;
}

export interface KnownKey extends UsedKey {
  hasRow: boolean;
}

/** Who writes, and when it counts as written. */
export interface Occasion {
  readonly origin: Origin;
  readonly timeMs: number;
  readonly idempotencyKey?: string;
}

const PLAIN: Terms = {};

/** A locked wallet in memory: what was loaded, with the changes so far, and what must be saved. */
export class Draft implements Wallet {
  balanceMicros = 0n;
  heldMicros = 0n;
  lastSequence = 0;
  suspended = false;
  /** Nothing falls due before this. */
  nextDueMs = Infinity;
  terms = PLAIN;
  savedTerms = PLAIN;

  readonly grants: GrantBook;
  readonly pools = new Pools();
  readonly spending = new DaySpending();
  readonly keys = new Rows<string, KnownKey>();
  readonly holds = new Rows<number, Hold>();
  readonly pastEntries = new Rows<number, PastEntry>();
  readonly refunded = new Rows<number, bigint>();
  readonly debtFills = new Rows<number, DebtFill>();
  readonly caps = new Rows<string, Cap>();
  /** By `totalKey`. */
  readonly capTotals = new Rows<string, CapTotal>();
  readonly recounts = new Rows<string, readonly number[]>();
  readonly allowanceRows = new Rows<string, Allowance>();
  readonly notices = new Rows<number, { grantSequence: number; expiresAtMs: number }>();
  readonly events = new Rows<number, WalletEvent>();
  /** What else has been asked of the store, so that nothing is asked twice. */
  readonly questions = new Rows<string, never>();

  /** Every cap is loaded, with its total for no particular member. */
  hasAllCaps = false;
  /** When the due holds were loaded, more were due than were taken. */
  hasUnloadedHolds = false;
  /** It needs more than this round takes on, so its remaining commands wait for another. */
  isBehind = false;
  isChanged = false;
  /** The periods of allowances that began as the wallet caught up. */
  renewalCount = 0;
  private readonly newEntries: NewEntry[] = [];
  private savedEntryCount = 0;

  constructor(
    readonly userId: string,
    readonly reference: string,
    /** For the ids of new entries. */
    readonly tag: number,
    public isStored = false,
    expiringMicros = 0n,
  ) {
    this.grants = new GrantBook(expiringMicros);
  }

  get exists(): boolean {
    return this.isStored || this.isChanged;
  }

  get expiringMicros(): bigint {
    return this.grants.totalMicros;
  }

  get nextSequence(): number {
    return this.lastSequence + 1;
  }

  soonestToExpire(micros: bigint): readonly Share[] {
    return this.grants.soonest(micros);
  }

  grant(sequence: number): Share | undefined {
    return this.grants.leftOf(sequence);
  }

  hasNotice(grantSequence: number): boolean {
    return this.notices.get(grantSequence) !== undefined;
  }

  cap(name: string): Cap | undefined {
    return this.caps.get(name);
  }

  knownCaps(): Cap[] {
    return this.caps.values();
  }

  capTotal(name: string, member: string): CapTotal {
    return this.capTotals.get(totalKey(name, member)) ?? { name, member, periods: [] };
  }

  allowances(): Allowance[] {
    return this.allowanceRows.values();
  }

  hold(pointer: Pointer): Hold | undefined {
    return this.find('hold', pointer, (sequence) => this.holds.get(sequence));
  }

  entry(pointer: Pointer): PastEntry | undefined {
    return this.find('txn', pointer, (sequence) => this.entryAt(sequence));
  }

  refundedMicros(chargeSequence: number): bigint {
    return this.refunded.get(chargeSequence) ?? 0n;
  }

  key(keyDigest: string): UsedKey | undefined {
    return this.keys.get(keyDigest);
  }

  correctionsOf(stripeSessionId: string): PastEntry[] {
    return [...this.pastEntries.values(), ...this.newEntries]
      .filter((entry) => entry.stripeSessionId === stripeSessionId && entry.type !== 'topup')
      .sort((left, right) => left.sequence - right.sequence);
  }

  debtFillsSince(sequence: number): DebtFill[] {
    const fills = this.debtFills.values().filter((fill) => fill.sequence >= sequence);
    return fills.sort((left, right) => right.sequence - left.sequence);
  }

  idOf(prefix: 'txn' | 'hold', sequence: number): string {
    const entry = sequence > this.lastSequence ? this : this.entryAt(sequence);
    return entry ? formatId(prefix, this.reference, sequence, entry.tag) : '';
  }

  /** The sequence that a pointer would have in this wallet. */
  sequenceOf(prefix: 'txn' | 'hold', pointer: Pointer): number | undefined {
    if (typeof pointer !== 'string') return pointer;
    const place = parseId(prefix, pointer);
    return place?.reference === this.reference ? place.sequence : undefined;
  }

  entryAt(sequence: number): PastEntry | undefined {
    const firstNew = this.nextSequence - this.newEntries.length;
    return sequence < firstNew
      ? this.pastEntries.get(sequence)
      : this.newEntries[sequence - firstNew];
  }

  get unsavedEntries(): readonly NewEntry[] {
    return this.savedEntryCount > 0 ? this.newEntries.slice(this.savedEntryCount) : this.newEntries;
  }

  /** From here on, only further changes need saving. */
  markSaved(): void {
    this.isStored = true;
    this.isChanged = false;
    this.renewalCount = 0;
    this.savedTerms = this.terms;
    this.savedEntryCount = this.newEntries.length;
  }

  /** Takes in a rule's decision. */
  apply(change: Change, occasion: Occasion): Receipt {
    const { postings, hold, memo } = change;
    for (const posting of postings) this.append(posting, occasion);
    const sequence = this.lastSequence;
    if (this.expiringMicros > 0n && postings.length > 0) this.settleGrants(postings, occasion);
    if (postings.length > 0) this.coverDebt(sequence);
    const amountMicros = postings.at(-1)?.amountMicros ?? 0n;
    const receipt = { sequence, amountMicros, balanceAfterMicros: this.balanceMicros, memo };

    if (hold)
      this.put(this.holds, hold.sequence, change.settles ? { ...hold, settlement: receipt } : hold);
    if (hold?.status === 'open') this.fallsDueAt(hold.expiresAtMs);
    this.applyRows(change);
    if (change.news) for (const news of change.news) this.announce(news, occasion.timeMs);
    return receipt;
  }

  rememberKey(keyDigest: string, requestDigest: string, receipt: Receipt): void {
    const { sequence, amountMicros, balanceAfterMicros, memo } = receipt;
    const hasRow = this.keys.get(keyDigest)?.hasRow ?? false;
    const key = { sequence, amountMicros, balanceAfterMicros, memo, requestDigest, hasRow };
    this.keys.put(keyDigest, key);
    this.isChanged = true;
  }

  private applyRows({ suspended, terms, debtFills, cap, capTotals, allowance, notice }: Change) {
    if (suspended !== undefined) this.suspended = suspended;
    if (terms) this.terms = { ...this.terms, ...terms };
    this.isChanged ||= suspended !== undefined || terms !== undefined;
    debtFills?.forEach((fill) =>
      this.put(this.debtFills, fill.sequence, fill.shares.length > 0 ? fill : undefined),
    );
    capTotals?.forEach((total) =>
      this.put(this.capTotals, totalKey(total.name, total.member), total),
    );
    if (cap) this.put(this.caps, cap.name, cap.cap);
    if (cap?.recountMs) {
      this.recounts.put(cap.name, cap.recountMs);
      // The totals are counted as they are saved, and the next command must see them.
      this.isBehind = true;
    }
    if (allowance) this.put(this.allowanceRows, allowance.name, allowance.allowance);
    if (allowance?.allowance) this.fallsDueAt(allowance.allowance.dueAtMs);
    if (notice) {
      const { grantSequence, expiresAtMs } = notice;
      this.put(
        this.notices,
        grantSequence,
        expiresAtMs ? { grantSequence, expiresAtMs } : undefined,
      );
    }
  }

  private put<Key, Row>(rows: Rows<Key, Row>, key: Key, row: Row | undefined): void {
    rows.put(key, row);
    this.isChanged = true;
  }

  private fallsDueAt(timeMs: number): void {
    this.nextDueMs = Math.min(this.nextDueMs, timeMs);
  }

  private announce({ type, data }: News, timeMs: number): void {
    const sequence = (this.terms.lastEventSequence ?? 0) + 1;
    this.terms = { ...this.terms, lastEventSequence: sequence };
    const about = { user_id: this.userId, balance: toCredits(this.balanceMicros), sequence };
    this.put(this.events, sequence, {
      id: uniqueId('evt'),
      type,
      timeMs,
      data: { ...about, ...data },
    });
  }

  /** Credits that returned to a grant that is over or voided go at once. The others fill any debt. */
  private settleGrants(postings: readonly Posting[], { origin, timeMs }: Occasion): void {
    for (const { type, amountMicros, shares = [] } of postings) {
      for (const share of amountMicros > 0n ? shares : []) {
        if (type === 'grant' && isVoided(this, share)) this.terms = withoutVoid(this, share);
        const end = share.expiresAtMs <= timeMs ? expiryOf : isVoided(this, share) && voidOf;
        const left = end && this.grants.leftOf(share);
        if (left) this.append(end(left), { origin, timeMs });
      }
    }
    const debtMicros = this.expiringMicros - largest(this.balanceMicros, 0n);
    if (debtMicros <= 0n) return;
    const shares = this.grants.soonest(debtMicros);
    for (const share of shares) this.grants.change(share, -share.micros);
    this.debtFills.put(this.lastSequence, { sequence: this.lastSequence, shares });
    this.pools.fillDebt(shares);
  }

  private coverDebt(mainSequence: number): void {
    const { type, paidMicros } = this.entryAt(mainSequence) as NewEntry;
    const isReturn = type === 'refund' || type === 'topup_reinstatement';
    const last = this.newEntries.at(-1) as NewEntry;
    last.coveredMicros = this.pools.cover(isReturn ? paidMicros : 0n);
  }

  private append(posting: Posting, { origin, timeMs, idempotencyKey }: Occasion): void {
    const { type, amountMicros, shares, relatedSequence } = posting;
    const paidMicros = this.pools.book(posting, this);
    this.balanceMicros += amountMicros;
    if (type === 'deduct') this.spending.count(timeMs, -amountMicros);
    if (type === 'hold' || type === 'hold_release') this.heldMicros -= amountMicros;
    if (type === 'refund' && relatedSequence !== undefined) {
      this.refunded.put(relatedSequence, this.refundedMicros(relatedSequence) + amountMicros);
      const charge = this.entryAt(relatedSequence);
      // A charge of 1.0.0, which has no tag, was never counted.
      if (charge?.tag) this.spending.count(charge.createdAtMs, -amountMicros);
    }
    for (const share of shares ?? []) {
      this.grants.change(share, amountMicros < 0n ? -share.micros : share.micros);
      // Credits that return to a grant that is over expire in this same write.
      if (amountMicros > 0n && share.expiresAtMs > timeMs) this.fallsDueAt(share.expiresAtMs);
    }
    // Spelt out, so that every entry has one shape: spreading the posting is several times slower.
    this.newEntries.push({
      sequence: ++this.lastSequence,
      tag: this.tag,
      type,
      amountMicros,
      paidMicros,
      coveredMicros: 0n,
      balanceAfterMicros: this.balanceMicros,
      createdAtMs: timeMs,
      shares,
      relatedSequence,
      feature: posting.feature,
      product: posting.product,
      member: posting.member,
      count: posting.count,
      usage: posting.usage,
      unpaidMicros: posting.unpaidMicros,
      description: posting.description,
      metadata: posting.metadata,
      reason: posting.reason,
      stripeSessionId: posting.stripeSessionId,
      origin,
      idempotencyKey,
    });
    this.isChanged = true;
  }

  /** An id finds its row only if it is the whole id: after a restore, a sequence comes again. */
  private find<Row>(prefix: 'txn' | 'hold', pointer: Pointer, at: (sequence: number) => Row) {
    const sequence = this.sequenceOf(prefix, pointer);
    if (sequence === undefined) return undefined;
    const isNamed = typeof pointer !== 'string' || this.idOf(prefix, sequence) === pointer;
    return isNamed ? at(sequence) : undefined;
  }
}
