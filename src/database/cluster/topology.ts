import type { Client } from 'pg';
import { ShardMap } from './shard-map';

/** Which worker has a shard decides only how work is spread, so this may be a little behind. */
const MAX_AGE_MS = 10_000;

/** Whether the ledger is distributed, and how. An instance follows a change without a restart. */
export class Topology {
  shards?: ShardMap;
  private readAtMs = -Infinity;

  constructor(private readonly schema: string) {}

  get isStale(): boolean {
    return this.shards !== undefined && performance.now() - this.readAtMs > MAX_AGE_MS;
  }

  /** Says whether it has changed. The connection must be outside a transaction. */
  async refresh(client: Client): Promise<boolean> {
    this.readAtMs = performance.now();
    const shards = await ShardMap.read(client, this.schema);
    if (shards ? shards.isSameAs(this.shards) : !this.shards) return false;
    this.shards = shards;
    return true;
  }
}
