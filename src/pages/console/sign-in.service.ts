import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { discover } from '../../auth/sso/issuer-keys';
import { logger } from '../../common/logger';
import { Settings, type SsoSettings } from '../../config/settings';
import type { SignInMethod, SsoSignIn } from './sign-in.dto';

const DISCOVERY_LIFE_MS = 600_000;

/** Runs OIDC discovery for the console, so that its policy can name the one address it may call. */
@Injectable()
export class SignInMethods {
  // Page loads share one request, and what was known outlasts an outage of the issuer.
  private readonly discovered = new LRUCache<string, SsoSignIn, SsoSettings>({
    max: 1,
    ttl: DISCOVERY_LIFE_MS,
    allowStaleOnFetchRejection: true,
    fetchMethod: (clientId, _stale, { context }) => describeSso(context, clientId),
  });

  constructor(private readonly settings: Settings) {}

  async current(): Promise<SignInMethod> {
    const { sso } = this.settings;
    if (!sso?.consoleClientId) return { method: 'token' };
    const known = await this.discovered
      .fetch(sso.consoleClientId, { context: sso })
      .catch(() => undefined);
    return known ?? { method: 'sso-unavailable' };
  }
}

async function describeSso(sso: SsoSettings, clientId: string) {
  const { issuer, audiences, consoleResource, consoleScopes } = sso;
  try {
    const metadata = await discover(issuer);
    return {
      method: 'sso',
      issuer,
      clientId,
      audience: audiences[0]!,
      resource: consoleResource,
      scopes: consoleScopes,
      authorizationEndpoint: webAddress(metadata.authorization_endpoint),
      tokenEndpoint: webAddress(metadata.token_endpoint),
    } as const;
  } catch (error) {
    logger.warn({ error }, "the console's sign-in endpoints could not be discovered");
    throw error;
  }
}

function webAddress(endpoint = ''): string {
  if (/^https?:\/\//.test(endpoint)) return new URL(endpoint).href;
  throw new Error('OIDC discovery names no http(s) authorization_endpoint or token_endpoint');
}
