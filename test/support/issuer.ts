import { createServer } from 'node:http';
import { OAuth2Issuer, OAuth2Service } from 'oauth2-mock-server';
import { afterFile } from './cleanup';
import { listen } from './ports';

const AUDIENCE = 'universal-wallet';

/** A real OIDC issuer on loopback, with discovery, a key set and a login flow. */
export async function startIssuer() {
  const issuer = new OAuth2Issuer();
  let { kid } = await issuer.keys.generate('RS256');
  const service = new OAuth2Service(issuer);
  let keyFetches = 0;
  const server = createServer((request, response) => {
    if (request.url === '/jwks') keyFetches++;
    service.requestHandler(request, response);
  });
  const port = await listen(server);
  const url = `http://127.0.0.1:${port}`;
  issuer.url = url;

  const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  afterFile(stop);

  return {
    url,
    port,
    jwksUrl: `${url}/jwks`,
    audience: AUDIENCE,
    /** The settings that make a wallet trust this issuer. */
    env: { SSO_ISSUER: url, SSO_AUDIENCE: AUDIENCE },
    /** oauth2-mock-server's event source: `beforeTokenSigning` shapes the tokens of a login. */
    service,
    /** A signed token, good for an hour. `claims` override; an `undefined` one is left out. */
    token: (claims = {}, header = {}) =>
      issuer.buildToken({
        kid,
        scopesOrTransform(signed, payload) {
          Object.assign(signed, header);
          Object.assign(payload, { aud: AUDIENCE }, claims);
        },
      }),
    /** Publishes another key, and signs with it from now on. */
    rotateKey: async () => void ({ kid } = await issuer.keys.generate('RS256')),
    keyFetches: () => keyFetches,
    stop,
    /** Comes back on the same port, with the same keys. */
    start: () => listen(server, port),
  };
}
