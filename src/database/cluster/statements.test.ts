import { amongUsers, forShard, onCluster } from './routing';
import { splitStatements } from './split-statements';

test('a semicolon ends a statement only outside comments, quotes and bodies', () => {
  const sql = `-- It's one; not two.
    SELECT ';', "a;b", '--'; CREATE FUNCTION f() AS $body$ BEGIN $$;$$; END $body$;`;
  expect(splitStatements(sql)).toEqual([
    `SELECT ';', "a;b", '--'`,
    'CREATE FUNCTION f() AS $body$ BEGIN $$;$$; END $body$',
  ]);
});

const TABLES = ['entries', 'holds', 'wallets'];
const FILTER = 'user_id = ANY($3::text[] COLLATE "default")';

test('a read sees only the users at hand, in each table that it names', () => {
  expect(forShard('SELECT 1 FROM holds', TABLES, 3)).toBe(
    `WITH holds AS NOT MATERIALIZED (SELECT * FROM holds WHERE ${FILTER}) ` +
      'SELECT * FROM (SELECT 1 FROM holds) routed',
  );
});

test('a write gains what it says that a cluster needs', () => {
  const sql = `DELETE FROM holds WHERE true${onCluster(`AND ${amongUsers('user_id')}`)}`;
  expect(forShard(sql, TABLES, 3)).toBe(`DELETE FROM holds WHERE true AND ${FILTER}`);
});

test.each([
  // Through a view it would lock nothing.
  'SELECT 1 FROM wallets WHERE user_id = ANY($1) FOR UPDATE',
  'SELECT data_format FROM installation',
])('%s stays as it is', (sql) => {
  expect(forShard(sql, TABLES, 3)).toBeUndefined();
});
