import { type Failure, guarded, notConfigured } from './failure';
import type { WalletClientOptions } from '../client';

const DEFAULT_TIMEOUT_MS = 10_000;
/** Timers fire at once when given more than this. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

/** A bad setting is kept as its failure, to be given to each call that needs it. */
export interface Settings {
  apiUrl: string | Failure;
  serviceKey: string | Failure;
  timeoutMs: number | Failure;
}

export function readSettings(options?: WalletClientOptions): Settings {
  const read = <Value>(name: keyof WalletClientOptions, parse: (given: unknown) => Value) =>
    guarded(
      () => parse(options?.[name]),
      () => notConfigured(`${name} could not be read`),
    );
  return {
    apiUrl: read('baseUrl', (given) => toApiUrl(given ?? environment('WALLET_API_URL'))),
    // The wallet takes a comma list in this variable while it rotates keys, and accepts any of them.
    serviceKey: read('serviceKey', (given) =>
      toServiceKey(given ?? environment('WALLET_SERVICE_KEY')?.split(',')[0]),
    ),
    timeoutMs: read('timeoutMs', (given) => toTimeoutMs(given ?? DEFAULT_TIMEOUT_MS)),
  };
}

function environment(name: string): string | undefined {
  return (globalThis as { process?: { env?: Record<string, string> } }).process?.env?.[name];
}

// No message here quotes its value: with two settings swapped, that would be the key.
function toApiUrl(baseUrl: unknown): string {
  if (!baseUrl) throw notConfigured('Set baseUrl or WALLET_API_URL');
  const fault = 'baseUrl must be an http or https URL with no credentials, query or fragment';
  let url: URL;
  try {
    url = new URL(baseUrl as string);
  } catch {
    throw notConfigured(fault);
  }
  if (!/^https?:$/.test(url.protocol) || url.username || url.password || url.search || url.hash) {
    throw notConfigured(fault);
  }
  // The wallet's banner shows its address with the API's own path, and people copy that.
  const mount = url.pathname.replace(/\/+$/, '').replace(/\/io\/wallet$/, '');
  return `${url.origin}${mount}/io/wallet`;
}

function toServiceKey(serviceKey: unknown): string {
  if (!serviceKey) throw notConfigured('Set serviceKey or WALLET_SERVICE_KEY');
  // A key read from a file often ends in a line break.
  const trimmed = typeof serviceKey === 'string' ? serviceKey.trim() : '';
  if (/^[ -~]+$/.test(trimmed)) return trimmed;
  throw notConfigured('serviceKey must be printable ASCII, to go in a header');
}

function toTimeoutMs(timeoutMs: unknown): number {
  if (typeof timeoutMs === 'number' && timeoutMs > 0 && timeoutMs <= MAX_TIMEOUT_MS) {
    return timeoutMs;
  }
  throw notConfigured(`timeoutMs must be a number above 0 and at most ${MAX_TIMEOUT_MS}`);
}
