import * as format from '../formats';
import type { SettingsReader } from '../settings.reader';

const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'];

export interface ServerSettings {
  readonly host: string;
  readonly port: number;
  readonly keepAliveSeconds: number;
  /** How long requests are still served after SIGTERM, while readiness fails. */
  readonly stopDelaySeconds: number;
  /** Empty means no CORS, and any `returnUrl`. */
  readonly allowedOrigins: readonly string[];
  readonly redisUrl?: string;
  readonly readsPerMinute: number;
  readonly writesPerMinute: number;
  /** Express's `trust proxy` value. */
  readonly trustProxy: boolean | number | string;
  readonly logLevel: string;
}

export function readServerSettings(reader: SettingsReader, isProduction: boolean): ServerSettings {
  const perMinute = format.integer(1, 1_000_000_000);
  return {
    host: reader.read('HOST', format.host) ?? '127.0.0.1',
    port: reader.read('PORT', format.integer(0, 65_535)) ?? 3000,
    // Longer than the idle time of common load balancers, so that they close connections first.
    keepAliveSeconds: reader.read('WALLET_KEEP_ALIVE_SECONDS', format.integer(1, 86_400)) ?? 75,
    stopDelaySeconds:
      reader.read('WALLET_STOP_DELAY_SECONDS', format.integer(0, 3600)) ?? (isProduction ? 5 : 0),
    allowedOrigins: reader.read('WALLET_ALLOWED_ORIGINS', format.listOf(format.origin)) ?? [],
    redisUrl: reader.read('REDIS_URL', format.url('redis', 'rediss')),
    readsPerMinute: reader.read('WALLET_READS_PER_MINUTE', perMinute) ?? 200,
    writesPerMinute: reader.read('WALLET_WRITES_PER_MINUTE', perMinute) ?? 600_000,
    trustProxy: reader.read('TRUST_PROXY', format.trustedProxies) ?? false,
    logLevel: reader.read('LOG_LEVEL', format.oneOf(...LOG_LEVELS)) ?? 'info',
  };
}
