import type { Statement } from '../../../database/session';
import type { DebtFill } from '../../wallet';
import { RowSet } from '../arrays';
import { readShares, type StoredShares, writeShares } from '../rows';
import { bySequence, type Of, read, saveChanges, type Table } from '../table';
import { byPayment, CORRECTS_PAYMENT } from './entries';

/** A daily grant into one debt for 27 years. Credits of older fills stay lasting. */
const MAX_FILLS_UNDONE = 10_000;

const READ: Statement = {
  name: 'read_debt_fills',
  text: `
    SELECT fill.* FROM ${byPayment.table()}, LATERAL (
      SELECT user_id, sequence, shares FROM debt_fills
      WHERE user_id = given.user_id AND sequence >= (
        SELECT min(sequence + 0) FROM entries WHERE user_id = given.user_id AND ${CORRECTS_PAYMENT})
      ORDER BY sequence DESC LIMIT ${MAX_FILLS_UNDONE}) fill`,
};

const fillRows = new RowSet<Of<DebtFill>>({
  'user_id text': ([wallet]) => wallet.userId,
  'sequence bigint': ([, fill]) => fill.sequence,
  'shares jsonb': ([, fill]) => writeShares(fill.shares),
});

export const debtFills: Table = {
  load(session, wants) {
    const asked: Of<string>[] = [];
    for (const [wallet, { payment }] of wants) {
      if (payment && wallet.questions.ask(`fills ${payment}`)) asked.push([wallet, payment]);
    }
    type Row = { user_id: string; sequence: string; shares: StoredShares };
    return read(session, READ, [byPayment, asked], (wallet, row: Row) => {
      const sequence = Number(row.sequence);
      wallet.debtFills.load(sequence, { sequence, shares: readShares(row.shares) });
    });
  },

  save: saveChanges('debt_fills', (wallet) => wallet.debtFills, bySequence, fillRows),
};
