const CREATED = /\bCREATE (?:\w+ ){0,3}?(?:TABLE|VIEW|SEQUENCE|FUNCTION) (?:IF NOT EXISTS )?(\w+)/g;

/**
 * A migration written as SQL, with no way back: undoing one would delete records of money.
 * The release before it still serves while it runs, and after, so it only adds, and it neither
 * rewrites nor reads a large table. The class's name ends in its timestamp.
 */
export abstract class ForwardMigration {
  protected abstract readonly sql: string;

  /**
   * Indexes on tables that may be large, built after `sql` while writes go on. Each name maps to
   * what follows `ON`: `{ entries_by_member: 'entries (user_id, member) WHERE member IS NOT NULL' }`.
   */
  readonly concurrentIndexes: Readonly<Record<string, string>> = {};

  /** What it creates. In a shared schema, this tells the wallet's objects from others'. */
  get objectNames(): string[] {
    return [...this.sql.matchAll(CREATED)].map(([, name]) => name as string);
  }

  mentions(table: string): boolean {
    return this.sql.replace(/--.*/g, '').split(/\W+/).includes(table);
  }

  async up(connection: { query(sql: string): Promise<unknown> }): Promise<void> {
    await connection.query(this.sql);
  }
}
