import type { Statement } from '../../../database/session';
import type { Draft } from '../../engine/draft';
import type { Opening } from '../../engine/pools';
import { RowSet } from '../arrays';
import { inMs } from '../rows';
import { byWallet, type Of, read, type Table, write } from '../table';

// The type of charges is named so that the partial index applies.
const READ: Statement = {
  name: 'read_openings',
  text: `
    SELECT user_id, (
      SELECT coalesce(sum(amount_micros), 0) FROM entries
      WHERE user_id = given.user_id AND type <> 'deduct'
        AND type IN ('topup', 'topup_reversal', 'topup_reinstatement')
    ) AS worth_micros, (
      SELECT coalesce(sum((share ->> 2)::bigint), 0) FROM holds, jsonb_array_elements(shares) AS share
      WHERE user_id = given.user_id AND status = 'open'
    ) AS held_expiring_micros, (
      SELECT ${inMs('created_at')} FROM entries
      WHERE user_id = given.user_id ORDER BY sequence DESC LIMIT 1
    ) AS last_entry_at_ms
    FROM ${byWallet.table()}`,
};

interface PastRow {
  user_id: string;
  worth_micros: string;
  held_expiring_micros: string;
  last_entry_at_ms: number | null;
}

function open(wallet: Draft, row: PastRow): void {
  const amountMicros = wallet.balanceMicros + wallet.heldMicros;
  const lastingMicros = amountMicros - wallet.expiringMicros - BigInt(row.held_expiring_micros);
  const lastEntryAtMs = row.last_entry_at_ms ?? undefined;
  wallet.pools.open(lastingMicros, BigInt(row.worth_micros), { amountMicros, lastEntryAtMs });
}

const openingRows = new RowSet<Of<Opening>>({
  'user_id text': ([wallet]) => wallet.userId,
  'amount_micros bigint': ([, opening]) => opening.amountMicros,
  'paid_micros bigint': ([, opening]) => opening.paidMicros,
  'last_entry_at time': ([, { lastEntryAtMs = 0 }]) => Math.floor(lastEntryAtMs),
});

const markRows = new RowSet<Of<Opening>>({
  'user_id text': ([wallet]) => wallet.userId,
  'is_opened boolean': () => true,
});

const SAVE: Statement = { name: 'save_openings', text: openingRows.insertInto('openings') };
const MARK: Statement = { name: 'mark_opened', text: markRows.update('wallets', ['user_id']) };

/** Gives a wallet that only 1.0.0 has written its pools, whatever the command. They are saved with it. */
export const openings: Table = {
  load(session, wants) {
    const unopened: Of<unknown>[] = [];
    for (const want of wants) {
      const [{ pools }] = want;
      if (pools.isOpened) continue;
      pools.isOpened = true;
      unopened.push(want);
    }
    return read(session, READ, [byWallet, unopened], open);
  },

  save(session, wallets) {
    const opened: Of<Opening>[] = [];
    for (const wallet of wallets) {
      if (wallet.pools.unsavedOpening) opened.push([wallet, wallet.pools.unsavedOpening]);
      wallet.pools.unsavedOpening = undefined;
    }
    const withPast = opened.filter(([, opening]) => opening.lastEntryAtMs !== undefined);
    return [
      ...write(session, MARK, markRows, opened),
      ...write(session, SAVE, openingRows, withPast),
    ];
  },
};
