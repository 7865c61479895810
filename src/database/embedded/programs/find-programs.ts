import { logger } from '../../../common/logger';
import { errorMessage } from '../../../common/system-errors';
import type { Account } from '../account';
import { condaForgeDirectories, isInstalledFromCondaForge } from './conda-forge';
import { versionIn } from './installations';
import { npmDirectories } from './npm';
import { systemDirectories } from './system';

const OLDEST_VERSION = 15;
/** What a new database gets, unless the machine has a server of its own. */
const PREFERRED_VERSION = 18;

/** In the order of preference: a build that nobody here chose comes last. */
const BUILDS = {
  system: { label: "this machine's", directories: systemDirectories },
  'conda-forge': { label: "conda-forge's", directories: condaForgeDirectories },
  npm: { label: "a third party's build from npm", directories: npmDirectories },
};

export type Build = keyof typeof BUILDS;

export interface Programs {
  /** Holds `initdb`, `pg_ctl` and `postgres`. */
  readonly directory: string;
  readonly majorVersion: number;
  /** The version and whose build it is, for people. */
  readonly description: string;
}

export interface ProgramsWanted {
  readonly account: Account;
  /** Only this build, in place of the best that can be had. */
  readonly build?: Build;
  /** The major version that made the data. Any supported one will do for a new database. */
  readonly dataVersion?: number;
}

/** The best PostgreSQL that the account can run and that can serve the data. */
export async function findPrograms(wanted: ProgramsWanted): Promise<Programs> {
  const { account, dataVersion } = wanted;
  const failures: string[] = [];
  for (const build of buildsToTry(wanted)) {
    const { label, directories } = BUILDS[build];
    try {
      for (const directory of await directories(dataVersion ?? PREFERRED_VERSION, account)) {
        const version = versionIn(directory, account) ?? '';
        const majorVersion = parseInt(version, 10);
        if (dataVersion ? majorVersion === dataVersion : majorVersion >= OLDEST_VERSION) {
          return { directory, majorVersion, description: `PostgreSQL ${version} (${label})` };
        }
      }
    } catch (error) {
      logger.warn({ error, build }, 'could not get this build of PostgreSQL');
      failures.push(`The ${build} build failed: ${errorMessage(error).trim()}`);
    }
  }
  throw new Error([whatToInstall(wanted), ...failures].join(' '));
}

function buildsToTry({ build, dataVersion }: ProgramsWanted): Build[] {
  if (build) return [build];
  // Data that already exists waits for no download while a server for it is at hand.
  return dataVersion && !isInstalledFromCondaForge(dataVersion)
    ? ['system', 'npm', 'conda-forge']
    : ['system', 'conda-forge', 'npm'];
}

function whatToInstall({ build, dataVersion }: ProgramsWanted): string {
  const lack = dataVersion
    ? `The data is from PostgreSQL ${dataVersion}, and no server of that version was found.`
    : `No PostgreSQL ${OLDEST_VERSION} or later was found.`;
  const limit = build ? ` WALLET_EMBEDDED_BUILD allows only the ${build} build.` : '';
  const [apt, brew] = dataVersion ? [`-${dataVersion}`, dataVersion] : ['', PREFERRED_VERSION];
  return (
    `${lack}${limit} Install it ("apt-get install postgresql${apt}", "brew install ` +
    `postgresql@${brew}"), or put micromamba on PATH to get conda-forge's` +
    (dataVersion ? '. The data is untouched.' : ', or set DATABASE_URL.')
  );
}
