import * as fs from 'node:fs';
import { join } from 'node:path';
import { logger } from '../../common/logger';

export const MAX_LOG_BYTES = 10 * 2 ** 20;

/** By name, since the directory may be one that holds other things too. */
const IGNORED = '/.gitignore\n/credentials.env*\n/postgres/\n/postgres.log*\n/postgres.new-*\n';

/** Keeps the ledger and the credentials out of a repository that the directory lies in. */
export function hideFromGit(dataDirectory: string): void {
  fs.mkdirSync(dataDirectory, { recursive: true, mode: 0o700 });
  const path = join(dataDirectory, '.gitignore');
  if (!fs.existsSync(path)) fs.writeFileSync(path, IGNORED);
}

/** Keeps one earlier log. Copied and truncated, because the server holds the file open. */
export function rotateLog(path: string): void {
  try {
    if ((fs.statSync(path, { throwIfNoEntry: false })?.size ?? 0) < MAX_LOG_BYTES) return;
    fs.copyFileSync(path, `${path}.1`);
    fs.truncateSync(path);
  } catch (error) {
    logger.warn({ error }, "could not rotate the embedded database's log");
  }
}
