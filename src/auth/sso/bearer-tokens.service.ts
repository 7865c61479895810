import { Injectable } from '@nestjs/common';
import { errors } from 'jose';
import { Settings } from '../../config/settings';
import { ApiError } from '../../http/api-error';
import type { PersonCaller } from '../caller';
import { digestSecret, Secrets } from '../keys/secrets';
import { invalidToken, personOf, refusedClaim } from './claims';
import { verifierFor } from './signatures';

const ADMIN: PersonCaller = { kind: 'person', actor: 'admin-token', role: 'admin' };
const SCRAPER: PersonCaller = { kind: 'person', actor: 'metrics-token', role: 'viewer' };

/** Tells who holds a bearer token: the admin token, the metrics token, or the SSO issuer's JWT. */
@Injectable()
export class BearerTokens {
  private readonly adminTokens: Secrets;
  private readonly metricsTokens: Secrets;
  private readonly identifyUser?: (token: string) => Promise<PersonCaller>;

  constructor({ adminTokens, metricsTokens, sso }: Settings) {
    this.adminTokens = new Secrets(adminTokens);
    this.metricsTokens = new Secrets(metricsTokens);
    if (sso) {
      const verify = verifierFor(sso);
      this.identifyUser = async (token) => personOf(await verify(token).catch(explain), sso);
    }
  }

  /** On a route that does not take the metrics token, it is as unknown as any other. */
  async identify(authorization: string, takesMetricsToken = false): Promise<PersonCaller> {
    const token = /^Bearer +(\S+)$/i.exec(authorization)?.[1];
    if (!token) throw invalidToken('The Authorization header must be "Bearer <token>"');
    const digest = digestSecret(token);
    if (this.adminTokens.indexOf(digest) >= 0) return ADMIN;
    if (takesMetricsToken && this.metricsTokens.indexOf(digest) >= 0) return SCRAPER;
    if (!this.identifyUser) throw invalidToken();
    return this.identifyUser(token);
  }
}

function explain(error: unknown): never {
  if (error instanceof ApiError) throw error;
  if (error instanceof errors.JWTExpired) throw new ApiError('token_expired');
  if (error instanceof errors.JWTClaimValidationFailed) throw refusedClaim(error.claim);
  throw invalidToken();
}
