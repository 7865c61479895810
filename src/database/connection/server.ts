import { Client, type ClientConfig, DatabaseError } from 'pg';
import { errorMessage } from '../../common/system-errors';
import {
  type DatabaseUrl,
  type Host,
  parseDatabaseUrl,
  type Target,
} from '../../config/database-url';
import { destroy, requireChannelBinding } from './internals';
import { askServer, type ServerFacts } from './server-facts';
import { tlsAttempts, tlsOptions } from './tls';

const CONNECT_TIMEOUT_MS = { onlyHost: 10_000, oneOfSeveral: 3000 };

const FITS: Record<Target, (facts: ServerFacts) => boolean> = {
  any: () => true,
  'read-write': ({ isReadOnly }) => !isReadOnly,
  'read-only': ({ isReadOnly }) => isReadOnly,
  primary: ({ isStandby }) => !isStandby,
  standby: ({ isStandby }) => isStandby,
  'prefer-standby': ({ isStandby }) => isStandby,
};

/** One way to the database: a host of the URL, with or without TLS. */
interface Route {
  readonly host: Host;
  readonly usesTls: boolean;
  readonly target: Target;
}

export interface Connection {
  readonly client: Client;
  readonly facts: ServerFacts;
}

class ConnectTimeoutError extends Error {}

/** The server that a URL means. Of several hosts it keeps to the first that fits, until that fails. */
export class Server {
  /** Connections made before this time went another way. */
  movedAtMs = 0;
  private readonly url: DatabaseUrl;
  private readonly routes: readonly Route[];
  private route: Route;
  private searching?: Promise<void>;

  constructor(databaseUrl: string) {
    const url = (this.url = parseDatabaseUrl(databaseUrl));
    const targets: Target[] = url.target === 'prefer-standby' ? [url.target, 'any'] : [url.target];
    this.routes = targets.flatMap((target) =>
      url.hosts.flatMap((host) =>
        tlsAttempts(url, host).map((usesTls) => ({ host, usesTls, target })),
      ),
    );
    this.route = this.routes[0] as Route;
  }

  /** Runs `work` on a connection of its own, outside any pool, and closes it. */
  async visit<Result>(work: (connection: Connection) => Promise<Result>): Promise<Result> {
    const connection = await this.connect();
    try {
      return await work(connection);
    } finally {
      destroy(connection.client);
    }
  }

  /** For a pool, whose every new client then goes the current way. */
  clientClass(): new () => Client {
    const configure = () => ({ ...this.configFor(this.route), pipeline: true });
    const { url } = this;
    return class extends WalletClient {
      constructor() {
        super(configure(), url);
      }
    };
  }

  /** Throws unless the server is of the kind that the URL asks for. */
  async examine(client: Client, { target } = this.route): Promise<ServerFacts> {
    const facts = await askServer(client);
    if (!FITS[target](facts)) throw new Error(`The server is not ${target}`);
    return facts;
  }

  /** Looks for a way that works now, if there is a choice. Callers share one search. */
  async search(): Promise<void> {
    if (this.routes.length === 1) return;
    this.searching ??= this.visit(() => Promise.resolve())
      .catch(() => undefined)
      .finally(() => (this.searching = undefined));
    await this.searching;
  }

  private async connect(): Promise<Connection> {
    const failures = new Map<Host, unknown[]>();
    for (const route of this.routes) {
      const earlier = failures.get(route.host) ?? [];
      if (earlier.some(isFaultOfHost)) continue;
      try {
        const connection = await this.open(route);
        if (route !== this.route) this.movedAtMs = performance.now() - 1;
        this.route = route;
        return connection;
      } catch (error) {
        failures.set(route.host, [...earlier, error]);
      }
    }
    throw new Error(describeFailures(failures), { cause: [...failures.values()].flat().at(-1) });
  }

  private async open(route: Route): Promise<Connection> {
    const client = new WalletClient(this.configFor(route), this.url);
    const givenMs = Number(this.url.parameters.connect_timeout) * 1000;
    const usualMs = CONNECT_TIMEOUT_MS[this.url.hosts.length > 1 ? 'oneOfSeveral' : 'onlyHost'];
    const limitMs = givenMs > 0 ? givenMs : usualMs;
    const timer = setTimeout(() => {
      destroy(client, new ConnectTimeoutError(`No answer within ${limitMs} ms`));
    }, limitMs);
    try {
      await client.connect();
      return { client, facts: await this.examine(client, route) };
    } catch (error) {
      destroy(client);
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  private configFor({ host, usesTls }: Route): ClientConfig {
    const { user, password, dbname, options, ...parameters } = this.url.parameters;
    return {
      host: host.address,
      port: host.port,
      database: dbname ?? user,
      user,
      password,
      options,
      application_name: parameters.application_name ?? 'universal-wallet',
      keepAlive: true,
      ssl: usesTls && tlsOptions(this.url, host),
      sslnegotiation: usesTls && parameters.sslnegotiation === 'direct' ? 'direct' : 'postgres',
      enableChannelBinding: usesTls && (parameters.channel_binding ?? 'disable') !== 'disable',
    };
  }
}

class WalletClient extends Client {
  constructor(config: ClientConfig, { parameters }: DatabaseUrl) {
    super(config);
    // An `error` event that nobody hears ends the process, and nobody listens between the pool
    // lending a connection and TypeORM taking it. Queries on a broken connection still reject.
    this.on('error', () => undefined);
    if (parameters.channel_binding === 'require') requireChannelBinding(this);
  }
}

/** Whether the host is down or busy. That is no reason to try it again without TLS. */
function isFaultOfHost(error: unknown): boolean {
  if (error instanceof DatabaseError) return /^5[37]/.test(error.code ?? '');
  return (
    error instanceof ConnectTimeoutError ||
    'syscall' in Object(error) ||
    error instanceof AggregateError
  );
}

function describeFailures(failures: ReadonlyMap<Host, unknown[]>): string {
  const lines = [...failures].map(([{ name, port }, errors]) => {
    // Where TLS was only tried, that the server has none is not the news.
    const messages = errors.map(errorMessage);
    const news = messages.filter((text) => messages.length === 1 || !text.includes('support SSL'));
    return `${failures.size > 1 ? `${name}:${port}: ` : ''}${[...new Set(news)].join('; ')}`;
  });
  return lines.join('\n');
}
