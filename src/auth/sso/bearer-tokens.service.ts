import { Injectable } from '@nestjs/common';
import { errors, type JWTPayload, jwtVerify, type JWTVerifyOptions } from 'jose';
import { identifierFault, userIdFault } from '../../common/identifiers';
import { Settings, type SsoSettings } from '../../config/settings';
import { ApiError } from '../../http/api-error';
import { type PersonCaller, ROLES } from '../caller';
import { issuerKeys } from './issuer-keys';
import { digestSecret, Secrets } from '../keys/secrets';

const PUBLIC_KEY_ALGORITHMS = [
  ...['RS', 'PS', 'ES'].flatMap((family) => [256, 384, 512].map((bits) => `${family}${bits}`)),
  'EdDSA',
  'Ed25519',
];

const ADMIN: PersonCaller = { kind: 'person', actor: 'admin-token', role: 'admin' };

const invalidToken = (message = 'The bearer token is not valid') =>
  new ApiError('unauthorized', { message });

/** Tells who holds a bearer token: the admin token, or a JWT from the SSO issuer. */
@Injectable()
export class BearerTokens {
  private readonly adminTokens: Secrets;
  private readonly identifyUser?: (token: string) => Promise<PersonCaller>;

  constructor({ adminTokens, sso }: Settings) {
    this.adminTokens = new Secrets(adminTokens);
    if (sso) {
      const verify = verifierFor(sso);
      this.identifyUser = async (token) => personOf(await verify(token).catch(explain), sso);
    }
  }

  async identify(authorization: string): Promise<PersonCaller> {
    const token = /^Bearer +(\S+)$/i.exec(authorization)?.[1];
    if (!token) throw invalidToken('The Authorization header must be "Bearer <token>"');
    if (this.adminTokens.indexOf(digestSecret(token)) >= 0) return ADMIN;
    if (!this.identifyUser) throw invalidToken();
    return this.identifyUser(token);
  }
}

function verifierFor(sso: SsoSettings): (token: string) => Promise<JWTPayload> {
  const secret = sso.jwtSecret === undefined ? undefined : Buffer.from(sso.jwtSecret);
  const keys = secret ? () => secret : issuerKeys(sso);
  const options: JWTVerifyOptions = {
    issuer: sso.issuer,
    audience: sso.audience,
    requiredClaims: ['exp'],
    // Never both kinds: a public key must not be usable as a shared secret.
    algorithms: secret ? ['HS256'] : PUBLIC_KEY_ALGORITHMS,
  };
  return async (token) => (await jwtVerify(token, keys, options)).payload;
}

function explain(error: unknown): never {
  if (error instanceof ApiError) throw error;
  if (error instanceof errors.JWTExpired) throw new ApiError('token_expired');
  if (error instanceof errors.JWTClaimValidationFailed) {
    throw invalidToken(`The bearer token's "${error.claim}" claim is missing or not accepted`);
  }
  throw invalidToken();
}

function personOf(claims: JWTPayload, { userClaim, rolesClaim }: SsoSettings): PersonCaller {
  const claimed = readClaim(claims, userClaim);
  const userId = Number.isSafeInteger(claimed) ? String(claimed) : claimed;
  if (typeof userId !== 'string' || userIdFault(userId)) {
    throw invalidToken(`The bearer token has no user id in its "${userClaim}" claim`);
  }
  // Some issuers give a single role as a string. It is not split: a group's name may hold spaces.
  const roles = [readClaim(claims, rolesClaim)].flat();
  const names = [claims.name, claims.preferred_username, claims.email];
  return {
    kind: 'person',
    actor: `sso:${userId}`,
    userId,
    name: names.find((name): name is string => !identifierFault(name)),
    role: ROLES.findLast((role) => roles.includes(`wallet-${role}`)),
  };
}

/** By its whole name first, since a claim may be named by a URL; else by a dotted path. */
function readClaim(claims: JWTPayload, name: string): unknown {
  const member = (value: unknown, key: string): unknown =>
    typeof value === 'object' && value !== null && Object.hasOwn(value, key)
      ? (value as Record<string, unknown>)[key]
      : undefined;
  return member(claims, name) ?? name.split('.').reduce(member, claims);
}
