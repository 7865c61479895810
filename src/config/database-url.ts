import { unescape } from 'node:querystring';

const SSL_MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'] as const;
const TARGETS = ['any', 'read-write', 'read-only', 'primary', 'standby', 'prefer-standby'] as const;

/** The parameters that have an effect, each with the variable that libpq falls back on. */
const PARAMETERS = {
  host: 'PGHOST',
  hostaddr: 'PGHOSTADDR',
  port: 'PGPORT',
  dbname: 'PGDATABASE',
  user: 'PGUSER',
  password: 'PGPASSWORD',
  options: 'PGOPTIONS',
  application_name: undefined,
  connect_timeout: 'PGCONNECT_TIMEOUT',
  target_session_attrs: 'PGTARGETSESSIONATTRS',
  sslmode: 'PGSSLMODE',
  sslrootcert: 'PGSSLROOTCERT',
  sslcrl: 'PGSSLCRL',
  sslcert: 'PGSSLCERT',
  sslkey: 'PGSSLKEY',
  sslpassword: undefined,
  sslnegotiation: 'PGSSLNEGOTIATION',
  channel_binding: 'PGCHANNELBINDING',
  // The `pg` driver's own, which URLs written for release 1.0.0 may have.
  ssl: undefined,
  uselibpqcompat: undefined,
};

type Parameters = Partial<Record<keyof typeof PARAMETERS, string>>;
export type SslMode = (typeof SSL_MODES)[number];
export type Target = (typeof TARGETS)[number];

export interface Host {
  /** A host name, an IP address, or the folder of a socket. */
  readonly name: string;
  /** Where to connect: the name, unless `hostaddr` is given. */
  readonly address: string;
  readonly port: number;
}

export interface DatabaseUrl {
  readonly hosts: readonly Host[];
  readonly sslMode: SslMode;
  readonly target: Target;
  readonly parameters: Parameters;
  /** The names of the parameters that mean nothing here. */
  readonly ignored: readonly string[];
}

// A password may hold `@`, `?` and `#` unescaped, but an `@` in a parameter ends no password.
const URL_PARTS =
  /^postgres(?:ql)?:\/\/(?:((?:(?!\?\w+=)[^/])*)@)?([^/?]*)(?:\/([^?]*))?(?:\?(.*))?$/;
const HOST_AND_PORT = /^(?:\[([^\]]+)\]|([^:[\]]*))(?::(.*))?$/;

/**
 * Reads a URL as `psql` does. The driver's own parser takes one host only, and has other meanings
 * for `sslmode`. The error finishes the sentence "it must be …", and quotes nothing of the URL.
 */
export function parseDatabaseUrl(url: string, variables = process.env): DatabaseUrl {
  const given = readParameters(url);
  if (given.has('service')) throw new Error('a URL that names its server, and no service');
  const parameters: Parameters = {};
  for (const [name, variable] of Object.entries(PARAMETERS)) {
    parameters[name as keyof Parameters] =
      given.get(name) || (variable && variables[variable]) || undefined;
  }
  choose('channel_binding', parameters.channel_binding, ['prefer', 'disable', 'require']);
  choose('sslnegotiation', parameters.sslnegotiation, ['postgres', 'direct']);
  if (!/^-?\d{1,6}$/.test(parameters.connect_timeout ?? '0')) {
    throw new Error('a URL whose connect_timeout is a number of seconds');
  }
  return {
    hosts: readHosts(parameters),
    sslMode: readSslMode(parameters),
    target: choose('target_session_attrs', parameters.target_session_attrs, TARGETS),
    parameters,
    ignored: [...given.keys()].filter((name) => !(name in PARAMETERS) && /^\w+$/.test(name)),
  };
}

function readParameters(url: string): Map<string, string> {
  const parts = URL_PARTS.exec(url);
  if (!parts) throw new Error('a URL that starts with postgres:// or postgresql://');
  const [, login = '', authority = '', database = '', query = ''] = parts;
  const hosts = authority.split(',').map((text) => HOST_AND_PORT.exec(text));
  if (hosts.includes(null)) throw new Error('a URL with any IPv6 address in square brackets');

  const [user, password] = splitAt(':', login);
  const host = hosts.map((match) => match?.[1] ?? match?.[2]).join();
  const port = hosts.map((match) => match?.[3]).join();
  const pairs = Object.entries({ user, password, host, port, dbname: database });
  for (const pair of query.split('&')) {
    const [name, value] = splitAt('=', pair);
    // To libpq a plus is a plus, but URL builders put one between the words of `options`.
    pairs.push([name, name === 'options' ? value.replaceAll('+', ' ') : value]);
  }
  return new Map(pairs.map(([name, value]) => [unescape(name), unescape(value)]));
}

function readHosts({ host, hostaddr, port = '' }: Parameters): Host[] {
  const addresses = hostaddr?.split(',');
  const names = host?.split(',') ?? addresses ?? [''];
  const ports = port.split(',');
  if ((addresses ?? names).length !== names.length || ![1, names.length].includes(ports.length)) {
    throw new Error('a URL with one port, or one port and one hostaddr for each host');
  }
  return names.flatMap((name, index) => {
    const portText = (ports[index] ?? ports[0]) || '5432';
    if (!/^\d+$/.test(portText) || +portText < 1 || +portText > 65_535) {
      throw new Error('a URL with ports from 1 to 65535, and any slash in its password as %2F');
    }
    const address = addresses?.[index] || name;
    // With no host, the driver means the first of these, and libpq on Linux the second.
    return (address ? [address] : ['localhost', '/var/run/postgresql']).map((place) => ({
      name: name || place,
      address: place,
      port: +portText,
    }));
  });
}

function readSslMode({ sslmode, ssl, sslrootcert, sslnegotiation }: Parameters): SslMode {
  const isSystem = sslrootcert === 'system';
  let implied: SslMode = 'prefer';
  if (ssl === '0') implied = 'disable';
  if (ssl === 'true' || ssl === 'no-verify') implied = 'require';
  if (ssl === '1' || isSystem || sslnegotiation === 'direct') implied = 'verify-full';
  const mode = choose(
    'sslmode',
    sslmode === 'no-verify' ? 'require' : (sslmode ?? implied),
    SSL_MODES,
  );
  if (isSystem && mode !== 'verify-full') {
    throw new Error('a URL with sslmode=verify-full where it has sslrootcert=system');
  }
  return mode;
}

/** The first choice is the default. */
function choose<Choice>(
  name: string,
  text: string | undefined,
  choices: readonly Choice[],
): Choice {
  const choice = choices.find((candidate) => text === undefined || candidate === text);
  if (choice === undefined) throw new Error(`a URL whose ${name} is one of ${choices.join(', ')}`);
  return choice;
}

function splitAt(separator: string, text: string): [string, string] {
  const [first = '', ...rest] = text.split(separator);
  return [first, rest.join(separator)];
}
