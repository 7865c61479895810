import { ForwardMigration } from './forward-migration';

/** Lets a retry find the product key that it made, and a search the wallets with a similar id. */
export class StaffLookups1798000300000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE product_keys ADD COLUMN idempotency_digest text UNIQUE;
  `;

  // A user id never changes, so a charge does not write to this index.
  override readonly concurrentIndexes = { wallets_by_lower_case: 'wallets (lower(user_id))' };
}
