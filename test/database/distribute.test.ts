import { DISTRIBUTED_TABLES } from '../../src/database/cluster/distribute';
import { createDatabase, runCommand } from '../support';

let database, run;
beforeAll(async () => {
  database = await createDatabase();
  run = (...args) => runCommand(args, { DATABASE_URL: database.url });
  await run('migrate');
});

test('without Citus, the command says what to install', async () => {
  expect(await run('distribute', '--dry-run')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('It has no Citus'),
  });
  expect((await run('distribute', '--dryrun')).code).toBe(2);
});

test('each unique key of a table that is distributed by user starts with the user', async () => {
  const keys = await database.query(
    `SELECT indrelid::regclass::text AS name, indkey[0] = attnum AS is_first
     FROM pg_index JOIN pg_attribute ON attrelid = indrelid AND attname = 'user_id'
     WHERE indisunique AND indrelid = ANY($1::regclass[])`,
    [DISTRIBUTED_TABLES],
  );
  expect(keys).toContainEqual({ name: 'entries', is_first: true });
  expect(keys.filter(({ is_first }) => !is_first)).toEqual([]);
});
