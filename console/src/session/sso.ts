import { errorMessage } from '../api/failure';
import { CONSOLE_PATH } from './root-path';
import { currentSession, setSession } from './session.store';

type SsoSignIn = { method: 'sso'; resource?: string } & Record<
  'issuer' | 'clientId' | 'audience' | 'scopes' | 'authorizationEndpoint' | 'tokenEndpoint',
  string
>;

/** What the server writes into the page: no route answers with it, so openapi.json lacks it. */
type SignInMethod = SsoSignIn | { method: 'token' } | { method: 'sso-unavailable' };

const CALLBACK_PATH = `${CONSOLE_PATH}/callback`;

const described = document.querySelector<HTMLMetaElement>('meta[name="sign-in"]')?.content ?? '';
export const signInMethod = JSON.parse(decodeURIComponent(described)) as SignInMethod;

async function createClient(sso: SsoSignIn) {
  const { OidcClient, WebStorageStateStore } = await import('oidc-client-ts');
  return new OidcClient({
    authority: sso.issuer,
    metadata: {
      issuer: sso.issuer,
      authorization_endpoint: sso.authorizationEndpoint,
      token_endpoint: sso.tokenEndpoint,
    },
    client_id: sso.clientId,
    redirect_uri: location.origin + CALLBACK_PATH,
    scope: sso.scopes,
    extraQueryParams: { audience: sso.audience },
    resource: sso.resource,
    // Asked again when the code is traded: some issuers otherwise answer with an opaque token.
    extraTokenParams: sso.resource ? { resource: sso.resource } : {},
    stateStore: new WebStorageStateStore({ store: sessionStorage }),
    requestTimeoutInSeconds: 20,
  });
}

function fail(error: unknown) {
  setSession({ token: null, problem: `Sign-in failed: ${errorMessage(error)}` });
}

/** Leaves for the issuer: the authorization code flow, with PKCE. */
export async function startSsoSignIn(sso: SsoSignIn): Promise<void> {
  try {
    const client = await createClient(sso);
    const request = await client.createSigninRequest({
      state: location.pathname + location.search,
      // Otherwise the issuer's own session would sign the same person straight back in.
      prompt: currentSession().hasSignedOut ? 'login' : undefined,
    });
    location.assign(request.url);
  } catch (error) {
    fail(error);
  }
}

/** On the way back from the issuer, trades the code for a token. Anywhere else it does nothing. */
export async function finishSsoSignIn(): Promise<void> {
  if (location.pathname !== CALLBACK_PATH) return;
  let destination = CONSOLE_PATH;
  try {
    if (signInMethod.method === 'sso') {
      const client = await createClient(signInMethod);
      const response = await client.processSigninResponse(location.href);
      setSession({ token: response.access_token });
      destination = response.userState as string;
    }
  } catch (error) {
    // Going back to a used callback must not end the session that it began.
    if (currentSession().token === null) fail(error);
  }
  history.replaceState(null, '', destination);
}
