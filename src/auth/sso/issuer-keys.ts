import { createRemoteJWKSet, errors, type JWTVerifyGetKey } from 'jose';
import { logger } from '../../common/logger';
import type { SsoSettings } from '../../config/settings';
import { ApiError } from '../../http/api-error';

const FETCH_TIMEOUT_MS = 3000;
/** A failing issuer is not asked again for every request. */
const REST_MS = 1000;

export interface IssuerMetadata {
  readonly jwks_uri: string;
  readonly authorization_endpoint?: string;
  readonly token_endpoint?: string;
}

/** The issuer's OIDC discovery document. */
export async function discover(issuer: string): Promise<IssuerMetadata> {
  const response = await fetch(`${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`, {
    signal: AbortSignal.timeout(FETCH_TIMEOUT_MS),
  });
  if (!response.ok) throw new Error(`OIDC discovery answered ${response.status}`);
  const metadata = (await response.json()) as Partial<IssuerMetadata> & { issuer?: unknown };
  if (metadata.issuer !== issuer)
    throw new Error('OIDC discovery names another issuer than SSO_ISSUER');
  if (typeof metadata.jwks_uri !== 'string') throw new Error('OIDC discovery names no jwks_uri');
  return metadata as IssuerMetadata;
}

/** Finds a token's key among the issuer's. Not getting the keys is an outage, not a bad token. */
export function issuerKeys({ issuer, jwksUrl }: SsoSettings): JWTVerifyGetKey {
  const locate = async () => {
    const url = new URL(jwksUrl ?? (await discover(issuer)).jwks_uri);
    return createRemoteJWKSet(url, { timeoutDuration: FETCH_TIMEOUT_MS });
  };
  let located: ReturnType<typeof locate> | undefined;
  let restUntilMs = 0;

  return async (header, token) => {
    if (!located && performance.now() < restUntilMs) throw new ApiError('sso_unavailable');
    let keys;
    try {
      keys = await (located ??= locate());
      return await keys(header, token);
    } catch (error) {
      const isTokensFault =
        error instanceof errors.JWKSNoMatchingKey ||
        error instanceof errors.JWKSMultipleMatchingKeys ||
        error instanceof errors.JOSENotSupported;
      if (isTokensFault) throw error;
      if (performance.now() >= restUntilMs) {
        logger.warn({ error }, "the SSO issuer's keys could not be fetched");
        restUntilMs = performance.now() + REST_MS;
      }
      // Keys that are still good stay, so that a token with a made-up key id cannot evict them.
      if (!keys?.fresh) located = undefined;
      throw new ApiError('sso_unavailable');
    }
  };
}
