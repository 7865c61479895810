import { hash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { migrations } from '../../migrations';
import { type Database, eventually, PROJECT_ROOT, type Wallet } from '../support';

export const RELEASES = join(PROJECT_ROOT, 'test', 'releases');

export const keptVersions = () => readdirSync(RELEASES).filter((name) => /^\d/.test(name));

export function readRelease(version: string) {
  const read = (name: string) => readFileSync(join(RELEASES, version, name), 'utf8');
  return {
    dump: read('database.sql'),
    openapi: JSON.parse(read('openapi.json')),
    migrations: JSON.parse(read('migrations.json')),
    replay: JSON.parse(read('replay.json')),
  };
}

/** Today's migrations in their order, each with a digest of its SQL. */
export function describeMigrations() {
  return migrations.map((Migration) => ({
    name: Migration.name,
    sha256: hash('sha256', new Migration()['sql']),
  }));
}

/** Waits for the work that a dump may have caught half-way. */
export function untilIdle(database: Database) {
  const left = 'SELECT user_id FROM erasures UNION ALL SELECT user_id FROM event_outbox';
  return eventually(async () => expect(await database.query(left)).toEqual([]));
}

/** Sends a recorded request. `as` is `service`, `admin`, or a product's key. */
export async function send(wallet: Wallet, { as, method, path, body, csv }: Record<string, never>) {
  const caller = wallet[as] ?? wallet.withKey(as);
  const options = csv && { raw: csv, headers: { 'content-type': 'text/csv' } };
  const answer = await caller.call(method, path, body, options);
  // An error's id is new each time, and its wording may change.
  const { request_id, error, message, ...lasting } = answer.body;
  // The replay itself uses keys, and that is noted in the background.
  if (path === '/admin/api/keys') for (const key of lasting.items ?? []) delete key.last_used_at;
  return { status: answer.status, body: lasting };
}
