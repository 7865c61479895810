import { isIP } from 'node:net';
import { MAX_MICROS, parseDecimal, toMicros } from '../common/amounts';
import { parseTime } from '../common/times';

/** What a setting may hold. `parse` answers undefined for text that is not `expected`. */
export interface Format<Value> {
  readonly expected: string;
  parse(text: string): Value | undefined;
}

function matching(pattern: RegExp, expected: string): Format<string> {
  return { expected, parse: (text) => (pattern.test(text) ? text : undefined) };
}

export const anyText = matching(/^\P{Cc}+$/u, 'text on one line');

export const token = matching(/^[!-~]+$/, 'printable ASCII with no spaces');

/** It travels in a header, where only printable ASCII arrives unchanged. */
export const credential = matching(
  /^[!-~]{24,}$/,
  '24 or more printable ASCII characters with no spaces',
);

/** RFC 7518 asks for a key at least as long as the hash. */
export const signingSecret = matching(/^.{32,}$/s, 'at least 32 characters');

export const stripeSecretKey = matching(
  /^(?!pk_|whsec_)[!-~]+$/,
  'a secret or restricted Stripe key (sk_… or rk_…)',
);

export const scopes: Format<string> = {
  expected: 'OAuth scopes separated by spaces, with openid among them',
  parse: (text) => (/^[ -~]+$/.test(text) && text.split(' ').includes('openid') ? text : undefined),
};

/** RFC 8707 asks for an absolute URI without a fragment. */
export const resourceIndicator = matching(
  /^[a-z][a-z\d+.-]*:[^\s#]+$/i,
  'an absolute URI with no fragment',
);

export const host: Format<string> = {
  expected: 'an IP address or a host name, with no port',
  parse: (text) => (isIP(text) || /^\w[\w.-]*$/.test(text) ? text : undefined),
};

export const time: Format<number> = {
  expected: 'an RFC 3339 time with an offset, such as 2026-01-31T00:00:00Z',
  parse: parseTime,
};

export const flag: Format<boolean> = {
  expected: 'true or false',
  parse(text) {
    if (/^(true|on|yes|1)$/i.test(text)) return true;
    return /^(false|off|no|0)$/i.test(text) ? false : undefined;
  },
};

export function integer(least: number, most: number): Format<number> {
  return {
    expected: `a whole number from ${least} to ${most}`,
    parse: (text) => (/^\d+$/.test(text) && +text >= least && +text <= most ? +text : undefined),
  };
}

export function oneOf<Choice extends string>(...choices: Choice[]): Format<Choice> {
  return {
    expected: `one of ${choices.join(', ')}`,
    parse: (text) => choices.find((choice) => choice === text.toLowerCase()),
  };
}

/** The text is kept as given: an issuer is compared exactly, final slash and all. */
export function url(...schemes: string[]): Format<string> {
  const starts = schemes.map((scheme) => `${scheme}://`);
  return {
    expected: `a URL that starts with ${starts.join(' or ')}`,
    parse(text) {
      // PostgreSQL allows a user with no host, for a socket: postgres://wallet@/wallet?host=/run
      const parses = URL.canParse(text.replace('@/', '@localhost/'));
      return parses && starts.some((start) => text.startsWith(start)) ? text : undefined;
    },
  };
}

export const webUrl = url('https', 'http');

/** Normalised to the form in which browsers send it. */
export const origin: Format<string> = {
  expected: 'an origin with no path or wildcard, such as https://app.example.com',
  parse(text) {
    if (!/^https?:\/\/[^*]+$/i.test(text) || !URL.canParse(text)) return undefined;
    const parsed = new URL(text);
    return parsed.href === `${parsed.origin}/` ? parsed.origin : undefined;
  },
};

export function listOf<Value>(item: Format<Value>): Format<Value[]> {
  return {
    expected: `${item.expected} (or several, separated by commas)`,
    parse(text) {
      const values = text.split(',').map((part) => item.parse(part.trim()));
      return values.every((value) => value !== undefined) ? values : undefined;
    },
  };
}

export const trustedProxies: Format<boolean | number | string> = {
  expected: 'true, false, a number of proxies, or a comma list of addresses and subnets',
  parse(text) {
    const proxies = text.split(',').map((part) => part.trim());
    if (proxies.every(isProxyAddress)) return proxies.join(',');
    return integer(1, 32).parse(text) ?? flag.parse(text);
  },
};

function isProxyAddress(text: string): boolean {
  return (
    ['loopback', 'linklocal', 'uniquelocal'].includes(text) || Boolean(subnet.parse(text)?.prefix)
  );
}

/** In the terms of `BlockList.addSubnet`. */
export interface Subnet {
  readonly address: string;
  readonly prefix: number;
  readonly family: 'ipv4' | 'ipv6';
}

export const subnet: Format<Subnet> = {
  expected: 'an IP address or a subnet, such as 10.0.0.0/8',
  parse(text) {
    const [, address = '', bits] = /^([^/]+)(?:\/(.*))?$/.exec(text) ?? [];
    if (!isIP(address)) return undefined;
    const [family, width] =
      isIP(address) === 4 ? (['ipv4', 32] as const) : (['ipv6', 128] as const);
    const prefix = bits === undefined ? width : integer(0, width).parse(bits);
    return prefix === undefined ? undefined : { address, prefix, family };
  },
};

/** Read as millionths. */
export const credits: Format<bigint> = {
  expected: 'an amount of credits, 0 or more, with at most 6 decimal places',
  parse(text) {
    const decimal = parseDecimal(text);
    const micros = decimal && toMicros(decimal);
    return micros !== undefined && micros >= 0n && micros <= MAX_MICROS ? micros : undefined;
  },
};
