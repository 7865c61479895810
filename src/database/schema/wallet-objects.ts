import type { Client } from 'pg';

/** One role's privileges on an object. */
export interface Grant {
  /** As SQL names it: quoted, or `PUBLIC`. */
  readonly role: string;
  readonly privileges: readonly string[];
  /** What the owner's default privileges give this role on a new object of the kind. */
  readonly defaults: readonly string[];
  /** Its privileges on single columns, such as `SELECT (user_id)`. */
  readonly onColumns: readonly string[];
  /** Whether it is everyone, or a role that a gateway such as PostgREST takes on for its callers. */
  readonly isWebRole: boolean;
  /** Whether an instance of the wallet is connected with this role's privileges now. */
  readonly isConnected: boolean;
}

export interface WalletObject {
  readonly id: number;
  readonly kind: 'TABLE' | 'SEQUENCE' | 'FUNCTION';
  readonly name: string;
  /** As SQL names it. */
  readonly reference: string;
  readonly hasRowPolicies: boolean;
  /** Those of every role but the owner. */
  readonly grants: readonly Grant[];
}

const OBJECTS = `
  WITH relation AS (
    SELECT * FROM pg_class
    WHERE relnamespace = quote_ident($1)::regnamespace AND relname = ANY($2) AND relkind <> 'i'
  ), object (id, name, reference, owner, acl, type, has_policies) AS (
    SELECT oid, relname, oid::regclass::text, relowner, relacl,
           CASE relkind WHEN 'S' THEN 'S' ELSE 'r' END::"char",
           relrowsecurity AND oid IN (SELECT polrelid FROM pg_policy)
    FROM pg_class WHERE oid IN (SELECT oid FROM relation) OR relkind = 'S' AND oid IN (
      SELECT objid FROM pg_depend
      WHERE classid = 'pg_class'::regclass AND refobjid IN (SELECT oid FROM relation))
    UNION ALL
    SELECT oid, proname, oid::regprocedure::text, proowner,
           coalesce(proacl, acldefault('f', proowner)), 'f', false
    FROM pg_proc WHERE pronamespace = quote_ident($1)::regnamespace AND proname = ANY($2)
  )
  SELECT id, name, reference, has_policies AS "hasRowPolicies",
         CASE type WHEN 'r' THEN 'TABLE' WHEN 'S' THEN 'SEQUENCE' ELSE 'FUNCTION' END AS kind,
         (SELECT coalesce(json_agg(held), '[]') FROM (
    SELECT CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END AS role,
           array_agg(DISTINCT privilege_type) AS privileges,
           array(SELECT DISTINCT usual.privilege_type FROM pg_default_acl, aclexplode(defaclacl) usual
                 WHERE defaclrole = owner AND defaclobjtype = type AND usual.grantee = given.grantee
                   AND defaclnamespace IN (0, quote_ident($1)::regnamespace)) AS defaults,
           array(SELECT format('%s (%I)', part.privilege_type, attname)
                 FROM pg_attribute, aclexplode(attacl) part
                 WHERE attrelid = id AND part.grantee = given.grantee) AS "onColumns",
           grantee = 0 OR EXISTS (
             SELECT FROM pg_auth_members JOIN pg_roles gateway ON gateway.oid = member
             WHERE roleid = grantee AND gateway.rolcanlogin AND NOT gateway.rolinherit) AS "isWebRole",
           grantee <> 0 AND EXISTS (
             SELECT FROM pg_stat_activity
             WHERE datname = current_database() AND application_name = current_setting('application_name')
               AND NOT pg_has_role(usesysid, owner, 'USAGE') AND pg_has_role(usesysid, grantee, 'USAGE')
           ) AS "isConnected"
    FROM aclexplode(acl) given WHERE grantee <> owner GROUP BY grantee) held) AS grants
  FROM object WHERE pg_has_role(owner, 'USAGE')`;

/** The named tables, views and functions, and their sequences, as far as this role owns them. */
export async function readWalletObjects(client: Client, schema: string, names: readonly string[]) {
  return (await client.query<WalletObject>(OBJECTS, [schema, names])).rows;
}
