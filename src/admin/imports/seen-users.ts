import { hash } from 'node:crypto';
import type { OpeningBalance } from './balance-file';
import { cellError, quoted, type Report } from './faults';
import { MAX_ROWS } from './file/sheet';

/** A quarter stays free, which keeps the search for a slot short. */
const SLOTS = Math.ceil(MAX_ROWS / 0.75);
const DIGEST_BYTES = 16;

/**
 * The users of a file so far, in a hash table of flat arrays. It takes 10 MB for the largest file,
 * where a `Map` of the ids would take several times that once the heap has grown around it.
 */
export class SeenUsers {
  private readonly digests = Buffer.alloc(SLOTS * DIGEST_BYTES);
  /** 0 in a free slot. */
  private readonly rows = new Uint32Array(SLOTS);
  private readonly amountsMicros = new BigInt64Array(SLOTS);
  private readonly expiriesMs = new Float64Array(SLOTS);

  /** False for a user's second row, which is reported if it differs from the first. */
  isFirst(
    { row, userId, amountMicros, expiresAtMs = -1 }: OpeningBalance,
    report: Report,
  ): boolean {
    const slot = this.slotOf(userId);
    if (this.rows[slot] === 0) {
      this.rows[slot] = row;
      this.amountsMicros[slot] = amountMicros;
      this.expiriesMs[slot] = expiresAtMs;
      return true;
    }
    const isEqual =
      this.amountsMicros[slot] === amountMicros && this.expiriesMs[slot] === expiresAtMs;
    if (isEqual) return false;
    const cause = `${quoted(userId)} has a different opening balance in row ${this.rows[slot]}`;
    report(cellError(row, 'user_id', cause, 'already_imported'));
    return false;
  }

  /** The slot that has the user's digest, which is put in a free one if none has. */
  private slotOf(userId: string): number {
    const digest = hash('sha256', userId).slice(0, 2 * DIGEST_BYTES);
    for (let slot = parseInt(digest.slice(0, 8), 16) % SLOTS; ; slot = (slot + 1) % SLOTS) {
      const start = slot * DIGEST_BYTES;
      if (this.rows[slot] === 0) this.digests.write(digest, start, 'hex');
      if (this.digests.toString('hex', start, start + DIGEST_BYTES) === digest) return slot;
    }
  }
}
