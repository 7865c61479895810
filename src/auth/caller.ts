import type { WalletRequest } from '../http/wallet-request';

export const SCOPES = ['read', 'charge', 'refund', 'topup', 'grant', 'manage', 'events'] as const;
export type Scope = (typeof SCOPES)[number];

/** Each role may do all that those before it may. */
export const ROLES = ['viewer', 'support', 'admin'] as const;
export type Role = (typeof ROLES)[number];

/** A product's backend, with `WALLET_SERVICE_KEY` or a product key. */
export interface ServiceCaller {
  readonly kind: 'service';
  /** How entries and rate limits name the caller. */
  readonly actor: string;
  readonly keyPrefix: string;
  readonly scopes: readonly Scope[];
  readonly isSuspended: boolean;
  /** Absent for `WALLET_SERVICE_KEY`, which reaches every product and feature. */
  readonly reach?: { readonly product: string; readonly features: readonly string[] };
}

/** Someone with a bearer token: an SSO user, who may be staff, or the holder of the admin token. */
export interface PersonCaller {
  readonly kind: 'person';
  readonly actor: string;
  /** Their own wallet. The admin token has none. */
  readonly userId?: string;
  readonly name?: string;
  readonly role?: Role;
}

export type Caller = ServiceCaller | PersonCaller;

export interface CallerRequest<Known extends Caller | undefined = Caller> extends WalletRequest {
  caller: Known;
}

export type ServiceRequest = CallerRequest<ServiceCaller>;
export type StaffRequest = CallerRequest<PersonCaller>;

export function hasRole({ role }: PersonCaller, needed: Role): boolean {
  return role !== undefined && ROLES.indexOf(role) >= ROLES.indexOf(needed);
}
