import type { Statement } from '../../../database/session';
import type { WalletEvent } from '../../events';
import { RowSet } from '../arrays';
import { inMs } from '../rows';
import { bySequence, gather, type Of, read, saveChanges, type Table, write } from '../table';

const eventRows = new RowSet<Of<WalletEvent>>({
  'user_id text': ([wallet]) => wallet.userId,
  'sequence bigint': ([, event]) => event.data.sequence,
  'id text': ([, event]) => event.id,
  'type text': ([, event]) => event.type,
  'created_at time': ([, event]) => event.timeMs,
  'data json': ([, event]) => JSON.stringify(event.data),
});

const SAVE_EVENTS: Statement = { name: 'save_events', text: eventRows.insertInto('event_outbox') };

/** Events commit with the write that caused them. `EventOutbox` hands them on. */
export const events: Table = {
  save(session, wallets) {
    const changes = gather(wallets, (wallet) => wallet.events.takeChanges());
    const made = changes.map(([wallet, [, event]]) => [wallet, event] as Of<WalletEvent>);
    return write(session, SAVE_EVENTS, eventRows, made);
  },
};

const READ_NOTICES: Statement = {
  name: 'read_notices',
  text: `
    SELECT notice.* FROM ${bySequence.table()}, LATERAL (
      SELECT user_id, sequence, ${inMs('expires_at')} AS expires_at_ms FROM expiry_notices
      WHERE user_id = given.user_id AND sequence = given.sequence LIMIT 1) notice`,
};

const noticeRows = new RowSet<Of<{ grantSequence: number; expiresAtMs: number }>>({
  'user_id text': ([wallet]) => wallet.userId,
  'sequence bigint': ([, notice]) => notice.grantSequence,
  'expires_at time': ([, notice]) => notice.expiresAtMs,
});

/** The grants whose `grant.expiring` is still to be sent. */
export const notices: Table = {
  load(session, wants) {
    const asked: Of<number>[] = [];
    for (const [wallet, { notice }] of wants) {
      if (notice && wallet.notices.ask(notice)) asked.push([wallet, notice]);
    }
    type Row = { user_id: string; sequence: string; expires_at_ms: number };
    return read(session, READ_NOTICES, [bySequence, asked], (wallet, row: Row) => {
      const grantSequence = Number(row.sequence);
      wallet.notices.load(grantSequence, { grantSequence, expiresAtMs: row.expires_at_ms });
    });
  },

  save: saveChanges('expiry_notices', (wallet) => wallet.notices, bySequence, noticeRows),
};
