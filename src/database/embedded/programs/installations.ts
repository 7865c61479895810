import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, isAbsolute, join } from 'node:path';
import type { Account } from '../account';
import { buildAside } from '../build-aside';

/** The version of the PostgreSQL in a directory, if the account can run it. */
export function versionIn(directory: string, account: Account): string | undefined {
  const run = spawnSync(join(directory, 'postgres'), ['--version'], { ...account, cwd: '/' });
  if (run.status !== 0) return undefined;
  return /\(PostgreSQL\) (\d\S*)/.exec(run.stdout.toString())?.[1];
}

/** Every real file that `PATH` offers under a name, in its order. */
export function onPath(program: string): string[] {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .filter((folder) => isAbsolute(folder))
    .map((folder) => join(folder, process.platform === 'win32' ? `${program}.exe` : program))
    .filter((path) => fs.existsSync(path))
    .map((path) => fs.realpathSync(path));
}

/** Where the wallet keeps programs. Root's go where the server's account can read them. */
export function installationPath(name: string): string {
  const home =
    process.getuid?.() === 0
      ? '/var/lib'
      : process.env.XDG_DATA_HOME || join(homedir(), '.local', 'share');
  return join(home, 'universal-wallet', name);
}

/** Makes an installation once, whole, and so that every account can run it. */
export async function install(
  path: string,
  fill: (draft: string) => Promise<void> | void,
): Promise<void> {
  if (fs.existsSync(path)) return;
  await buildAside(path, async (draft) => {
    await fill(draft);
    for (const name of ['.', ...fs.readdirSync(draft, { recursive: true, encoding: 'utf8' })]) {
      const file = join(draft, name);
      if (!fs.lstatSync(file).isSymbolicLink()) fs.chmodSync(file, 0o755);
    }
    fs.chmodSync(dirname(path), 0o755);
  });
}
