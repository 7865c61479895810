import { Injectable } from '@nestjs/common';
import { BackgroundJob, BackgroundWorker } from '../../common/background-job';
import { Database } from '../../database/database';

// In order, so that two instances never wait for each other.
const SAVE = `
  INSERT INTO key_uses SELECT id, (SELECT ledger_now()) FROM unnest($1::text[]) AS id ORDER BY id
  ON CONFLICT (key_id) DO UPDATE SET used_at = greatest(key_uses.used_at, excluded.used_at)`;

/** When each product key was last sent. A request only marks its key in memory. */
@Injectable()
export class KeyUses extends BackgroundWorker {
  private readonly unsaved = new Set<string>();
  protected readonly jobs = [new BackgroundJob('record uses of keys', 2000, () => this.save())];

  constructor(private readonly database: Database) {
    super();
  }

  note(keyId: string): void {
    this.unsaved.add(keyId);
  }

  async lastOf(keyIds: readonly string[]): Promise<Map<string, Date>> {
    const rows = await this.database.query<{ key_id: string; used_at: Date }>(
      'SELECT key_id, used_at FROM key_uses WHERE key_id = ANY($1)',
      [keyIds],
    );
    return new Map(rows.map(({ key_id, used_at }) => [key_id, used_at]));
  }

  private async save(): Promise<void> {
    const keyIds = [...this.unsaved];
    if (keyIds.length === 0) return;
    this.unsaved.clear();
    try {
      await this.database.transaction((session) => session.query(SAVE, [keyIds]));
    } catch (error) {
      // Better dated late than lost: a key that seems unused gets revoked.
      for (const keyId of keyIds) this.note(keyId);
      throw error;
    }
  }
}
