/** Some rows of one table in one wallet: those that were asked for, and those made since. */
export class Rows<Key, Row> {
  // Made on first use: a plain charge needs none, and a group has many wallets.
  private known?: Map<Key, Row | undefined>;
  private changed?: Key[];

  get(key: Key): Row | undefined {
    return this.known?.get(key);
  }

  values(): Row[] {
    const rows: Row[] = [];
    this.known?.forEach((row) => row !== undefined && rows.push(row));
    return rows;
  }

  /** Whether the row is still to be read. From then on it counts as absent until it is loaded. */
  ask(key: Key): boolean {
    if (this.known?.has(key)) return false;
    (this.known ??= new Map()).set(key, undefined);
    return true;
  }

  /** What is stored never replaces what has been decided since. */
  load(key: Key, row: Row): void {
    const isDecided = this.known?.has(key) && (this.get(key) ?? this.changed?.includes(key));
    if (!isDecided) (this.known ??= new Map()).set(key, row);
  }

  /** `undefined` removes the row. */
  put(key: Key, row: Row | undefined): void {
    (this.known ??= new Map()).set(key, row);
    if (this.changed) this.changed.push(key);
    else this.changed = [key];
  }

  /** What must be saved. Each change is given out once. */
  takeChanges(): readonly (readonly [Key, Row | undefined])[] {
    if (!this.changed) return NONE;
    const keys = this.changed.length > 1 ? [...new Set(this.changed)] : this.changed;
    const changes = keys.map((key) => [key, this.get(key)] as const);
    this.changed = undefined;
    return changes;
  }
}

const NONE = [] as const;
