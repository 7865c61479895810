import fc from 'fast-check';
import { hashText } from '../../src/database/cluster/hash-text';
import { byShard, ShardMap } from '../../src/database/cluster/shard-map';
import { createDatabase } from '../support';

test("a user's hash is PostgreSQL's, by which Citus places the rows", async () => {
  const text = fc.string({ unit: 'grapheme', maxLength: 40 }).filter((id) => !id.includes('\0'));
  const ascii = Array.from({ length: 40 }, (_, length) =>
    'usr_0123456789'.repeat(3).slice(0, length),
  );
  const ids = [...ascii, ...fc.sample(text, { seed: 1, numRuns: 500 })];
  const rows = await (
    await createDatabase()
  ).query(
    'SELECT hashtext(id) FROM unnest($1::text[]) WITH ORDINALITY AS given (id, place) ORDER BY place',
    [ids],
  );
  expect(ids.map(hashText)).toEqual(rows.map(({ hashtext }) => hashtext));
});

test('commands are split by shard, in the order of the shards', () => {
  const map = new ShardMap(
    ['wallets'],
    [
      [-1, 1],
      [2 ** 31 - 1, 2],
    ],
  );
  const ids = Array.from({ length: 50 }, (_, index) => `usr_${index}`);
  expect(byShard(map, ids, (id) => id)).toEqual([
    ids.filter((id) => hashText(id) < 0),
    ids.filter((id) => hashText(id) >= 0),
  ]);
  expect(map.shards.map(({ standIn }) => map.shardOf(standIn))).toEqual(map.shards);
  expect(byShard(undefined, ids, (id) => id)).toEqual([ids]);
});
