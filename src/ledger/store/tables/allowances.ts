import type { PeriodUnit } from '../../../common/periods';
import type { Statement } from '../../../database/session';
import type { Allowance } from '../../terms';
import { RowSet } from '../arrays';
import { inMs, optionalNumber } from '../rows';
import { byName, byWallet, type Of, read, saveChanges, type Table } from '../table';

export const ALLOWANCE_COLUMNS = `user_id, name, product, amount_micros, rollover_micros, period,
  time_zone, ${inMs('starts_at')} AS starts_at_ms, ${inMs('ends_at')} AS ends_at_ms, is_deleted,
  ${inMs('due_at')} AS due_at_ms, paid_micros, grant_sequence`;

export interface AllowanceRow {
  user_id: string;
  name: string;
  product: string | null;
  amount_micros: string;
  rollover_micros: string;
  period: PeriodUnit;
  time_zone: string;
  starts_at_ms: number | null;
  ends_at_ms: number | null;
  is_deleted: boolean;
  due_at_ms: number;
  paid_micros: string;
  grant_sequence: string | null;
}

export const readAllowance = (row: AllowanceRow): Allowance => ({
  name: row.name,
  product: row.product ?? undefined,
  amountMicros: BigInt(row.amount_micros),
  rolloverMicros: BigInt(row.rollover_micros),
  period: row.period,
  timeZone: row.time_zone,
  startsAtMs: row.starts_at_ms ?? undefined,
  endsAtMs: row.ends_at_ms ?? undefined,
  isDeleted: row.is_deleted,
  dueAtMs: row.due_at_ms,
  paidMicros: BigInt(row.paid_micros),
  grantSequence: optionalNumber(row.grant_sequence),
});

const READ: Statement = {
  name: 'read_allowances',
  text: `
    SELECT allowance.* FROM ${byWallet.table()}, LATERAL (
      SELECT ${ALLOWANCE_COLUMNS} FROM allowances WHERE user_id = given.user_id ORDER BY name
    ) allowance`,
};

const allowanceRows = new RowSet<Of<Allowance>>({
  'user_id text': ([wallet]) => wallet.userId,
  'name text': ([, allowance]) => allowance.name,
  'product text': ([, allowance]) => allowance.product,
  'amount_micros bigint': ([, allowance]) => allowance.amountMicros,
  'rollover_micros bigint': ([, allowance]) => allowance.rolloverMicros,
  'period text': ([, allowance]) => allowance.period,
  'time_zone text': ([, allowance]) => allowance.timeZone,
  'starts_at time': ([, allowance]) => allowance.startsAtMs,
  'ends_at time': ([, allowance]) => allowance.endsAtMs,
  'is_deleted boolean': ([, allowance]) => allowance.isDeleted,
  'due_at time': ([, allowance]) => allowance.dueAtMs,
  'paid_micros bigint': ([, allowance]) => allowance.paidMicros,
  'grant_sequence bigint': ([, allowance]) => allowance.grantSequence,
});

/** A wallet has few, and they are read together, but only when one is due or is changed. */
export const allowances: Table = {
  load(session, wants) {
    const asked = wants.filter(
      ([wallet, needs]) => needs.allowances && wallet.questions.ask('allowances'),
    );
    return read(session, READ, [byWallet, asked], (wallet, row: AllowanceRow) =>
      wallet.allowanceRows.load(row.name, readAllowance(row)),
    );
  },

  save: saveChanges('allowances', (wallet) => wallet.allowanceRows, byName, allowanceRows),
};
