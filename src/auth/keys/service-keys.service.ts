import { Injectable } from '@nestjs/common';
import { Not } from 'typeorm';
import { type BackgroundJob, BackgroundWorker } from '../../common/background-job';
import { Settings } from '../../config/settings';
import { Database } from '../../database/database';
import type { Session } from '../../database/session';
import { TableSnapshot } from '../../database/table-snapshot';
import { SCOPES, type ServiceCaller } from '../caller';
import { KeyUses } from './key-uses.service';
import { ProductKey } from './product-key.entity';
import { digestSecret, Secrets } from './secrets';

export const PRODUCT_KEY_START = 'uwk_';

/** Tells who holds a service key, from memory: neither a good nor a made-up key costs a query. */
@Injectable()
export class ServiceKeys extends BackgroundWorker {
  private readonly sharedKeys: Secrets;
  private readonly sharedCallers: readonly ServiceCaller[];
  readonly productKeys: TableSnapshot<Map<string, ServiceCaller>>;
  protected readonly jobs: readonly BackgroundJob[];

  constructor(
    { serviceKeys }: Settings,
    database: Database,
    private readonly uses: KeyUses,
  ) {
    super();
    this.sharedKeys = new Secrets(serviceKeys);
    this.sharedCallers = serviceKeys.map((key) => ({
      kind: 'service',
      // The same on every instance, wherever the key stands in its list.
      actor: `service:${digestSecret(key).slice(0, 6)}`,
      keyPrefix: key.slice(0, 8),
      // Making credits out of nothing takes a key that was issued for it.
      scopes: SCOPES.filter((scope) => scope !== 'grant'),
      isSuspended: false,
    }));
    this.productKeys = new TableSnapshot(database, 'product_keys', loadProductKeys);
    this.jobs = this.productKeys.jobs;
  }

  async identify(key: string): Promise<ServiceCaller | undefined> {
    const digest = digestSecret(key);
    const shared = this.sharedCallers[this.sharedKeys.indexOf(digest)];
    if (shared || !key.startsWith(PRODUCT_KEY_START)) return shared;
    const caller = (await this.productKeys.current()).get(digest);
    if (caller) this.uses.note(caller.actor);
    return caller;
  }
}

async function loadProductKeys({ manager }: Session): Promise<Map<string, ServiceCaller>> {
  const keys = await manager.findBy(ProductKey, { status: Not('revoked') });
  return new Map(
    keys.map(({ id, digest, prefix, scopes, status, product, features }) => [
      digest,
      {
        kind: 'service',
        actor: id,
        keyPrefix: prefix,
        scopes,
        isSuspended: status === 'suspended',
        reach: { product, features },
      },
    ]),
  );
}
