import type { Client } from 'pg';
import { hashText } from './hash-text';

export interface Shard {
  /** Its place among the shards. Transactions that need several lock them in this order. */
  readonly index: number;
  /** Names the worker that has it. */
  readonly worker: number;
  /** A key that falls in this shard, for rows that belong to no one user. */
  readonly standIn: string;
  readonly highestHash: number;
}

/** On a single server, every user is here. */
export const ONLY_SHARD: Shard = { index: 0, worker: 0, standIn: '', highestHash: 2 ** 31 - 1 };

const IS_CITUS = `SELECT to_regclass('pg_catalog.pg_dist_shard') IS NOT NULL AS is_citus`;

const READ_MAP = `
  SELECT array(
    SELECT relname::text FROM pg_dist_partition JOIN pg_class ON oid = logicalrelid
    WHERE relnamespace = quote_ident($1)::regnamespace AND partmethod = 'h' ORDER BY 1
  ) AS tables, (
    SELECT json_agg(json_build_array(shardmaxvalue::int, groupid) ORDER BY shardmaxvalue::int)
    FROM pg_dist_shard JOIN pg_dist_placement USING (shardid)
    WHERE logicalrelid = to_regclass(format('%I.wallets', $1::text))
  ) AS ranges`;

type Range = readonly [highestHash: number, worker: number];

/** Where Citus keeps each user's rows. It is only a guess: a statement that it misleads fails. */
export class ShardMap {
  readonly shards: readonly Shard[];

  constructor(
    /** The distributed tables. All are distributed by `user_id`, and lie together. */
    readonly tables: readonly string[],
    private readonly ranges: readonly Range[],
  ) {
    const standIns = new Map<number, string>();
    for (let number = 0; standIns.size < ranges.length; number += 1) {
      const index = this.indexOf(String(number));
      if (!standIns.has(index)) standIns.set(index, String(number));
    }
    this.shards = ranges.map(([highestHash, worker], index) => {
      return { index, worker, highestHash, standIn: standIns.get(index) as string };
    });
  }

  /** `undefined` unless the ledger in this schema is distributed. */
  static async read(client: Client, schema: string): Promise<ShardMap | undefined> {
    if (!(await client.query<{ is_citus: boolean }>(IS_CITUS)).rows[0]?.is_citus) return undefined;
    type Row = { tables: string[]; ranges: Range[] | null };
    const [row] = (await client.query<Row>(READ_MAP, [schema])).rows;
    return row?.tables.includes('wallets') && row.ranges
      ? new ShardMap(row.tables, row.ranges)
      : undefined;
  }

  shardOf(userId: string): Shard {
    return this.shards[this.indexOf(userId)] as Shard;
  }

  isSameAs(other: ShardMap | undefined): boolean {
    return (
      JSON.stringify([this.tables, this.ranges]) === JSON.stringify([other?.tables, other?.ranges])
    );
  }

  private indexOf(key: string): number {
    const hash = hashText(key);
    return this.ranges.findIndex(([highestHash]) => hash <= highestHash);
  }
}

/** The items of each shard, in the order of the shards. */
export function byShard<Item>(
  map: ShardMap | undefined,
  items: readonly Item[],
  userIdOf: (item: Item) => string,
): (readonly Item[])[] {
  if (!map) return [items];
  const groups = map.shards.map((): Item[] => []);
  for (const item of items) groups[map.shardOf(userIdOf(item)).index]?.push(item);
  return groups.filter((group) => group.length > 0);
}
