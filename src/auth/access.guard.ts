import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { ApiError } from '../http/api-error';
import { RateLimiter, strangerAllowance } from '../http/throttling/rate-limiter.service';
import { type AccessRule, accessRuleOf } from './access';
import { BearerTokens } from './sso/bearer-tokens.service';
import type { Caller, CallerRequest } from './caller';
import { permit } from './permit';
import { ServiceKeys } from './keys/service-keys.service';

/** Runs before every route: finds out who is calling, and holds them to the route's rule. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly serviceKeys: ServiceKeys,
    private readonly bearerTokens: BearerTokens,
    private readonly rateLimiter: RateLimiter,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const rule = accessRuleOf(context.getHandler());
    if (!rule) throw new ApiError('role_required', { message: 'This route is closed' });
    if (rule.kind === 'unmetered') return true;

    const request = context.getArgByIndex<CallerRequest<Caller | undefined>>(0);
    try {
      request.caller = await this.identify(request, rule);
      permit(rule, request.caller);
    } catch (error) {
      // A public route needs no credential, so a bad one only makes its sender a stranger.
      if (rule.kind === 'public') return true;
      if (!request.caller && error instanceof ApiError && error.status < 500) {
        await this.rateLimiter.spend(strangerAllowance(request));
      }
      throw error;
    }
    return true;
  }

  private async identify(request: CallerRequest<Caller | undefined>, rule: AccessRule) {
    const { 'x-wallet-service-key': key, authorization } = request.headers;
    // When both come, the key is judged.
    if (typeof key === 'string' && key !== '') {
      const caller = await this.serviceKeys.identify(key);
      if (!caller) throw new ApiError('invalid_service_key');
      request.logFields.keyPrefix = caller.keyPrefix;
      return caller;
    }
    if (!authorization) return undefined;
    if (rule.kind !== 'service') {
      return this.bearerTokens.identify(
        authorization,
        rule.kind === 'staff' && rule.orMetricsToken,
      );
    }
    // Refused whatever it is; it is only checked to tell a known caller from a stranger.
    request.caller = await this.bearerTokens.identify(authorization).catch(() => undefined);
    throw new ApiError('key_mode_mismatch');
  }
}
