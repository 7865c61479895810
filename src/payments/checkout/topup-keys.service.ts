import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database';
import { ApiError } from '../../http/api-error';

/** Long enough for the copy that is at Stripe, short enough not to queue up behind an outage. */
const MAX_WAIT_MS = 8000;
const POLL_MS = 50;

const OF_KEY = 'user_id = $1 AND idempotency_key = $2';

// If its instance dies, a claim lapses by itself.
const CLAIM = `
  INSERT INTO topup_keys (user_id, idempotency_key, request_id, request_digest, expires_at)
  VALUES ($1, $2, $3, $4, ledger_now() + interval '20 seconds')
  ON CONFLICT (user_id, idempotency_key) DO UPDATE
    SET request_id = $3, request_digest = $4, url = NULL, expires_at = excluded.expires_at
    WHERE topup_keys.expires_at <= ledger_now()
  RETURNING 1`;

// From the claim's start, so that the key never outlives the session.
const KEEP = `
  UPDATE topup_keys SET url = $4, expires_at = expires_at + interval '24 hours -20 seconds'
  WHERE ${OF_KEY} AND request_id = $3`;

export interface PageRequest {
  readonly userId: string;
  readonly requestId: string;
  readonly key?: string;
  /** What must be equal in two requests under one key. */
  readonly meaning: readonly (string | number)[];
}

export interface Opened {
  readonly url: string;
  readonly replayed: boolean;
}

/** Idempotency for top-up sessions. A claim stands in for a lock, which cannot span the network. */
@Injectable()
export class TopupKeys {
  constructor(private readonly database: Database) {}

  /** Runs `create` unless the key has a URL. A failure leaves the key unused. */
  async once(request: PageRequest, create: () => Promise<string>): Promise<Opened> {
    const { userId, key, requestId, meaning } = request;
    if (key === undefined) return { url: await create(), replayed: false };
    const digest = createHash('sha256').update(JSON.stringify(meaning)).digest('hex');
    const claim = [userId, key, requestId];
    const deadlineMs = performance.now() + MAX_WAIT_MS;
    do {
      const [used] = await this.database.query<{ request_digest: string; url: string | null }>(
        `SELECT request_digest, url FROM topup_keys WHERE ${OF_KEY} AND expires_at > ledger_now()`,
        [userId, key],
      );
      if (used?.url) {
        if (used.request_digest === digest) return { url: used.url, replayed: true };
        throw new ApiError('idempotency_mismatch', { param: 'idempotency_key' });
      }
      if (!used && (await this.write(CLAIM, [...claim, digest])).length > 0) {
        return { url: await this.fulfil(claim, create), replayed: false };
      }
      await sleep(POLL_MS);
    } while (performance.now() < deadlineMs);
    throw new ApiError('upstream_error', {
      message: 'Another request with this key is still waiting for Stripe; retry shortly',
    });
  }

  async forgetExpired(): Promise<void> {
    await this.write('DELETE FROM topup_keys WHERE expires_at <= (SELECT ledger_now())', []);
  }

  private async fulfil(claim: string[], create: () => Promise<string>): Promise<string> {
    const url = await create().catch(async (error: unknown) => {
      await this.write(`DELETE FROM topup_keys WHERE ${OF_KEY} AND request_id = $3`, claim);
      throw error;
    });
    await this.write(KEEP, [...claim, url]);
    return url;
  }

  /** In a transaction, which fixes its isolation and durability whatever the server's defaults. */
  private write(sql: string, values: unknown[]): Promise<object[]> {
    return this.database.transaction((session) => session.query(sql, values));
  }
}
