import { Pool } from 'pg';
import { POOL_SIZE } from './schema';
import { serveBare } from './serve-bare';

const DEDUCT = `
  CREATE FUNCTION deduct(who text, what text, cost bigint, key text) RETURNS bigint
  LANGUAGE plpgsql AS $$
  DECLARE available bigint; earlier bigint;
  BEGIN
    SELECT balance INTO available FROM wallets WHERE user_id = who FOR UPDATE;
    SELECT balance_after INTO earlier FROM entries WHERE user_id = who AND idempotency_key = key;
    IF FOUND THEN RETURN earlier; END IF;
    IF coalesce(available, 0) < cost THEN RETURN NULL; END IF;
    UPDATE wallets SET balance = available - cost WHERE user_id = who;
    INSERT INTO entries (user_id, feature, amount, balance_after, idempotency_key)
    VALUES (who, what, -cost, available - cost, key);
    RETURN available - cost;
  END $$`;

const pool = new Pool({ connectionString: process.env.DATABASE_URL, max: POOL_SIZE });

/** One prepared call in one round trip, so the lock is never held across the network. */
async function deduct({ user_id, feature, count, idempotency_key }) {
  const { rows } = await pool.query({
    name: 'deduct',
    text: 'SELECT deduct($1, $2, $3, $4) AS balance',
    values: [user_id, feature, count, idempotency_key],
  });
  return rows[0].balance === null
    ? { allowed: false }
    : { allowed: true, balanceAfter: Number(rows[0].balance) };
}

pool.query(DEDUCT).then(() => serveBare(deduct));
