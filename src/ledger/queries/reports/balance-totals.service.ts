import { Injectable } from '@nestjs/common';
import { Database } from '../../../database/database';
import { fromMs } from '../../store/rows';
import type { Movement } from '../../store/totals';
import { Expiries } from '../expiries.service';
import type { Period } from '../period';

/** In micros. Each movement is above 0 in the direction that its name says. */
export type Figures = Record<Movement | 'closing', bigint>;

const READ_MOVEMENTS = `
  SELECT CASE WHEN quarter < ${fromMs('$1::bigint')} THEN 'opening' ELSE movement END AS movement,
         sum(paid_micros) AS paid, sum(amount_micros - paid_micros) AS promotional
  FROM movement_totals WHERE quarter < ${fromMs('$2::bigint')} OR movement = 'opening' GROUP BY 1`;

interface MovementRow {
  movement: Movement;
  paid: string;
  promotional: string;
}

/** Reads totals by the quarter hour, so its cost grows with the ledger's age and not its size. */
@Injectable()
export class BalanceTotals {
  constructor(
    private readonly database: Database,
    private readonly expiries: Expiries,
  ) {}

  /** The period starts and ends on a quarter hour. */
  async read({ startMs, endMs }: Period) {
    const damagedUserIds = await this.expiries.settleAll();
    const rows = await this.database.query<MovementRow>(READ_MOVEMENTS, [startMs, endMs]);
    const [paid, promotional] = [figuresOf(rows, 'paid'), figuresOf(rows, 'promotional')];
    return { paid, promotional, damagedUserIds };
  }
}

function figuresOf(rows: readonly MovementRow[], kind: 'paid' | 'promotional'): Figures {
  const moved = (name: Movement) => BigInt(rows.find((row) => row.movement === name)?.[kind] ?? 0);
  return {
    opening: moved('opening'),
    added: moved('added'),
    spent: -moved('spent'),
    refunded: moved('refunded'),
    expired: -moved('expired'),
    reversed: -moved('reversed'),
    closing: rows.reduce((sum, row) => sum + BigInt(row[kind]), 0n),
  };
}
