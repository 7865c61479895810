export interface SsoSignIn {
  readonly method: 'sso';
  readonly issuer: string;
  readonly clientId: string;
  readonly audience: string;
  /** RFC 8707's name for the API that the token is for. */
  readonly resource?: string;
  readonly scopes: string;
  readonly authorizationEndpoint: string;
  readonly tokenEndpoint: string;
}

/** How staff sign in. The console reads it from its own page. */
export type SignInMethod =
  SsoSignIn | { readonly method: 'token' } | { readonly method: 'sso-unavailable' };
