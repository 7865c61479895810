import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { Database } from '../../dist/src/database/database';
import { LedgerService } from '../../dist/src/ledger/ledger.service';

/** How often each command makes the ledger wait for PostgreSQL, seen by a relay between the two. */
export async function countRoundTrips(databaseUrl: string, commands: object[]) {
  const url = new URL(databaseUrl);
  const target = { host: url.hostname, port: Number(url.port), noDelay: true };
  let trips = 0;
  const relay = createServer({ noDelay: true }, (client) => {
    const server = connect(target);
    let isWaiting = false;
    client.on('data', () => ((trips += Number(!isWaiting)), (isWaiting = true)));
    server.on('data', () => (isWaiting = false));
    client.pipe(server).pipe(client);
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  url.port = String((relay.address() as AddressInfo).port);

  const database = await Database.open({ databaseUrl: url.href, ledgerTimeoutMs: 5000 });
  const ledger = new LedgerService(database);
  const counts = [];
  for (const command of commands) {
    const tries = [];
    // The fewest of several: the first opens a connection.
    for (const attempt of [1, 2, 3]) {
      trips = 0;
      await ledger.submit({ ...command, idempotencyKey: `round trips ${attempt}` });
      tries.push(trips);
    }
    counts.push(Math.min(...tries));
  }
  await database.close();
  relay.close();
  return counts;
}
