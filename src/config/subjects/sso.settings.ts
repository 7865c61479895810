import * as format from '../formats';
import type { SettingsReader } from '../settings.reader';

export interface SsoSettings {
  readonly issuer: string;
  /** A token must be meant for one of these. The console asks for the first. */
  readonly audiences: readonly string[];
  /** A token without `aud` passes when its `client_id` is one of the audiences. */
  readonly acceptsClientId: boolean;
  readonly acceptsIdTokens: boolean;
  readonly jwksUrl?: string;
  readonly jwtSecret?: string;
  readonly userClaim: string;
  readonly rolesClaim: string;
  readonly consoleClientId?: string;
  /** Separated by spaces, as OAuth sends them. */
  readonly consoleScopes: string;
  /** RFC 8707's `resource`. */
  readonly consoleResource?: string;
}

export function readSsoSettings(reader: SettingsReader): SsoSettings | undefined {
  reader.requireTogether(
    ['SSO_ISSUER', 'SSO_AUDIENCE'],
    [
      'SSO_JWKS_URL',
      'SSO_JWT_SECRET',
      'SSO_ACCEPT_CLIENT_ID',
      'SSO_ACCEPT_ID_TOKENS',
      'SSO_USER_CLAIM',
      'SSO_ROLES_CLAIM',
      'SSO_CONSOLE_CLIENT_ID',
      'SSO_CONSOLE_SCOPES',
      'SSO_CONSOLE_RESOURCE',
    ],
  );
  const keySources = ['SSO_JWKS_URL', 'SSO_JWT_SECRET'].filter((name) => reader.has(name));
  if (keySources.length > 1) reader.refuse('SSO_JWKS_URL and SSO_JWT_SECRET cannot both be set');

  // An issuer is any name, unless discovery has to fetch from it.
  const isFetched = keySources.length === 0 || reader.has('SSO_CONSOLE_CLIENT_ID');
  const issuer = reader.read('SSO_ISSUER', isFetched ? format.webUrl : format.anyText);
  const audiences = reader.read('SSO_AUDIENCE', format.listOf(format.anyText));
  const rest = {
    jwksUrl: reader.read('SSO_JWKS_URL', format.webUrl),
    jwtSecret: reader.read('SSO_JWT_SECRET', format.signingSecret),
    acceptsClientId: reader.read('SSO_ACCEPT_CLIENT_ID', format.flag) ?? false,
    acceptsIdTokens: reader.read('SSO_ACCEPT_ID_TOKENS', format.flag) ?? false,
    userClaim: reader.read('SSO_USER_CLAIM', format.anyText) ?? 'sub',
    rolesClaim: reader.read('SSO_ROLES_CLAIM', format.anyText) ?? 'roles',
    consoleClientId: reader.read('SSO_CONSOLE_CLIENT_ID', format.anyText),
    consoleScopes: reader.read('SSO_CONSOLE_SCOPES', format.scopes) ?? 'openid profile',
    consoleResource: reader.read('SSO_CONSOLE_RESOURCE', format.resourceIndicator),
  };
  return issuer && audiences ? { issuer, audiences, ...rest } : undefined;
}
