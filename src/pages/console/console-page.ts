import type { SignInMethod } from './sign-in.dto';

/** The page holds a staff token, so it runs the wallet's own files alone and talks to no one else. */
export function policyFor(signIn: SignInMethod): string {
  const tokenSource = signIn.method === 'sso' ? ` ${asSource(signIn.tokenEndpoint)}` : '';
  return [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    `connect-src 'self'${tokenSource}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

/** A policy's source has no query, and there `;` and `,` would start another directive or policy. */
function asSource(address: string): string {
  const { origin, pathname } = new URL(address);
  return `${origin}${pathname}`.replace(/[;,]/g, encodeURIComponent);
}

/** The build links its files as if the page lay beside them, but it is served at every view. */
export function withAssetsFrom(root: string, page: string): string {
  return page.replaceAll('"./assets/', `"${root}admin/assets/`);
}

/** Percent-encoded, which leaves nothing that could end the attribute. */
export function withSignIn(page: string, signIn: SignInMethod): string {
  const content = encodeURIComponent(JSON.stringify(signIn));
  return page.replace('</head>', `<meta name="sign-in" content="${content}" /></head>`);
}
