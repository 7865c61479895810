import { existsSync, readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { checkServerIdentity, type ConnectionOptions, type PeerCertificate } from 'node:tls';
import type { DatabaseUrl, Host } from '../../config/database-url';

/** Where Debian, Red Hat, SUSE, and Alpine or macOS keep the authorities that they trust. */
const SYSTEM_BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];

/** Whether to use TLS, for each attempt that libpq would make on a host. */
export function tlsAttempts({ sslMode }: DatabaseUrl, host: Host): boolean[] {
  if (sslMode === 'disable' || host.address.startsWith('/')) return [false];
  if (sslMode === 'allow') return [false, true];
  return sslMode === 'prefer' ? [true, false] : [true];
}

/** Reads the files anew, so that a renewed certificate needs no restart. */
export function tlsOptions(url: DatabaseUrl, { name }: Host): ConnectionOptions {
  const { sslcert, sslkey, sslcrl, sslpassword } = url.parameters;
  const check = certificateCheck(url);
  return {
    ca: read(rootFile(url)),
    crl: read(sslcrl ?? personalFile('root.crl')),
    cert: read(sslcert ?? personalFile('postgresql.crt')),
    key: read(sslkey ?? personalFile('postgresql.key')),
    passphrase: sslpassword,
    servername: isIP(name) ? undefined : name,
    rejectUnauthorized: check !== 'none',
    checkServerIdentity: (_, certificate) =>
      check === 'full' ? checkName(name, certificate) : undefined,
  };
}

/** Release 1.0.0 checked the certificate and its name in any URL that spoke of TLS. */
export function checksLessThanBefore(url: DatabaseUrl): boolean {
  const { sslmode, ssl, sslrootcert, sslcert, uselibpqcompat } = url.parameters;
  const asked = sslmode ?? ssl ?? sslrootcert ?? sslcert;
  const wasChecked = asked && !['disable', 'no-verify', '0', 'false'].includes(asked);
  return Boolean(wasChecked) && uselibpqcompat !== 'true' && certificateCheck(url) !== 'full';
}

function certificateCheck(url: DatabaseUrl): 'none' | 'authority' | 'full' {
  if (url.sslMode === 'verify-full') return 'full';
  // As in libpq, a root certificate is used whenever there is one.
  if (rootFile(url)) return 'authority';
  // Node's own authorities sign for anyone, so under them only the name tells servers apart.
  return url.sslMode === 'verify-ca' ? 'full' : 'none';
}

function rootFile({ parameters: { sslrootcert } }: DatabaseUrl): string | undefined {
  if (sslrootcert !== 'system') return sslrootcert ?? personalFile('root.crt');
  return process.env.SSL_CERT_FILE ?? SYSTEM_BUNDLES.find((path) => existsSync(path));
}

function checkName(name: string, certificate: PeerCertificate): Error | undefined {
  // Unlike Node, libpq finds an IP address in the common name, if the certificate lists no other.
  const listsAddresses = certificate.subjectaltname?.includes('IP Address:');
  if (isIP(name) && !listsAddresses && certificate.subject?.CN === name) return undefined;
  return checkServerIdentity(name, certificate);
}

function personalFile(name: string): string | undefined {
  const path = join(process.env.HOME ?? homeOfAccount(), '.postgresql', name);
  return existsSync(path) ? path : undefined;
}

/** A container may run as a user id that has no account, and so no home. */
function homeOfAccount(): string {
  try {
    return homedir();
  } catch {
    return '/';
  }
}

function read(path: string | undefined): Buffer | undefined {
  return path === undefined ? undefined : readFileSync(path);
}
