import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import type Stripe from 'stripe' with { 'resolution-mode': 'import' };
import { logger } from '../../common/logger';
import { Settings, type StripeSettings } from '../../config/settings';
import { ApiError } from '../../http/api-error';
import { StripeFailure } from './stripe-failure';

const URGENT_TIMEOUT_MS = 5000;
/** A page of a large account's list can take longer than a buyer would wait. */
const PATIENT_TIMEOUT_MS = 30_000;

/** Makes one request to Stripe, or throws `StripeFailure`. */
export type StripeCall = <Result>(request: (stripe: Stripe) => Promise<Result>) => Promise<Result>;

/** The only way to Stripe's SDK, which is loaded only if Stripe is configured. */
@Injectable()
export class StripeGateway implements OnModuleInit {
  /** By their time-outs. */
  private readonly clients = new Map<number, Promise<Stripe>>();

  constructor(private readonly settings: Settings) {}

  async onModuleInit(): Promise<void> {
    if (this.isEnabled) await this.load();
  }

  get isEnabled(): boolean {
    return this.settings.stripe !== undefined;
  }

  get isLive(): boolean {
    return /^[sr]k_live_/.test(this.requireSettings().secretKey);
  }

  get isRestricted(): boolean {
    return this.requireSettings().secretKey.startsWith('rk_');
  }

  requireSettings(): StripeSettings {
    if (this.settings.stripe) return this.settings.stripe;
    throw new ApiError('not_enabled', {
      message: 'Top-ups are off: STRIPE_SECRET_KEY and STRIPE_WEBHOOK_SECRET are not set',
    });
  }

  /** For a request that a buyer, or Stripe's own webhook, is waiting for. */
  readonly call: StripeCall = (request) => this.send(request, URGENT_TIMEOUT_MS);

  /** For background work, which waits longer, and gives up at once when it is told to stop. */
  patiently(stopping: AbortSignal): StripeCall {
    return (request) => this.send(request, PATIENT_TIMEOUT_MS, stopping);
  }

  /** Whether any of the webhook secrets signed this body in the last five minutes. */
  async isSigned(body: Buffer, header: string): Promise<boolean> {
    const { webhooks } = await this.load();
    return this.requireSettings().webhookSecrets.some((secret) => {
      try {
        return webhooks.signature?.verifyHeader(body, header, secret, webhooks.DEFAULT_TOLERANCE);
      } catch {
        // Not always the SDK's signature error, and its message can describe the secret.
        return false;
      }
    });
  }

  private async send<Result>(
    request: (stripe: Stripe) => Promise<Result>,
    timeoutMs: number,
    stopping?: AbortSignal,
  ): Promise<Result> {
    const stripe = await this.load(timeoutMs);
    stopping?.throwIfAborted();
    const over = new AbortController();
    const end = () => over.abort();
    stopping?.addEventListener('abort', end);
    // The SDK's time-out is for silence only; an answer that trickles would never meet it.
    const deadline = sleep(timeoutMs, undefined, { signal: over.signal }).then(() => {
      throw new StripeFailure({ code: 'deadline_exceeded' });
    });
    try {
      return await Promise.race([deadline, request(stripe)]);
    } catch (error) {
      stopping?.throwIfAborted();
      const failure = StripeFailure.from(error);
      if (!failure.isMissing) logger.warn({ stripe: failure.facts }, failure.message);
      throw failure;
    } finally {
      stopping?.removeEventListener('abort', end);
      end();
    }
  }

  private load(timeoutMs = URGENT_TIMEOUT_MS): Promise<Stripe> {
    const client = this.clients.get(timeoutMs) ?? createClient(this.requireSettings(), timeoutMs);
    this.clients.set(timeoutMs, client);
    return client;
  }
}

async function createClient(
  { secretKey, apiUrl }: StripeSettings,
  timeoutMs: number,
): Promise<Stripe> {
  const { default: Client } = await import('stripe');
  const url = apiUrl === undefined ? undefined : new URL(apiUrl);
  const isPlain = url?.protocol === 'http:';
  return new Client(secretKey, {
    timeout: timeoutMs,
    maxNetworkRetries: 0,
    telemetry: false,
    ...(url && {
      protocol: isPlain ? 'http' : 'https',
      host: url.hostname.replace(/^\[|\]$/g, ''),
      port: url.port || (isPlain ? 80 : 443),
    }),
  });
}
