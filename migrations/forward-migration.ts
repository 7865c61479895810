import type { MigrationInterface, QueryRunner } from 'typeorm';

/** A migration written as SQL, with no way back: undoing one would delete records of money. */
export abstract class ForwardMigration implements MigrationInterface {
  protected abstract readonly sql: string;

  /**
   * Indexes on tables that may be large, built after `sql` while writes go on. Each name maps to
   * what follows `ON`: `{ entries_by_member: 'entries (user_id, member) WHERE member IS NOT NULL' }`.
   */
  readonly concurrentIndexes: Readonly<Record<string, string>> = {};

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(this.sql);
    for (const [name, definition] of Object.entries(this.concurrentIndexes)) {
      await runner.query(`CREATE INDEX ${name} ON ${definition}`);
    }
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations only go forward; restore a backup instead'));
  }
}
