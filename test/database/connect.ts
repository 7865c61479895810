import { Database } from '../../src/database/database';
import { migrate } from '../../src/database/migrate';
import { afterFile } from '../support';

/** The wallet's own way to a database, in this process. */
export async function openDatabase(databaseUrl: string, settings = {}) {
  await migrate({ databaseUrl, ...settings });
  const database = await Database.open({ databaseUrl, ledgerTimeoutMs: 10_000, ...settings });
  afterFile(() => database.close());
  return database;
}

/** Makes a role that can log in, and answers its name and its URL for the database. */
export async function createRole(database, options = '') {
  const name = `role_${crypto.randomUUID().slice(0, 8)}`;
  await database.query(`CREATE ROLE ${name} LOGIN PASSWORD 'secret' ${options}`);
  return {
    name,
    url: Object.assign(new URL(database.url), { username: name, password: 'secret' }).href,
  };
}
