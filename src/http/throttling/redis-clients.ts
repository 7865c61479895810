import { isIP } from 'node:net';
import { Cluster, Redis, type RedisOptions } from 'ioredis';

const RETRY_MS = 500;

/** A command fails at once or soon, and is never kept for later: the caller has a count of its own. */
const IMPATIENT = {
  lazyConnect: true,
  autoResendUnfulfilledCommands: false,
  maxRetriesPerRequest: 0,
  connectTimeout: 2000,
  commandTimeout: 250,
  socketTimeout: 5000,
} satisfies RedisOptions;

export function serverClient(url: string): Redis {
  const { protocol, hostname } = new URL(url.replace('@/', '@localhost/'));
  // Node sends no server name by itself, and hosts that share an address route by it.
  const isNamed = protocol === 'rediss:' && !isIP(hostname.replace(/^\[|\]$/g, ''));
  return new Redis(url, {
    ...IMPATIENT,
    ...(isNamed && { tls: { servername: hostname } }),
    enableOfflineQueue: false,
    enableAutoPipelining: true,
    retryStrategy: () => RETRY_MS,
    // After a failover the old primary keeps its connections, and a new one leads to its successor.
    reconnectOnError: ({ message }) => message.includes('READONLY'),
  });
}

/** A client of the whole cluster that a server belongs to. */
export function clusterClient({ options }: Redis): Cluster {
  const { host, port, username, password, tls } = options;
  return new Cluster([{ host, port }], {
    lazyConnect: true,
    enableOfflineQueue: false,
    maxRedirections: 2,
    clusterRetryStrategy: () => RETRY_MS,
    slotsRefreshInterval: 5000,
    redisOptions: { ...IMPATIENT, username, password, tls },
  });
}
