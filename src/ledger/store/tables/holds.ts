import { formatDecimal } from '../../../common/amounts';
import {
  PICOS_PER_MICRO,
  readCount,
  readPrice,
  readUsage,
  type StoredPrice,
  type StoredUsage,
  storePrice,
  storeUsage,
} from '../../../common/prices';
import type { Statement } from '../../../database/session';
import type { Draft } from '../../engine/draft';
import type { Hold, HoldStatus } from '../../wallet';
import { RowSet } from '../arrays';
import {
  inMs,
  optionalNumber,
  readShares,
  sharesUpTo,
  type StoredShares,
  writeShares,
} from '../rows';
import { bySequence, type Of, read, saveChanges, type Table } from '../table';

/** SQL for the holds that `source` selects, each with what only its first entry has. */
const withEntry = (source: string, shareBytes: string) => `
  SELECT hold.user_id, hold.sequence, status, feature, product, count, usage, rate_micros, price,
         held_micros, ${sharesUpTo('shares', shareBytes)}, ${inMs('expires_at')} AS expires_at_ms,
         captured_count, settled_sequence, settled_micros, settled_balance_micros, entry.*
  FROM ${source} hold LEFT JOIN LATERAL (
    SELECT tag, member, description, metadata, ${inMs('created_at')} AS created_at_ms FROM entries
    WHERE user_id = hold.user_id AND sequence = hold.sequence LIMIT 1) entry ON true`;

const READ: Statement = {
  name: 'read_holds',
  text: withEntry(
    `${bySequence.table()}, LATERAL (
       SELECT * FROM holds WHERE user_id = given.user_id AND sequence = given.sequence LIMIT 1)`,
    '$3::int',
  ),
};

const dueTimes = new RowSet<Of<number>>({
  'user_id text': ([wallet]) => wallet.userId,
  'due_at time': ([, dueByMs]) => dueByMs,
});

const open = (comparison: string, limit: string) => `(
  SELECT * FROM holds
  WHERE user_id = given.user_id AND status = 'open' AND expires_at ${comparison} due_at
  ORDER BY expires_at, sequence LIMIT ${limit})`;

// The due holds, and the first one after them, which tells when to look again.
const READ_DUE: Statement = {
  name: 'read_due_holds',
  text: `${withEntry(
    `${dueTimes.table()}, LATERAL (${open('<=', '$4::int')} UNION ALL ${open('>', '1')})`,
    '$3::int',
  )} ORDER BY expires_at, hold.sequence`,
};

interface HoldRow {
  user_id: string;
  sequence: string;
  tag: string | null;
  status: HoldStatus;
  feature: string;
  product: string | null;
  member: string | null;
  count: string;
  usage: StoredUsage | null;
  rate_micros: string;
  price: StoredPrice | null;
  held_micros: string;
  shares: StoredShares;
  is_bulky: boolean | null;
  description: string | null;
  metadata: Record<string, string> | null;
  created_at_ms: number | null;
  expires_at_ms: number;
  captured_count: string | null;
  settled_sequence: string | null;
  settled_micros: string | null;
  settled_balance_micros: string | null;
}

function take(wallet: Draft, row: HoldRow): void {
  if (row.is_bulky) wallet.isBehind = true;
  if (row.created_at_ms === null) throw new Error('A hold has no entry');
  const hold: Hold = {
    sequence: Number(row.sequence),
    status: row.status,
    feature: row.feature,
    product: row.product ?? undefined,
    member: row.member ?? undefined,
    count: readCount(row.count),
    usage: row.usage ? readUsage(row.usage) : undefined,
    price: row.price
      ? readPrice(row.price)
      : { unitPicos: BigInt(row.rate_micros) * PICOS_PER_MICRO },
    heldMicros: BigInt(row.held_micros),
    shares: readShares(row.shares),
    description: row.description ?? undefined,
    metadata: row.metadata ?? undefined,
    createdAtMs: row.created_at_ms,
    expiresAtMs: row.expires_at_ms,
    capturedCount: row.captured_count === null ? undefined : readCount(row.captured_count),
    settlement:
      row.settled_sequence === null
        ? undefined
        : {
            sequence: Number(row.settled_sequence),
            amountMicros: BigInt(row.settled_micros ?? 0),
            balanceAfterMicros: BigInt(row.settled_balance_micros ?? 0),
          },
  };
  const { sequence, feature, product, member, createdAtMs, heldMicros } = hold;
  wallet.holds.load(sequence, hold);
  wallet.pastEntries.load(sequence, {
    ...{ sequence, feature, product, member, createdAtMs },
    tag: optionalNumber(row.tag),
    type: 'hold',
    amountMicros: -heldMicros,
  });
}

const isWholeMicros = ({ price }: Hold) => !price.parts && price.unitPicos % PICOS_PER_MICRO === 0n;

const holdRows = new RowSet<Of<Hold>>({
  'user_id text': ([wallet]) => wallet.userId,
  'sequence bigint': ([, hold]) => hold.sequence,
  'status text': ([, hold]) => hold.status,
  'feature text': ([, hold]) => hold.feature,
  'product text': ([, hold]) => hold.product,
  'count numeric': ([, hold]) => formatDecimal(hold.count),
  'usage jsonb': ([, hold]) => hold.usage && JSON.stringify(storeUsage(hold.usage)),
  'rate_micros bigint': ([, hold]) => hold.price.unitPicos / PICOS_PER_MICRO,
  'price jsonb': ([, hold]) =>
    isWholeMicros(hold) ? null : JSON.stringify(storePrice(hold.price)),
  'held_micros bigint': ([, hold]) => hold.heldMicros,
  'shares jsonb': ([, hold]) => writeShares(hold.shares),
  'captured_count numeric': ([, hold]) => hold.capturedCount && formatDecimal(hold.capturedCount),
  'settled_sequence bigint': ([, hold]) => hold.settlement?.sequence,
  'settled_micros bigint': ([, hold]) => hold.settlement?.amountMicros,
  'settled_balance_micros bigint': ([, hold]) => hold.settlement?.balanceAfterMicros,
  'expires_at time': ([, hold]) => hold.expiresAtMs,
});

export const holds: Table = {
  load(session, wants, limits) {
    const named: Of<number>[] = [];
    const due: Of<number>[] = [];
    for (const [wallet, { holds: pointers, dueByMs }] of wants) {
      if (dueByMs !== undefined && wallet.questions.ask('due holds')) due.push([wallet, dueByMs]);
      if (!pointers) continue;
      for (const pointer of pointers) {
        const sequence = wallet.sequenceOf('hold', pointer);
        if (sequence && wallet.holds.ask(sequence)) named.push([wallet, sequence]);
      }
    }

    const { shareBytes, dueRows } = limits;
    const dueCounts = new Map<Draft, number>();
    const takeDue = (wallet: Draft, row: HoldRow) => {
      const count = dueCounts.get(wallet) ?? 0;
      dueCounts.set(wallet, count + 1);
      if (count < dueRows) take(wallet, row);
      else wallet.hasUnloadedHolds = true;
    };
    return [
      ...read(session, READ, [bySequence, named, shareBytes], take),
      ...read(session, READ_DUE, [dueTimes, due, shareBytes, dueRows + 1], takeDue),
    ];
  },

  save: saveChanges('holds', (wallet) => wallet.holds, bySequence, holdRows),
};
