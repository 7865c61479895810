import { parseDatabaseUrl } from '../../config/database-url';
import { checksLessThanBefore } from './tls';

/** Where a database is, without its password. */
export function databaseAddress(databaseUrl: string): string {
  const { hosts, parameters } = parseDatabaseUrl(databaseUrl);
  const address = `${hosts.map(({ name, port }) => `${name}:${port}`).join()}/${parameters.dbname ?? ''}`;
  // An unescaped slash in the password pushes the password into the host and the path.
  return address.includes('@') ? 'DATABASE_URL' : address;
}

/** Where a URL may not do what its author expects. */
export function warningsAbout(databaseUrl: string): string[] {
  const url = parseDatabaseUrl(databaseUrl);
  const warnings = url.ignored.map((name) => `the parameter ${name} of DATABASE_URL has no effect`);
  if (checksLessThanBefore(url)) {
    warnings.push(
      `with sslmode=${url.sslMode} the database's identity is not fully verified, as in psql. ` +
        'Release 1.0.0 did verify it; for that, use sslmode=verify-full',
    );
  }
  if (url.parameters.host?.includes(',') && url.target === 'any') {
    warnings.push('DATABASE_URL may lead to a standby; add target_session_attrs=read-write');
  }
  return warnings;
}
