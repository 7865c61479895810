import { ApiError } from '../http/api-error';
import type { AccessRule } from './access';
import { type Caller, hasRole, type Scope, type ServiceCaller } from './caller';

/** Throws unless the rule lets this caller in. No caller means that no credential was sent. */
export function permit(rule: AccessRule, caller: Caller | undefined): void {
  switch (rule.kind) {
    case 'public':
    case 'unmetered':
      return;
    case 'service':
      if (caller?.kind !== 'service') throw new ApiError('invalid_service_key');
      return permitKey(caller, rule.scopes);
    case 'reader':
      if (caller?.kind === 'service') return permitKey(caller, rule.scopes);
      if (!caller) throw new ApiError('unauthorized');
      return;
    case 'staff':
      if (!caller) throw new ApiError('unauthorized');
      if (caller.kind === 'person' && hasRole(caller, rule.role)) return;
      throw new ApiError('role_required', { message: `This needs the wallet-${rule.role} role` });
  }
}

function permitKey({ isSuspended, scopes }: ServiceCaller, accepted: readonly Scope[]): void {
  if (isSuspended) throw new ApiError('key_suspended');
  if (accepted.some((scope) => scopes.includes(scope))) return;
  throw new ApiError('scope_not_enabled', {
    message: `This service key lacks the ${accepted.join(' or ')} scope`,
  });
}
