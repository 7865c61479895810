import type { JWTPayload, JWTVerifyResult } from 'jose';
import { identifierFault, userIdFault } from '../../common/identifiers';
import type { SsoSettings } from '../../config/settings';
import { ApiError } from '../../http/api-error';
import { type PersonCaller, ROLES } from '../caller';

export const invalidToken = (message = 'The bearer token is not valid') =>
  new ApiError('unauthorized', { message });

export const refusedClaim = (claim: string) =>
  invalidToken(`The bearer token's "${claim}" claim is missing or not accepted`);

/** Who holds a token that the issuer signed. Throws unless it is an access token for the wallet. */
export function personOf(token: JWTVerifyResult, sso: SsoSettings): PersonCaller {
  const claims = token.payload;
  if (!isForWallet(claims, sso)) throw refusedClaim('aud');
  if (!sso.acceptsIdTokens && isIdToken(token)) {
    throw invalidToken('The bearer token is an ID token; send the access token');
  }
  const claimed = readClaim(claims, sso.userClaim);
  const userId = Number.isSafeInteger(claimed) ? String(claimed) : claimed;
  if (typeof userId !== 'string' || userIdFault(userId)) {
    throw invalidToken(`The bearer token has no user id in its "${sso.userClaim}" claim`);
  }
  const roles = readRoles(claims, sso.rolesClaim);
  const names = [claims.name, claims.preferred_username, claims.email];
  return {
    kind: 'person',
    actor: `sso:${userId}`,
    userId,
    name: names.find((name): name is string => !identifierFault(name)),
    role: ROLES.findLast((role) => roles.includes(`wallet-${role}`)),
  };
}

/** Where there is an `aud`, it alone decides: the same client also gets tokens for other APIs. */
function isForWallet({ aud, client_id }: JWTPayload, sso: SsoSettings): boolean {
  const named = [aud ?? (sso.acceptsClientId ? client_id : undefined)].flat();
  return sso.audiences.some((audience) => named.includes(audience));
}

/** An ID token tells a client who signed in, and permits nothing. Not every one can be told. */
function isIdToken({ payload: claims, protectedHeader }: JWTVerifyResult): boolean {
  // Cognito and Keycloak say which kind it is, and so does RFC 9068's header.
  if (claims.token_use === 'id' || claims.typ === 'ID') return true;
  if (claims.token_use === 'access' || claims.typ === 'Bearer') return false;
  if (/^(application\/)?at\+jwt$/i.test(protectedHeader.typ ?? '')) return false;
  // Some issuers copy an ID token's claims into the access token, and add its scopes.
  if ('scope' in claims || 'scp' in claims) return false;
  return ['at_hash', 'c_hash', 'nonce'].some((name) => name in claims);
}

/** Roles come as a list, as one name, as scopes, or as the keys of an object (Zitadel). */
function readRoles(claims: JWTPayload, name: string): unknown[] {
  return [readClaim(claims, name)].flat().flatMap((value): unknown[] => {
    // Nothing else is split: a group's name may hold spaces.
    if (typeof value === 'string' && /^(scope|scp)$/.test(name)) return value.split(' ');
    if (!isObject(value)) return [value];
    return Object.keys(value).filter((role) => value[role] === true || isObject(value[role]));
  });
}

/** By its whole name first, since a claim may be named by a URL; else by a dotted path. */
function readClaim(claims: JWTPayload, name: string): unknown {
  const member = (value: unknown, key: string): unknown =>
    isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;
  return member(claims, name) ?? name.split('.').reduce(member, claims);
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;
