import { isAlias } from '../database/erasure';
import type { Session } from '../database/session';
import { DamagedWalletError, knownDamagedWallets } from '../ledger/damage';
import type { LedgerService, LedgerTransaction } from '../ledger/ledger.service';
import type { Outcome } from '../ledger/outcomes';
import { findCharges, withWallets } from '../ledger/queries/bulk-lookups';
import {
  commandFor,
  type GrantTerms,
  type ItemRow,
  type JobRow,
  MAX_CHARGES,
  type RefundTerms,
  skipping,
  skipReasonOf,
  tally,
} from './job';
import { lastPendingUser, readItems } from './job.store';

/** What one step made of the job, and the items that it made or changed. */
export interface Step {
  readonly job: JobRow;
  readonly items: readonly ItemRow[];
}

const USERS_PER_PREVIEW = 250;

/** Lists the next charges of the window. */
export async function previewRefunds(session: Session, job: JobRow, terms: RefundTerms) {
  const place = { userId: job.next_user_id ?? '', sequence: Number(job.next_sequence) };
  const { charges, walletsDone, next } = await findCharges(session, terms, place);
  const items = charges
    .filter(({ userId }) => !isAlias(userId))
    .map(({ userId, transactionId, leftMicros }, index): ItemRow => {
      const item = {
        position: job.items + index + 1,
        user_id: userId,
        charge_id: transactionId,
        amount_micros: String(leftMicros),
        status: 'pending' as const,
        transaction_id: null,
        skip_reason: null,
      };
      return leftMicros > 0n ? item : skipping(item, 'already_paid');
    });
  const count = job.items + items.length;
  const status = count > MAX_CHARGES ? 'too_large' : next ? 'previewing' : 'ready';
  const goesOn = status === 'previewing' ? next : undefined;
  return {
    items,
    job: {
      ...withPlanned(job, items, await lastPendingUser(session, job.id)),
      status,
      items: count,
      checked: job.checked + walletsDone,
      next_user_id: goesOn?.userId ?? null,
      next_sequence: goesOn ? String(goesOn.sequence) : null,
    },
  } satisfies Step;
}

/** Tries the next users' grants by the ledger's own rule, and keeps nothing of them. */
export async function previewGrants(
  session: Session,
  job: JobRow,
  terms: GrantTerms,
  ledger: LedgerService,
): Promise<Step> {
  const listed = await readItems(session, job.id, { after: job.checked, limit: USERS_PER_PREVIEW });
  const userIds = listed.map(({ user_id }) => user_id);
  const known = await withWallets(session, userIds);
  const answers = await ledger.submitAll(
    listed.map((item) => ({ ...commandFor(job, item), isTrial: true })),
  );
  const items = listed.map((item, index) => {
    const answer = answers[index] as Outcome | Error;
    if (answer instanceof DamagedWalletError) return skipping(item, 'damaged');
    if (answer instanceof Error) throw answer;
    const isUnknown = !terms.createsWallets && !known.has(item.user_id);
    const reason = obstacleTo(item) ?? (isUnknown ? 'no_wallet' : skipReasonOf(job, answer));
    return reason ? skipping(item, reason) : item;
  });
  const checked = job.checked + items.length;
  const status = checked < job.items ? 'previewing' : 'ready';
  return { items, job: { ...withPlanned(job, items), checked, status } };
}

function withPlanned(job: JobRow, items: readonly ItemRow[], countedUserId = ''): JobRow {
  const { count, micros, userIds } = tally(items, 'pending');
  userIds.delete(countedUserId);
  return {
    ...job,
    wallets: job.wallets + userIds.size,
    planned: job.planned + count,
    planned_micros: String(BigInt(job.planned_micros) + micros),
    skipped: job.skipped + items.length - count,
  };
}

function obstacleTo({ user_id: userId }: ItemRow): string | undefined {
  if (isAlias(userId)) return 'erased';
  return knownDamagedWallets().includes(userId) ? 'damaged' : undefined;
}

/** Pays the next items. Their entries commit with the job's account of them. */
export async function pay(ledger: LedgerTransaction, job: JobRow, limit: number): Promise<Step> {
  // Items are paid in order. Starting past them skips what they left in the index until a vacuum.
  const query = { status: 'pending', after: job.paid, limit } as const;
  const pending = await readItems(ledger.session, job.id, query);
  const items: ItemRow[] = [];
  const payable: ItemRow[] = [];
  for (const item of pending) {
    const obstacle = obstacleTo(item);
    if (obstacle) items.push(skipping(item, obstacle));
    else payable.push(item);
  }
  const outcomes = await ledger.applyAll(payable.map((item) => commandFor(job, item)));
  payable.forEach((item, index) => {
    const outcome = outcomes[index] as Outcome;
    const reason = skipReasonOf(job, outcome);
    if (reason !== undefined) items.push(skipping(item, reason));
    else if (outcome.accepted) {
      const paid = { amount_micros: String(outcome.amountMicros), status: 'paid' as const };
      items.push({ ...item, ...paid, transaction_id: outcome.transactionId });
    }
  });

  const { count, micros } = tally(items, 'paid');
  const [paid, skipped] = [job.paid + count, job.skipped + items.length - count];
  const status = pending.length < limit || paid + skipped === job.items ? 'finished' : 'running';
  const paidMicros = String(BigInt(job.paid_micros) + micros);
  return { items, job: { ...job, status, paid, skipped, paid_micros: paidMicros } };
}
