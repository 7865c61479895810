// All that the wallet uses of pg and TypeORM beyond their public interfaces, each with its reason.
// test/database/internals.test.ts fails when a new version of either changes one.

import type { Client } from 'pg';
import type { QueryRunner } from 'typeorm';

/** pg writes each statement by itself. One packet saves a charge a system call for each. */
export function inOnePacket<Result>(client: Client, send: () => Result): Result {
  const { stream } = client.connection;
  stream.cork();
  try {
    return send();
  } finally {
    stream.uncork();
  }
}

/** TypeORM's own `startTransaction` takes two round trips, and cannot join a pipeline. */
export function tellOfTransaction(runner: QueryRunner, isActive: boolean): void {
  // Untold, it refuses row locks, and its `save` would commit the transaction early.
  Object.assign(runner, { isTransactionActive: isActive });
}

/** A pooler greets its clients with an id of its own making, which is how it can be noticed. */
export function greetedProcessId(client: Client): number {
  return (client as Client & { processID: number }).processID;
}

/** `end` alone would wait for answers that a silent server never sends. */
export function destroy(client: Client, reason?: Error): void {
  client.end().catch(() => undefined);
  client.connection.stream.destroy(reason);
}

/** pg binds a login to its TLS channel where the server offers that, but cannot insist on it. */
export function requireChannelBinding(client: Client): void {
  const { connection } = client;
  const refuse = () =>
    connection.stream.destroy(new Error('The server did not use channel binding'));
  let isProven = false;
  connection.on('authenticationCleartextPassword', refuse);
  connection.on('authenticationMD5Password', refuse);
  connection.on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
    if (!mechanisms.includes('SCRAM-SHA-256-PLUS')) refuse();
  });
  connection.on('authenticationSASLFinal', () => (isProven = true));
  connection.once('readyForQuery', () => isProven || refuse());
}
