import type { Configuration } from '../config/configuration';
import { credentialsPath } from '../config/credentials';

/** Where everything is, for the person who started the server. It holds no secret. */
export function banner(url: string, database: string, given: Configuration): string {
  const rows = {
    API: `${url}/io/wallet`,
    Docs: `${url}/docs`,
    Console: `${url}/admin`,
    Credentials: describeCredentials(given),
    Database: database,
  };
  const lines = Object.entries(rows).map(([name, value]) => `  ${name.padEnd(13)}${value}`);
  return `\nUniversal Wallet is running.\n\n${lines.join('\n')}\n`;
}

function describeCredentials(given: Configuration): string {
  const hasKey = given.serviceKeys.length > 0;
  const hasToken = given.adminTokens.length > 0;
  if (hasKey && hasToken) return 'from the environment';
  if (given.databaseUrl) return 'from the environment (WALLET_ADMIN_TOKEN is not set)';

  const path = credentialsPath(given);
  if (!hasKey && !hasToken) return path;
  return `${path} (but ${hasKey ? 'WALLET_SERVICE_KEY' : 'WALLET_ADMIN_TOKEN'} from the environment)`;
}
