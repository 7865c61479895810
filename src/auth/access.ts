import { applyDecorators, SetMetadata } from '@nestjs/common';
import { ApiExtension } from '@nestjs/swagger';
import { RefusesNearMisses } from '../http/route-policy';
import type { Role, Scope } from './caller';

export type AccessRule =
  | { readonly kind: 'public' }
  | { readonly kind: 'unmetered' }
  | { readonly kind: 'service'; readonly scopes: readonly Scope[] }
  | { readonly kind: 'reader'; readonly scopes: readonly Scope[] }
  | { readonly kind: 'staff'; readonly role: Role; readonly orMetricsToken?: true };

const ACCESS_RULE = Symbol('access rule');

const declare = (rule: AccessRule): MethodDecorator =>
  applyDecorators(SetMetadata(ACCESS_RULE, rule), ApiExtension('x-access', rule));

/** Who may call a route. A route that declares none of these is closed to everyone. */
export const Access = {
  /** Anyone, within the rate limits. */
  public: () => declare({ kind: 'public' }),
  /** Anyone, without limit: for health checks, and routes that check a signature themselves. */
  unmetered: () => declare({ kind: 'unmetered' }),
  /** A service key with one of these scopes. */
  service: (...scopes: Scope[]) => declare({ kind: 'service', scopes }),
  /** A service key with `read` or one of these scopes, or an SSO user. See `walletToRead`. */
  reader: (...others: Scope[]) => declare({ kind: 'reader', scopes: ['read', ...others] }),
  /** The admin token, or an SSO user with this role or a higher one. */
  staff: (role: Role): MethodDecorator =>
    applyDecorators(declare({ kind: 'staff', role }), RefusesNearMisses()),
  /** Any staff, or the holder of the metrics token. */
  monitor: () => declare({ kind: 'staff', role: 'viewer', orMetricsToken: true }),
};

const rules = new Map<object, AccessRule | undefined>();

export function accessRuleOf(handler: object): AccessRule | undefined {
  if (!rules.has(handler)) {
    rules.set(handler, Reflect.getMetadata(ACCESS_RULE, handler) as AccessRule | undefined);
  }
  return rules.get(handler);
}
