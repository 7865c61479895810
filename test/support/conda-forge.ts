import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { onPath } from '../../src/database/embedded/programs/installations';
import { temporaryFolder } from './folders';

/** What `micromamba` needs to reach conda-forge from this machine. Fails if there is none. */
export function condaEnvironment() {
  if (onPath('micromamba').length === 0) {
    throw new Error('This test needs micromamba on PATH: see https://mamba.readthedocs.io');
  }
  const wanted = /^(PATH|\w+_proxy|SSL_CERT_\w+|\w+_CA_BUNDLE|CONDA_SSL_VERIFY)$/i;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => wanted.test(name)));
}

/** A program that Debian has only in too old a version: from `PATH`, else from conda-forge. */
export function requireFromCondaForge(name: string): string {
  const [installed] = onPath(name);
  if (installed) return installed;
  const prefix = join(temporaryFolder(), name);
  const args = ['create', '-qy', '--override-channels', '-c', 'conda-forge', '-p', prefix, name];
  execFileSync('micromamba', args, { env: { ...process.env, ...condaEnvironment() } });
  return join(prefix, 'bin', name);
}
