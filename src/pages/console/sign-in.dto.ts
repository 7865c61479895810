export interface SsoSignIn {
  readonly method: 'sso';
  readonly issuer: string;
  readonly clientId: string;
  readonly audience: string;
  readonly scopes: string;
  readonly authorizationEndpoint: string;
  readonly tokenEndpoint: string;
}

/** How staff sign in. The console reads it from its own page. */
export type SignInMethod =
  SsoSignIn | { readonly method: 'token' } | { readonly method: 'sso-unavailable' };
