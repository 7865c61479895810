import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { logger } from '../../../common/logger';
import { install, installationPath, onPath } from './installations';

const INSTALL_TIMEOUT_MS = 300_000;

const prefixOf = (majorVersion: number) =>
  installationPath(`conda-forge-postgresql-${majorVersion}`);

export const isInstalledFromCondaForge = (majorVersion: number) =>
  existsSync(prefixOf(majorVersion));

/** The folder of conda-forge's build, which is installed first where there is a `micromamba`. */
export async function condaForgeDirectories(majorVersion: number): Promise<string[]> {
  const prefix = prefixOf(majorVersion);
  const [micromamba] = onPath('micromamba');
  if (micromamba) {
    await install(prefix, async (draft) => {
      logger.info({ prefix }, `installing PostgreSQL ${majorVersion} from conda-forge`);
      logger.flush();
      await promisify(execFile)(
        micromamba,
        [
          ...['create', '--yes', '--quiet', '--override-channels', '--channel', 'conda-forge'],
          // The programs have their own path written into them, which must be the final one.
          ...['--prefix', draft, '--relocate-prefix', prefix, '--always-copy'],
          `postgresql=${majorVersion}`,
        ],
        { timeout: INSTALL_TIMEOUT_MS },
      );
    });
  }
  return [join(prefix, 'bin')];
}
