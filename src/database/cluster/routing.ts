import { type Session, type Statement, type Statements, WRITES } from '../session';
import { byShard, type ShardMap } from './shard-map';

/**
 * SQL that only a cluster runs, where `$users` is the users at hand. To a single server it is a
 * comment, so both run the same statements.
 */
export const onCluster = (sql: string) => ` /*cluster ${sql} */`;

/**
 * What lets Citus send a statement to one shard. The collation keeps the list from the index,
 * which has a better key in the statement's own conditions.
 */
export const amongUsers = (column: string) => `${column} = ANY($users COLLATE "default")`;

/**
 * Before a SELECT: it then sees each table through a view of the same name, so that every mention
 * is filtered. A statement that only reads gets this unasked.
 */
export const WITH_VIEWS = onCluster('$views');

const MARKED = /\/\*cluster ([^]*?) \*\//g;
const rewritten = new WeakMap<ShardMap, Map<string, string | undefined>>();

/** The statement for one shard, or `undefined` if it is that already. */
export function forShard(text: string, tables: readonly string[], parameter: number) {
  const named = tables.filter((table) => new RegExp(`\\b(FROM|JOIN) ${table}\\b`).test(text));
  let routed = text.replace(MARKED, '$1');
  if (routed === text) {
    if (named.length === 0 || WRITES.test(text)) return undefined;
    routed = `$views SELECT * FROM (${text}) routed`;
  }
  const views = named.map(
    (table) =>
      `${table} AS NOT MATERIALIZED (SELECT * FROM ${table} WHERE ${amongUsers('user_id')})`,
  );
  return routed
    .replace('$views', () => `WITH ${views.join(', ')}`)
    .replaceAll('$users', () => `$${parameter}::text[]`);
}

/** Statements about these users only, who must all be in one shard. */
export function routedTo(
  session: Statements,
  map: ShardMap | undefined,
  userIds: readonly string[],
) {
  if (!map) return session;
  const known = rewritten.get(map) ?? new Map<string, string | undefined>();
  rewritten.set(map, known);

  const routed: Statements = {
    pipeline: (start) => session.pipeline(start),
    query(sql: string | Statement, values: unknown[] = []) {
      const { name, text: plain } = typeof sql === 'string' ? { name: undefined, text: sql } : sql;
      const text = known.has(plain)
        ? known.get(plain)
        : forShard(plain, map.tables, values.length + 1);
      if (name) known.set(plain, text);
      if (text === undefined) return session.query(sql, values);
      return session.query(name ? { name: `${name}_in_shard`, text } : text, [...values, userIds]);
    },
  };
  return routed;
}

/** Reads about several users, one shard at a time. The rows come in the order of the users. */
export async function readByShard<Row extends { user_id: string }>(
  session: Session,
  userIds: readonly string[],
  sql: string,
  valuesFor: (someUserIds: readonly string[]) => unknown[],
): Promise<Row[]> {
  const rows: Row[] = [];
  for (const some of byShard(session.shards, userIds, (userId) => userId)) {
    rows.push(...(await routedTo(session, session.shards, some).query<Row>(sql, valuesFor(some))));
  }
  const places = new Map(userIds.map((userId, place) => [userId, place]));
  return rows.sort(
    (left, right) => (places.get(left.user_id) ?? 0) - (places.get(right.user_id) ?? 0),
  );
}
