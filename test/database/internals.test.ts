import { Socket } from 'node:net';
import { Client } from 'pg';
import { destroy, greetedProcessId, inOnePacket } from '../../src/database/connection/internals';
import { ProductKey } from '../../src/auth/keys/product-key.entity';
import { createDatabase } from '../support';
import { openDatabase } from './connect';

// Channel binding needs TLS, so tls.test.ts has its test.

let database;
beforeAll(async () => (database = await createDatabase()));

async function connect(stream = new Socket()) {
  const client = new Client({
    connectionString: database.url,
    pipeline: true,
    stream: () => stream,
  });
  client.on('error', () => undefined);
  await client.connect();
  return client;
}

test('pg sends nothing of a pipeline until all of it is written, and then sends it', async () => {
  const socket = new Socket();
  const client = await connect(socket);
  const before = socket.bytesWritten;
  let heldBytes;
  const answers = inOnePacket(client, () => {
    const queries = [client.query('SELECT 1 AS n'), client.query('SELECT $1::int AS n', [2])];
    heldBytes = socket.writableLength;
    return queries;
  });
  expect((await Promise.all(answers)).map(({ rows }) => rows)).toEqual([[{ n: 1 }], [{ n: 2 }]]);
  expect(heldBytes).toBe(socket.bytesWritten - before);
  await client.end();
});

test('pg keeps the process id of the greeting, and gives up a query when destroyed', async () => {
  const client = await connect();
  const { rows } = await client.query('SELECT pg_backend_pid() AS id');
  expect(greetedProcessId(client)).toBe(rows[0].id);

  const holder = await database.connect();
  await holder.query('SELECT pg_advisory_lock(1)');
  const waiting = client.query('SELECT pg_advisory_lock(1)');
  destroy(client);
  await expect(waiting).rejects.toThrow(/terminated/);
  await holder.end();
});

test('TypeORM takes the session’s transaction for its own', async () => {
  const wallet = await openDatabase(database.url);
  const key = {
    id: 'k',
    product: 'blog',
    prefix: 'p',
    digest: 'd',
    scopes: [],
    features: [],
    status: 'active',
  };
  const work = wallet.transaction(async ({ manager }) => {
    await manager.save(ProductKey, key);
    const found = await manager.find(ProductKey, { lock: { mode: 'pessimistic_write' } });
    throw new Error(`Locked ${found.length}`);
  });
  await expect(work).rejects.toThrow('Locked 1');
  expect(await database.query('TABLE product_keys')).toEqual([]);
});
