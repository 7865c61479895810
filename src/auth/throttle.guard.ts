import { type ExecutionContext, Inject, Injectable } from '@nestjs/common';
import { ThrottlerGuard, type ThrottlerLimitDetail } from '@nestjs/throttler';
import { Settings } from '../config/settings';
import {
  type Allowance,
  rateLimited,
  strangerAllowance,
  WINDOW_MS,
} from '../http/throttling/rate-limiter.service';
import { type AccessRule, accessRuleOf } from './access';
import type { Caller, CallerRequest } from './caller';

export const THROTTLER = { name: 'default', ttl: WINDOW_MS, limit: 0, setHeaders: false };

export function writeAllowance({ actor }: Caller, { writesPerMinute }: Settings): Allowance {
  return { key: actor, perMinute: writesPerMinute };
}

/** Runs after `AccessGuard`. The limit follows from who calls, so routes declare none. */
@Injectable()
export class ThrottleGuard extends ThrottlerGuard {
  @Inject()
  private readonly settings!: Settings;

  override canActivate(context: ExecutionContext): Promise<boolean> {
    const rule = accessRuleOf(context.getHandler());
    if (rule?.kind === 'unmetered') return Promise.resolve(true);
    const { key, perMinute } = this.allowanceOf(context.getArgByIndex(0), rule);
    return this.handleRequest({
      context,
      limit: perMinute,
      ttl: WINDOW_MS,
      blockDuration: 0,
      throttler: THROTTLER,
      getTracker: () => key,
      generateKey: () => key,
    });
  }

  protected override throwThrottlingException(_: ExecutionContext, detail: ThrottlerLimitDetail) {
    return Promise.reject(rateLimited(detail.timeToBlockExpire));
  }

  private allowanceOf(request: CallerRequest<Caller | undefined>, rule?: AccessRule): Allowance {
    const { caller, method } = request;
    if (!caller) return strangerAllowance(request);
    if (method !== 'GET' && method !== 'HEAD') return writeAllowance(caller, this.settings);
    const route = (request.route as { path: string }).path;
    // An SSO user reads one wallet, whether or not they name it.
    const isOwnWallet = caller.kind === 'person' && rule?.kind !== 'staff';
    const named = isOwnWallet ? '' : (request.params.user_id ?? request.query.user_id);
    const userId = typeof named === 'string' ? named.slice(0, 512) : '';
    return {
      key: [caller.actor, route, userId].join('\0'),
      perMinute: this.settings.readsPerMinute,
    };
  }
}
