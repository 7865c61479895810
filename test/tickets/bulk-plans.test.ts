import { lastPendingUser, readItems } from '../../src/bulk/job.store';
import { openDatabase } from '../database/connect';
import { createDatabase } from '../support';

const ROWS_READ = `
  SELECT sum(pg_stat_get_xact_tuples_returned(oid))::int AS count FROM pg_class
  WHERE relname LIKE 'bulk\\_items%'`;

let database;

// The statistics call every item pending, as they do after a preview. By now few are.
beforeAll(async () => {
  const { url, query } = await createDatabase();
  database = await openDatabase(url);
  await query(`
    ALTER TABLE bulk_items SET (autovacuum_enabled = off);
    INSERT INTO bulk_items (job_id, position, user_id, amount_micros, status)
    SELECT 'job', position, 'usr_' || position, 1, 'pending' FROM generate_series(1, 20000) position;
    ANALYZE bulk_items;
    UPDATE bulk_items SET status = 'skipped', skip_reason = 'already_paid'
    WHERE position NOT BETWEEN 10001 AND 10200`);
  // Dead rows would count as read. This leaves the statistics as they are.
  await query('VACUUM FULL bulk_items');
});

test.each([
  [
    'the next items to pay',
    async (session) =>
      (await readItems(session, 'job', { status: 'pending', limit: 100 }))[99].user_id,
    'usr_10100',
  ],
  [
    'the last user with something to pay',
    (session) => lastPendingUser(session, 'job'),
    'usr_10200',
  ],
])('a step finds %s without reading the rest of its job', async (_, find, userId) => {
  await database.transaction(async (session) => {
    const [before] = await session.query(ROWS_READ);
    expect(await find(session)).toBe(userId);
    const [after] = await session.query(ROWS_READ);
    expect(after.count - before.count).toBeGreaterThan(0);
    expect(after.count - before.count).toBeLessThan(500);
  });
});
