import { largest } from '../../common/amounts';
import { formatId, parseId } from '../ids';
import type { Origin } from '../origin';
import type { Change, Posting } from '../rules/rule';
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
import { GrantBook } from './grant-book';
import { Rows } from './rows';

export interface NewEntry extends PastEntry, Posting {
  readonly balanceAfterMicros: bigint;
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

/** A locked wallet in memory: what was loaded, with the changes so far, and what must be saved. */
export class Draft implements Wallet {
  balanceMicros = 0n;
  heldMicros = 0n;
  lastSequence = 0;
  suspended = false;
  /** Nothing falls due before this. */
  nextDueMs = Infinity;

  readonly grants: GrantBook;
  readonly keys = new Rows<string, KnownKey>();
  readonly holds = new Rows<number, Hold>();
  readonly pastEntries = new Rows<number, PastEntry>();
  readonly refunded = new Rows<number, bigint>();
  readonly debtFills = new Rows<number, DebtFill>();
  /** What else has been asked of the store, so that nothing is asked twice. */
  readonly questions = new Rows<string, never>();

  /** When the due holds were loaded, more were due than were taken. */
  hasUnloadedHolds = false;
  /** It needs more than this round takes on, so its remaining commands wait for another. */
  isBehind = false;
  isChanged = false;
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
    const entry = this.entryAt(sequence);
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
    this.savedEntryCount = this.newEntries.length;
  }

  /** Carries out a rule's decision, and whatever follows from it. */
  apply(change: Change, occasion: Occasion): Receipt {
    for (const posting of change.postings) this.append(posting, occasion);
    const sequence = this.lastSequence;
    for (const fill of change.debtFills ?? []) {
      this.debtFills.put(fill.sequence, fill.shares.length > 0 ? fill : undefined);
    }
    if (this.expiringMicros > 0n) this.settleGrants(occasion);
    if (change.suspended !== undefined) {
      this.suspended = change.suspended;
      this.isChanged = true;
    }
    const amountMicros = change.postings.at(-1)?.amountMicros ?? 0n;
    const { hold, memo } = change;
    const receipt = { sequence, amountMicros, balanceAfterMicros: this.balanceMicros, memo };
    if (hold) this.putHold(hold.status === 'open' ? hold : { ...hold, settlement: receipt });
    return receipt;
  }

  rememberKey(keyDigest: string, requestDigest: string, receipt: Receipt): void {
    const { sequence, amountMicros, balanceAfterMicros, memo } = receipt;
    const hasRow = this.keys.get(keyDigest)?.hasRow ?? false;
    const key = { sequence, amountMicros, balanceAfterMicros, memo, requestDigest, hasRow };
    this.keys.put(keyDigest, key);
    this.isChanged = true;
  }

  putHold(hold: Hold): void {
    this.holds.put(hold.sequence, hold);
    if (hold.status === 'open') this.nextDueMs = Math.min(this.nextDueMs, hold.expiresAtMs);
    this.isChanged = true;
  }

  /** Ends a grant, with what is left of it. */
  expire(grant: Share, occasion: Occasion): void {
    const { micros, grantSequence: relatedSequence } = grant;
    this.append(
      { type: 'expiry', amountMicros: -micros, shares: [grant], relatedSequence },
      { origin: occasion.origin, timeMs: occasion.timeMs },
    );
  }

  /** Credits that returned to a grant that is over expire at once. The others fill any debt. */
  private settleGrants(occasion: Occasion): void {
    for (let grant; (grant = this.grants.first) && grant.expiresAtMs <= occasion.timeMs;) {
      this.expire(grant, occasion);
    }
    const debtMicros = this.expiringMicros - largest(this.balanceMicros, 0n);
    if (debtMicros <= 0n) return;
    const shares = this.grants.soonest(debtMicros);
    for (const share of shares) this.grants.change(share, -share.micros);
    this.debtFills.put(this.lastSequence, { sequence: this.lastSequence, shares });
  }

  private append(posting: Posting, { origin, timeMs, idempotencyKey }: Occasion): void {
    const { type, amountMicros, shares, relatedSequence } = posting;
    this.balanceMicros += amountMicros;
    if (type === 'hold' || type === 'hold_release') this.heldMicros -= amountMicros;
    if (type === 'refund' && relatedSequence !== undefined) {
      this.refunded.put(relatedSequence, this.refundedMicros(relatedSequence) + amountMicros);
    }
    for (const share of shares ?? []) {
      this.grants.change(share, amountMicros < 0n ? -share.micros : share.micros);
      // Credits that return to a grant that is over expire in this same write.
      if (amountMicros >= 0n && share.expiresAtMs > timeMs) {
        this.nextDueMs = Math.min(this.nextDueMs, share.expiresAtMs);
      }
    }
    // Spelt out, so that every entry has one shape: spreading the posting is several times slower.
    this.newEntries.push({
      sequence: ++this.lastSequence,
      tag: this.tag,
      type,
      amountMicros,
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
