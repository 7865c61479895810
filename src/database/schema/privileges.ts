import type { Client } from 'pg';
import { logger } from '../../common/logger';
import { type Grant, readWalletObjects, type WalletObject } from './wallet-objects';

const TO_RUN_THE_WALLET: Record<WalletObject['kind'], string> = {
  TABLE: 'SELECT, INSERT, UPDATE, DELETE',
  SEQUENCE: 'USAGE',
  FUNCTION: 'EXECUTE',
};

/**
 * Takes back what default privileges gave away, as they give every table to the web on Supabase.
 * An object that `isNew` has no other grants. Older ones are reviewed once, and again after a
 * restore, which makes them anew: `installation.reviewed_table` then no longer has its own id.
 */
export async function restrictPrivileges(
  client: Client,
  schema: string,
  names: readonly string[],
  isNew: (object: WalletObject) => boolean,
): Promise<void> {
  const objects = await readWalletObjects(client, schema, names);
  const [made, older] = [objects.filter(isNew), objects.filter((object) => !isNew(object))];
  if (objects.length === 0) return;
  const { rowCount: isUnreviewed } = await client.query(
    'SELECT FROM installation WHERE reviewed_table IS DISTINCT FROM tableoid',
  );

  const statements = isUnreviewed ? ['UPDATE installation SET reviewed_table = tableoid'] : [];
  const cutOff = new Set<string>();
  const kept = older.flatMap((object) =>
    object.grants.flatMap((grant) => {
      if (!isUnreviewed || isOnPurpose(grant, object)) return [{ object, grant }];
      statements.push(...revoke(grant, object));
      if (object.kind === 'TABLE') cutOff.add(grant.role);
      return [];
    }),
  );

  // Columns' defaults call the functions, so whoever keeps a table needs those too.
  const users = new Set(
    kept.filter(({ object }) => object.kind === 'TABLE').map(({ grant }) => grant.role),
  );
  for (const object of older.filter(({ kind }) => isUnreviewed && kind === 'FUNCTION')) {
    for (const role of users)
      statements.push(`GRANT EXECUTE ON FUNCTION ${object.reference} TO ${role}`);
  }

  // A role that instances use in place of the owner must go on working after an upgrade.
  const may = (role: string, privilege: string, table: string) =>
    kept.some(
      ({ object, grant }) =>
        object.name === table &&
        !object.hasRowPolicies &&
        grant.role === role &&
        !grant.isWebRole &&
        grant.privileges.includes(privilege),
    );
  const runners = [...users].filter(
    (role) => may(role, 'UPDATE', 'wallets') && may(role, 'INSERT', 'entries'),
  );
  for (const object of made) {
    const { kind, reference, grants } = object;
    statements.push(
      ...grants.flatMap((grant) => revoke(grant, object)),
      ...runners.map(
        (role) => `GRANT ${TO_RUN_THE_WALLET[kind]} ON ${kind} ${reference} TO ${role}`,
      ),
    );
  }

  // One to a message, as Citus needs them.
  for (const statement of statements) await client.query(statement);
  if (cutOff.size > 0) {
    logger.warn(
      { roles: [...cutOff] },
      'revoked what default privileges gave on the wallet’s tables',
    );
  }
}

/** PostgreSQL does not record where a grant came from, so this goes by what it looks like. */
function isOnPurpose(grant: Grant, { kind, hasRowPolicies }: WalletObject): boolean {
  const { role, privileges, defaults, isWebRole, isConnected } = grant;
  if (kind === 'FUNCTION' && role === 'PUBLIC') return false;
  const isAsByDefault =
    privileges.length === defaults.length && privileges.every((name) => defaults.includes(name));
  const isForReports = !isWebRole && privileges.every((name) => name === 'SELECT');
  return !isAsByDefault || isForReports || isConnected || hasRowPolicies;
}

/** Revoking a table also revokes its columns, which no default privilege gives. */
function revoke({ role, onColumns }: Grant, { kind, reference }: WalletObject): string[] {
  return [
    `REVOKE ALL ON ${kind} ${reference} FROM ${role} CASCADE`,
    ...onColumns.map((privilege) => `GRANT ${privilege} ON ${reference} TO ${role}`),
  ];
}
