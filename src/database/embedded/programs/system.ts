import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { onPath } from './installations';

/** Where packages that stay off `PATH` go: a prefix that the version follows, and a subfolder. */
const PACKAGE_PLACES = [
  ['/usr/lib/postgresql/', 'bin'], // Debian, Ubuntu
  ['/usr/pgsql-', 'bin'], // Red Hat
  ['/usr/libexec/postgresql', ''], // Alpine
  ['/opt/homebrew/opt/postgresql@', 'bin'],
  ['/usr/local/opt/postgresql@', 'bin'],
  ['/Applications/Postgres.app/Contents/Versions/', 'bin'],
] as const;

/** The folders of the machine's own servers: those on `PATH`, then its packages, newest first. */
export function systemDirectories(): string[] {
  const packaged = PACKAGE_PLACES.flatMap(([prefix, subfolder]) =>
    versionsAfter(prefix).map((version) => join(`${prefix}${version}`, subfolder)),
  );
  return [...new Set([...onPath('initdb').map((path) => dirname(path)), ...packaged])];
}

function versionsAfter(prefix: string): number[] {
  const [parent, start] = prefix.endsWith('/') ? [prefix, ''] : [dirname(prefix), basename(prefix)];
  return (existsSync(parent) ? readdirSync(parent) : [])
    .filter((name) => name.startsWith(start))
    .map((name) => Number(name.slice(start.length)))
    .filter((version) => version > 0)
    .sort((first, second) => second - first);
}
