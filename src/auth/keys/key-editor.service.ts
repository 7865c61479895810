import { randomBytes } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { LessThan } from 'typeorm';
import { type Author, recordAudit } from '../../audit/record-audit';
import { uniqueId } from '../../common/unique-ids';
import { Database } from '../../database/database';
import type { Session } from '../../database/session';
import { ApiError } from '../../http/api-error';
import { toKeyBody } from './key.dto';
import { type KeyStatus, ProductKey } from './product-key.entity';
import { digestSecret } from './secrets';
import { PRODUCT_KEY_START, ServiceKeys } from './service-keys.service';

const ACTION_TO_REACH: Record<KeyStatus, string> = {
  active: 'key.resume',
  suspended: 'key.suspend',
  revoked: 'key.revoke',
};

export type KeyTerms = Pick<ProductKey, 'product' | 'scopes' | 'features'>;

@Injectable()
export class KeyEditor {
  constructor(
    private readonly database: Database,
    private readonly serviceKeys: ServiceKeys,
  ) {}

  /** Newest first. */
  list(limit: number, beforeId?: string): Promise<ProductKey[]> {
    const where = beforeId === undefined ? {} : { id: LessThan(beforeId) };
    return this.database.use(({ manager }) =>
      manager.find(ProductKey, { where, order: { id: 'DESC' }, take: limit }),
    );
  }

  /**
   * A replay has the key without its secret. A new secret would be no safer: a late copy of the
   * request would then end the one that the first answer has put to use.
   */
  async create(
    author: Author,
    { product, scopes, features }: KeyTerms,
    { reason, idempotencyKey }: { reason?: string; idempotencyKey?: string },
  ): Promise<{ key: ProductKey; secret?: string }> {
    const terms = { product, scopes: [...new Set(scopes)], features };
    const idempotencyDigest = idempotencyKey === undefined ? null : digestSecret(idempotencyKey);
    const created = await this.database.transaction(async (session) => {
      const earlier = idempotencyDigest && (await findEarlier(session, idempotencyDigest, terms));
      if (earlier) return { key: earlier };
      const secret = PRODUCT_KEY_START + randomBytes(24).toString('hex');
      const key = session.manager.create(ProductKey, {
        ...terms,
        id: uniqueId('key'),
        prefix: secret.slice(0, 12),
        digest: digestSecret(secret),
        status: 'active',
        idempotencyDigest,
      });
      await session.manager.insert(ProductKey, key);
      const after = toKeyBody(key);
      await recordAudit(session, author, { action: 'key.create', subject: key.id, reason, after });
      return { key, secret };
    });
    await this.serviceKeys.productKeys.catchUp();
    return created;
  }

  async setStatus(
    author: Author,
    id: string,
    status: KeyStatus,
    reason?: string,
  ): Promise<ProductKey> {
    const changed = await this.database.transaction(async (session) => {
      const key = await session.manager.findOne(ProductKey, {
        where: { id },
        lock: { mode: 'pessimistic_write' },
      });
      if (!key) throw new ApiError('not_found', { message: 'No such key' });
      if (key.status === status) return key;
      if (key.status === 'revoked') {
        throw new ApiError('invalid_request', { message: 'This key is revoked, which is final' });
      }
      await session.manager.update(ProductKey, { id }, { status });
      await recordAudit(session, author, {
        action: ACTION_TO_REACH[status],
        subject: id,
        reason,
        before: { status: key.status },
        after: { status },
      });
      return { ...key, status };
    });
    await this.serviceKeys.productKeys.catchUp();
    return changed;
  }
}

async function findEarlier(session: Session, idempotencyDigest: string, terms: KeyTerms) {
  // A copy that is still under way has no row to find yet.
  await session.takeTurn(`product key ${idempotencyDigest}`);
  const earlier = await session.manager.findOneBy(ProductKey, { idempotencyDigest });
  if (earlier && !isDeepStrictEqual(meaningOf(earlier), meaningOf(terms))) {
    throw new ApiError('idempotency_mismatch', { param: 'idempotency_key' });
  }
  return earlier;
}

function meaningOf({ product, scopes, features }: KeyTerms) {
  return [product, new Set(scopes), new Set(features)];
}
