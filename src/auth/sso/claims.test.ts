import { readConfiguration } from '../../config/configuration';
import { personOf } from './claims';

const ZITADEL_ROLES = 'urn:zitadel:iam:org:project:roles';
const COGNITO = { SSO_ACCEPT_CLIENT_ID: 'true', SSO_ROLES_CLAIM: 'cognito:groups' };

function judge(claims, env = {}, header = {}) {
  const settings = { SSO_ISSUER: 'https://sso.example.com', SSO_AUDIENCE: 'wallet, app', ...env };
  const payload = { sub: 'usr_1', aud: 'wallet', ...claims };
  const token = { payload, protectedHeader: { alg: 'RS256', ...header } };
  return personOf(token, readConfiguration(settings).sso);
}

describe('the audience', () => {
  it.each([
    [{ aud: 'app' }, {}],
    [{ aud: ['other', 'wallet'] }, {}],
    [{ aud: undefined, client_id: 'app', token_use: 'access' }, COGNITO],
  ])('of %j is accepted with %j', (claims, env) => {
    expect(judge(claims, env).userId).toBe('usr_1');
  });

  it.each([
    [{ aud: 'wallet, app' }, {}],
    [{ aud: [] }, {}],
    [{ aud: undefined, client_id: 'app' }, {}],
    [{ aud: undefined, client_id: 'other' }, COGNITO],
    [{ aud: undefined }, COGNITO],
    [{ aud: 'https://other.example.com', client_id: 'app' }, COGNITO],
  ])('of %j is refused with %j', (claims, env) => {
    expect(() => judge(claims, env)).toThrow('"aud" claim');
  });
});

describe('an ID token', () => {
  it.each([
    { token_use: 'id' },
    { token_use: 'id', scope: 'openid' },
    { typ: 'ID' },
    { at_hash: 'x' },
    { c_hash: 'x' },
    { nonce: 'x' },
  ])('with %j is refused, unless the operator wants them', (claims) => {
    expect(() => judge(claims)).toThrow('is an ID token');
    expect(judge(claims, { SSO_ACCEPT_ID_TOKENS: 'true' }).userId).toBe('usr_1');
  });

  it.each([
    [{ typ: 'Bearer' }, {}],
    [{ token_use: 'access' }, {}],
    [{ scope: 'openid' }, {}],
    [{ scp: ['openid'] }, {}],
    [{}, { typ: 'at+JWT' }],
  ])('is not what an access token with a nonce, %j and the header %j is', (claims, header) => {
    expect(judge({ nonce: 'x', ...claims }, {}, header).userId).toBe('usr_1');
  });
});

it.each([
  ['roles', ['wallet-viewer', 'wallet-support', 'billing'], 'support'],
  ['groups', 'wallet-admin', 'admin'],
  ['groups', 'former wallet-admin', undefined],
  ['scope', 'openid wallet-support', 'support'],
  [ZITADEL_ROLES, { 'wallet-support': { 2010: 'acme.example.com' } }, 'support'],
  [ZITADEL_ROLES, [{ 'wallet-admin': { 2010: 'acme.example.com' } }], 'admin'],
  [ZITADEL_ROLES, { billing: { 'wallet-admin': 'acme.example.com' } }, undefined],
  ['roles', { 'wallet-admin': false, 'wallet-support': 'false', 'wallet-viewer': true }, 'viewer'],
  ['roles', null, undefined],
])('the claim %s of %j gives the role %s', (name, value, role) => {
  expect(judge({ [name]: value }, { SSO_ROLES_CLAIM: name }).role).toBe(role);
});
