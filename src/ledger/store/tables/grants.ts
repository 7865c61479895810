import type { Statement } from '../../../database/session';
import type { Draft } from '../../engine/draft';
import type { Share } from '../../wallet';
import { RowSet } from '../arrays';
import { liveGrants, readShares, type StoredShares } from '../rows';
import { bySequence, type Of, read, type Table, write } from '../table';

/** Most charges need one grant. Each further page is this many times as long as all before it. */
const FIRST_PAGE = 8;
/** For all wallets together, so that no page keeps the process from its other work for long. */
const MAX_ROWS_PER_READ = 5000;

const pages = new RowSet<Of<number>>({
  'user_id text': ([wallet]) => wallet.userId,
  'size int': ([, size]) => size,
  'after time': ([wallet]) => wallet.grants.horizon?.expiresAtMs ?? 0,
  'after_sequence bigint': ([wallet]) => wallet.grants.horizon?.grantSequence ?? 0,
});

const NEXT_PAGE = `user_id = given.user_id
  AND (expires_at, sequence) > (given.after, given.after_sequence)`;

const READ: Statement = {
  name: 'read_grants',
  text: `SELECT user_id, size, ${liveGrants(NEXT_PAGE, 'given.size')} AS page FROM ${pages.table()}`,
};

const READ_NAMED: Statement = {
  name: 'read_named_grants',
  text: `
    SELECT user_id, ${liveGrants('user_id = given.user_id AND sequence = given.sequence', '1')} AS page
    FROM ${bySequence.table()}`,
};

const changes = new RowSet<Of<Share>>({
  'user_id text': ([wallet]) => wallet.userId,
  'sequence bigint': ([, grant]) => grant.grantSequence,
  'remaining_micros bigint': ([, grant]) => grant.micros,
  'expires_at time': ([, grant]) => grant.expiresAtMs,
});

const KEY = ['user_id', 'sequence'];

// An addition, since credits can return to a grant that was not loaded.
const ADD: Statement = {
  name: 'add_to_grants',
  text: `${changes.insertInto('grants')}
    ON CONFLICT (user_id, sequence) DO UPDATE
    SET remaining_micros = grants.remaining_micros + excluded.remaining_micros`,
};

const REDUCE: Statement = {
  name: 'reduce_grants',
  text: changes.update('grants', KEY),
};

const REMOVE: Statement = {
  name: 'remove_grants',
  text: bySequence.deleteFrom('grants', KEY),
};

export const grants: Table = {
  load(session, wants, limits) {
    const spending = new Map<Draft, bigint>();
    const room = new Map<Draft, number>();
    const named: Of<number>[] = [];
    for (const [wallet, { spendMicros, dueByMs, grant }] of wants) {
      const book = wallet.grants;
      if (book.unloadedMicros === 0n) continue;
      if (grant && wallet.questions.ask(`grant ${grant}`)) named.push([wallet, grant]);
      if (spendMicros) spending.set(wallet, (spending.get(wallet) ?? 0n) + spendMicros);
      if (dueByMs !== undefined && !book.reaches(dueByMs)) room.set(wallet, limits.dueRows);
    }
    for (const [wallet, micros] of spending) {
      if (!wallet.grants.covers(micros)) room.set(wallet, limits.grants);
    }

    const share = Math.max(FIRST_PAGE, Math.floor(MAX_ROWS_PER_READ / room.size));
    const asked = [...room].flatMap(([wallet, limit]): Of<number>[] => {
      const { loadedCount } = wallet.grants;
      const size = Math.min(FIRST_PAGE * (loadedCount || 1), share, limit - loadedCount);
      return size > 0 ? [[wallet, size]] : [];
    });
    type Row = { user_id: string; size: number; page: StoredShares };
    return [
      ...read(session, READ, [pages, asked], (wallet, { size, page }: Row) =>
        wallet.grants.load(readShares(page), (page?.length ?? 0) < size),
      ),
      ...read(session, READ_NAMED, [bySequence, named], (wallet, { page }: Row) =>
        readShares(page).forEach((grant) => wallet.grants.loadOne(grant)),
      ),
    ];
  },

  save(session, wallets) {
    const [added, reduced, emptied]: [Of<Share>[], Of<Share>[], Of<number>[]] = [[], [], []];
    for (const wallet of wallets) {
      const changed = wallet.grants.takeChanges();
      if (!changed) continue;
      for (const grant of changed.added) added.push([wallet, grant]);
      for (const left of changed.left) {
        if (left.micros > 0n) reduced.push([wallet, left]);
        else emptied.push([wallet, left.grantSequence]);
      }
    }
    return [
      ...write(session, ADD, changes, added),
      ...write(session, REDUCE, changes, reduced),
      ...write(session, REMOVE, bySequence, emptied),
    ];
  },
};
