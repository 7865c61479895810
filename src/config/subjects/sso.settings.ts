import * as format from '../formats';
import type { SettingsReader } from '../settings.reader';

export interface SsoSettings {
  readonly issuer: string;
  readonly audience: string;
  readonly jwksUrl?: string;
  readonly jwtSecret?: string;
  readonly userClaim: string;
  readonly rolesClaim: string;
  readonly consoleClientId?: string;
  /** Separated by spaces, as OAuth sends them. */
  readonly consoleScopes: string;
}

export function readSsoSettings(reader: SettingsReader): SsoSettings | undefined {
  reader.requireTogether(
    ['SSO_ISSUER', 'SSO_AUDIENCE'],
    [
      'SSO_JWKS_URL',
      'SSO_JWT_SECRET',
      'SSO_USER_CLAIM',
      'SSO_ROLES_CLAIM',
      'SSO_CONSOLE_CLIENT_ID',
      'SSO_CONSOLE_SCOPES',
    ],
  );
  const keySources = ['SSO_JWKS_URL', 'SSO_JWT_SECRET'].filter((name) => reader.has(name));
  if (keySources.length > 1) reader.refuse('SSO_JWKS_URL and SSO_JWT_SECRET cannot both be set');

  // An issuer is any name, unless discovery has to fetch from it.
  const isFetched = keySources.length === 0 || reader.has('SSO_CONSOLE_CLIENT_ID');
  const issuer = reader.read('SSO_ISSUER', isFetched ? format.webUrl : format.anyText);
  const audience = reader.read('SSO_AUDIENCE', format.anyText);
  const rest = {
    jwksUrl: reader.read('SSO_JWKS_URL', format.webUrl),
    jwtSecret: reader.read('SSO_JWT_SECRET', format.signingSecret),
    userClaim: reader.read('SSO_USER_CLAIM', format.anyText) ?? 'sub',
    rolesClaim: reader.read('SSO_ROLES_CLAIM', format.anyText) ?? 'roles',
    consoleClientId: reader.read('SSO_CONSOLE_CLIENT_ID', format.anyText),
    consoleScopes: reader.read('SSO_CONSOLE_SCOPES', format.scopes) ?? 'openid profile',
  };
  return issuer && audience ? { issuer, audience, ...rest } : undefined;
}
