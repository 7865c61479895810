import { inSpendingOrder, sliceShares, withMicros } from '../rules/shares';
import type { Share } from '../wallet';

interface Line extends Share {
  micros: bigint;
  /** What has been added or taken since the last save. */
  unsavedMicros: bigint;
  isLoaded: boolean;
}

/**
 * A wallet's live grants, of which only the soonest to expire are in memory. Up to `horizon` the
 * lines are complete. Beyond it a line has only what has come to that grant since the lock.
 */
export class GrantBook {
  /** The last grant that was loaded. */
  horizon?: Share;
  loadedCount = 0;
  /** What the stored grants beyond the horizon hold. */
  unloadedMicros: bigint;
  /** In the order of spending. An emptied line stays, so that draining many moves none. */
  private readonly lines: Line[] = [];
  /** Every line before this one is empty. */
  private head = 0;
  private changed?: Set<Line>;

  constructor(public totalMicros: bigint) {
    this.unloadedMicros = totalMicros;
  }

  /** Takes the stored grants that follow the horizon. */
  load(page: readonly Share[], isLast: boolean): void {
    for (const grant of page) this.loadOne(grant);
    this.horizon = page.at(-1) ?? this.horizon;
    this.loadedCount += page.length;
    if (this.unloadedMicros < 0n || (isLast && this.unloadedMicros > 0n)) {
      throw new Error('The grants do not add up to the credits that expire');
    }
  }

  /** Takes a stored grant, wherever it lies. */
  loadOne(grant: Share): void {
    const line = this.lineOf(grant);
    if (line.isLoaded) return;
    line.isLoaded = true;
    line.micros += grant.micros;
    this.unloadedMicros -= grant.micros;
  }

  /** What is left of a grant that is over, or that was loaded by its sequence. */
  leftOf(grant: Share | number): Share | undefined {
    const line =
      typeof grant === 'number'
        ? this.lines.find(({ grantSequence }) => grantSequence === grant)
        : this.lineOf(grant);
    return line && line.micros > 0n ? withMicros(line, line.micros) : undefined;
  }

  /** Whether enough is loaded to tell which grants this much would come from. */
  covers(micros: bigint): boolean {
    if (micros <= 0n || this.unloadedMicros === 0n) return true;
    let missingMicros = micros;
    for (const line of this.live()) {
      if (!this.horizon || inSpendingOrder(line, this.horizon) > 0) return false;
      missingMicros -= line.micros;
      if (missingMicros <= 0n) return true;
    }
    return false;
  }

  /** Whether every grant that is over by then is loaded, and the next one too. */
  reaches(timeMs: number): boolean {
    return this.unloadedMicros === 0n || (this.horizon?.expiresAtMs ?? 0) > timeMs;
  }

  soonest(micros: bigint): Share[] {
    if (this.totalMicros === 0n) return [];
    if (!this.covers(micros)) throw new Error('A rule spent more than it said it needs');
    return sliceShares(this.live(), 0n, micros);
  }

  /** The first grant in memory that has credits left. */
  get first(): Share | undefined {
    while (this.lines[this.head]?.micros === 0n) this.head += 1;
    const line = this.lines[this.head];
    return line && withMicros(line, line.micros);
  }

  change(grant: Share, byMicros: bigint): void {
    const line = this.lineOf(grant);
    line.micros += byMicros;
    line.unsavedMicros += byMicros;
    if (line.micros < 0n) throw new Error('More was taken from a grant than it holds');
    this.totalMicros += byMicros;
    (this.changed ??= new Set()).add(line);
  }

  get unsavedCount(): number {
    return this.changed?.size ?? 0;
  }

  /** What came to each grant that grew, and what is left of each that shrank. Given out once. */
  takeChanges(): { added: Share[]; left: Share[] } | undefined {
    if (!this.changed) return undefined;
    const changes = { added: [] as Share[], left: [] as Share[] };
    for (const line of this.changed) {
      if (line.unsavedMicros > 0n) changes.added.push(withMicros(line, line.unsavedMicros));
      if (line.unsavedMicros < 0n) changes.left.push(withMicros(line, line.micros));
      line.unsavedMicros = 0n;
    }
    this.changed = undefined;
    return changes;
  }

  private *live(): Generator<Line> {
    if (!this.first) return;
    for (let index = this.head; index < this.lines.length; index += 1) {
      const line = this.lines[index] as Line;
      if (line.micros > 0n) yield line;
    }
  }

  private lineOf(grant: Share): Line {
    let [low, high] = [0, this.lines.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (inSpendingOrder(this.lines[middle] as Line, grant) < 0) low = middle + 1;
      else high = middle;
    }
    this.head = Math.min(this.head, low);
    const found = this.lines[low];
    if (found?.grantSequence === grant.grantSequence) return found;
    const { grantSequence, expiresAtMs } = grant;
    const line = { grantSequence, expiresAtMs, micros: 0n, unsavedMicros: 0n, isLoaded: false };
    this.lines.splice(low, 0, line);
    return line;
  }
}
