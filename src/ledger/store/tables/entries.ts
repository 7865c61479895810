import { readUsage, type StoredUsage } from '../../../common/prices';
import type { Statement } from '../../../database/session';
import type { Draft } from '../../engine/draft';
import type { EntryType } from '../../wallet';
import { RowSet } from '../arrays';
import {
  inMs,
  optionalBigInt,
  optionalNumber,
  readShares,
  sharesUpTo,
  type StoredShares,
} from '../rows';
import { bySequence, type Of, read, type Table } from '../table';

const entriesWhere = (condition: string, limit: number) => `LATERAL (
  SELECT user_id, sequence, tag, type, amount_micros, paid_micros, feature, product, member, usage,
         unpaid_micros, related_sequence, stripe_session_id, ${sharesUpTo('shares', '$3::int')}, ${inMs('created_at')} AS created_at_ms
  FROM entries WHERE user_id = given.user_id AND ${condition} LIMIT ${limit}) entry`;

const READ: Statement = {
  name: 'read_entries',
  text: `
    SELECT entry.*, (
      SELECT sum(amount_micros) FROM entries
      WHERE user_id = given.user_id AND related_sequence = given.sequence AND type = 'refund'
    ) AS refunded_micros
    FROM ${bySequence.table()}, ${entriesWhere('sequence = given.sequence', 1)}`,
};

export const byPayment = new RowSet<Of<string>>({
  'user_id text': ([wallet]) => wallet.userId,
  'payment text': ([, payment]) => payment,
});

/** SQL. The type of charges is named so that the partial index applies. */
export const CORRECTS_PAYMENT = `type IN ('topup_reversal', 'topup_reinstatement')
  AND type <> 'deduct' AND stripe_session_id = given.payment`;

const READ_CORRECTIONS: Statement = {
  name: 'read_corrections',
  text: `
    SELECT entry.* FROM ${byPayment.table()},
      ${entriesWhere(`${CORRECTS_PAYMENT} ORDER BY sequence + 0 DESC`, 1000)}`,
};

interface EntryRow {
  user_id: string;
  sequence: string;
  tag: string | null;
  type: EntryType;
  amount_micros: string;
  paid_micros: string | null;
  feature: string | null;
  product: string | null;
  member: string | null;
  usage: StoredUsage | null;
  unpaid_micros: string | null;
  related_sequence: string | null;
  stripe_session_id: string | null;
  shares: StoredShares;
  is_bulky: boolean | null;
  created_at_ms: number;
  refunded_micros?: string | null;
}

function take(wallet: Draft, row: EntryRow): void {
  if (row.is_bulky) wallet.isBehind = true;
  const sequence = Number(row.sequence);
  if (row.refunded_micros) wallet.refunded.load(sequence, BigInt(row.refunded_micros));
  wallet.pastEntries.load(sequence, {
    sequence,
    tag: optionalNumber(row.tag),
    type: row.type,
    amountMicros: BigInt(row.amount_micros),
    paidMicros: BigInt(row.paid_micros ?? 0),
    feature: row.feature ?? undefined,
    product: row.product ?? undefined,
    member: row.member ?? undefined,
    usage: row.usage ? readUsage(row.usage) : undefined,
    unpaidMicros: optionalBigInt(row.unpaid_micros),
    relatedSequence: optionalNumber(row.related_sequence),
    stripeSessionId: row.stripe_session_id ?? undefined,
    shares: readShares(row.shares),
    createdAtMs: row.created_at_ms,
  });
}

/** Past entries. New ones are saved with their wallets, in `save-wallets.ts`. */
export const entries: Table = {
  load(session, wants, { shareBytes }) {
    const named: Of<number>[] = [];
    const payments: Of<string>[] = [];
    for (const [wallet, { entries: pointers, payment }] of wants) {
      if (payment && wallet.questions.ask(`corrections ${payment}`)) {
        payments.push([wallet, payment]);
      }
      if (!pointers) continue;
      for (const pointer of pointers) {
        const sequence = wallet.sequenceOf('txn', pointer);
        if (sequence && wallet.pastEntries.ask(sequence)) named.push([wallet, sequence]);
      }
    }
    return [
      ...read(session, READ, [bySequence, named, shareBytes], take),
      ...read(session, READ_CORRECTIONS, [byPayment, payments, shareBytes], take),
    ];
  },
};
