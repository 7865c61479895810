import { setTimeout as sleep } from 'node:timers/promises';
import { createRemoteJWKSet, type JWTVerifyGetKey } from 'jose';
import { logger } from '../../common/logger';
import type { SsoSettings } from '../../config/settings';
import { ApiError } from '../../http/api-error';

const FETCH_TIMEOUT_MS = 3000;
/** A key that the issuer has withdrawn is trusted for this long at most. */
const KEYS_LIFE_MS = 600_000;
/** The least time between two fetches, however many tokens ask for one. */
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

/** The issuer's public keys. Not getting them is an outage, not a bad token. */
export class IssuerKeys {
  private known?: { readonly keys: JWTVerifyGetKey; readonly untilMs: number };
  private latestFetch?: Promise<JWTVerifyGetKey>;
  private nextFetch?: Promise<JWTVerifyGetKey>;
  private restUntilMs = 0;

  constructor(private readonly sso: SsoSettings) {}

  async current(): Promise<JWTVerifyGetKey> {
    if (this.known && performance.now() < this.known.untilMs) return this.known.keys;
    if (this.latestFetch && performance.now() < this.restUntilMs) return this.latestFetch;
    return this.fetchAgain();
  }

  /** Waits for a fetch that starts after this call, which alone is sure to hold a new token's key. */
  fetchAgain(): Promise<JWTVerifyGetKey> {
    return (this.nextFetch ??= this.rest().then(() => {
      this.nextFetch = undefined;
      this.restUntilMs = Infinity;
      this.latestFetch = this.fetch().finally(() => {
        this.restUntilMs = performance.now() + REST_MS;
      });
      return this.latestFetch;
    }));
  }

  private async rest(): Promise<void> {
    await this.latestFetch?.catch(() => undefined);
    await sleep(Math.max(0, this.restUntilMs - performance.now()));
  }

  /** A failure leaves the known keys in place, so a token with a made-up key id cannot evict them. */
  private async fetch(): Promise<JWTVerifyGetKey> {
    try {
      const url = new URL(this.sso.jwksUrl ?? (await discover(this.sso.issuer)).jwks_uri);
      const keys = createRemoteJWKSet(url, {
        timeoutDuration: FETCH_TIMEOUT_MS,
        // Left to itself, jose refuses a new key for up to 30 seconds.
        cooldownDuration: Infinity,
        cacheMaxAge: Infinity,
      });
      await keys.reload();
      this.known = { keys, untilMs: performance.now() + KEYS_LIFE_MS };
      return keys;
    } catch (error) {
      logger.warn({ error }, "the SSO issuer's keys could not be fetched");
      throw new ApiError('sso_unavailable');
    }
  }
}
