import type { Statement } from '../../../database/session';
import type { DebtFill } from '../../wallet';
import { RowSet } from '../arrays';
import { readShares, type StoredShares, writeShares } from '../rows';
import { gather, type Of, read, type Table, write } from '../table';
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

const fillRows = new RowSet<Of<readonly [number, DebtFill | undefined]>>({
  'user_id text': ([wallet]) => wallet.userId,
  'sequence bigint': ([, [sequence]]) => sequence,
  'shares jsonb': ([, [, fill]]) => writeShares(fill?.shares),
});

const KEY = ['user_id', 'sequence'];
const SAVE: Statement = { name: 'save_debt_fills', text: fillRows.upsertInto('debt_fills', KEY) };
const DROP: Statement = { name: 'drop_debt_fills', text: fillRows.deleteFrom('debt_fills', KEY) };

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

  save(session, wallets) {
    const changes = gather(wallets, (wallet) => wallet.debtFills.takeChanges());
    const [kept, undone] = [changes.filter(isKept), changes.filter((change) => !isKept(change))];
    return [...write(session, SAVE, fillRows, kept), ...write(session, DROP, fillRows, undone)];
  },
};

const isKept = ([, [, fill]]: Of<readonly [number, DebtFill | undefined]>) => fill !== undefined;
