/** Some rows of one table in one wallet: those that were asked for, and those made since. */
export class Rows<Key, Row> {
  // Made on first use: a plain charge needs none, and a group has many wallets.
  private known?: Map<Key, Row | undefined>;
  private changed?: Set<Key>;

  get(key: Key): Row | undefined {
    return this.known?.get(key);
  }

  values(): Row[] {
    return [...(this.known?.values() ?? [])].filter((row) => row !== undefined);
  }

  /** Whether the row is still to be read. From then on it counts as absent until it is loaded. */
  ask(key: Key): boolean {
    if (this.known?.has(key)) return false;
    (this.known ??= new Map()).set(key, undefined);
    return true;
  }

  /** What is stored never replaces what has been decided since. */
  load(key: Key, row: Row): void {
    if (!this.get(key) && !this.changed?.has(key)) (this.known ??= new Map()).set(key, row);
  }

  /** `undefined` removes the row. */
  put(key: Key, row: Row | undefined): void {
    (this.known ??= new Map()).set(key, row);
    (this.changed ??= new Set()).add(key);
  }

  /** What must be saved. Each change is given out once. */
  takeChanges(): readonly (readonly [Key, Row | undefined])[] {
    if (!this.changed) return NONE;
    const changes = [...this.changed].map((key) => [key, this.get(key)] as const);
    this.changed = undefined;
    return changes;
  }
}

const NONE = [] as const;
