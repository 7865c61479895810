import {
  errors,
  jwtVerify,
  type JWTVerifyGetKey,
  type JWTVerifyOptions,
  type JWTVerifyResult,
} from 'jose';
import type { SsoSettings } from '../../config/settings';
import { IssuerKeys } from './issuer-keys';

/** How far the issuer's clock may be from this machine's. */
const CLOCK_TOLERANCE_SECONDS = 10;

const PUBLIC_KEY_ALGORITHMS = [
  ...['RS', 'PS', 'ES'].flatMap((family) => [256, 384, 512].map((bits) => `${family}${bits}`)),
  'EdDSA',
  'Ed25519',
];

/** Gives a check that a token is the issuer's, and in date. It throws jose's errors. */
export function verifierFor(sso: SsoSettings): (token: string) => Promise<JWTVerifyResult> {
  const secret = sso.jwtSecret === undefined ? undefined : Buffer.from(sso.jwtSecret);
  const options: JWTVerifyOptions = {
    issuer: sso.issuer,
    requiredClaims: ['exp'],
    clockTolerance: CLOCK_TOLERANCE_SECONDS,
    // Never both kinds: a public key must not be usable as a shared secret.
    algorithms: secret ? ['HS256'] : PUBLIC_KEY_ALGORITHMS,
  };
  if (secret) return (token) => jwtVerify(token, secret, options);

  const issuerKeys = new IssuerKeys(sso);
  // Asked for only once the token is well formed, so that any other is a 401 during an outage too.
  const currentKeys: JWTVerifyGetKey = async (...token) => (await issuerKeys.current())(...token);
  return async (token) => {
    try {
      return await verifyWithAny(token, currentKeys, options);
    } catch (error) {
      if (!isOfAnotherKey(error)) throw error;
      return verifyWithAny(token, await issuerKeys.fetchAgain(), options);
    }
  };
}

/** A token need not name its key, and during a rotation the issuer has several. */
async function verifyWithAny(token: string, keys: JWTVerifyGetKey, options: JWTVerifyOptions) {
  try {
    return await jwtVerify(token, keys, options);
  } catch (error) {
    if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
    for await (const key of error) {
      try {
        return await jwtVerify(token, key, options);
      } catch (failure) {
        if (!isOfAnotherKey(failure)) throw failure;
      }
    }
    throw new errors.JWKSNoMatchingKey();
  }
}

const isOfAnotherKey = (error: unknown) =>
  error instanceof errors.JWKSNoMatchingKey ||
  error instanceof errors.JWSSignatureVerificationFailed;
