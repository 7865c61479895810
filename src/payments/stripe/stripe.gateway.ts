import { Injectable, type OnModuleInit } from '@nestjs/common';
import type Stripe from 'stripe' with { 'resolution-mode': 'import' };
import { Settings, type StripeSettings } from '../../config/settings';
import { ApiError } from '../../http/api-error';

const TIMEOUT_MS = 5000;

/** Stripe's own error is dropped, not kept as a cause: its words can quote a key or a buyer. */
export class StripeFailure extends Error {
  constructor(
    /** Absent when no answer came. */
    readonly status?: number,
    readonly isMissing = false,
  ) {
    super(status ? `Stripe answered ${status}` : 'Stripe gave no usable answer in time');
  }
}

/** Makes one request to Stripe, or throws `StripeFailure`. */
export type StripeCall = <Result>(request: (stripe: Stripe) => Promise<Result>) => Promise<Result>;

/** The only way to Stripe's SDK, which is loaded only if Stripe is configured. */
@Injectable()
export class StripeGateway implements OnModuleInit {
  private client?: Promise<Stripe>;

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

  requireSettings(): StripeSettings {
    if (this.settings.stripe) return this.settings.stripe;
    throw new ApiError('not_enabled', {
      message: 'Top-ups are off: STRIPE_SECRET_KEY and STRIPE_WEBHOOK_SECRET are not set',
    });
  }

  readonly call: StripeCall = async (request) => {
    const stripe = await this.load();
    let timer: NodeJS.Timeout | undefined;
    // The SDK's time-out is for silence only; an answer that trickles would never meet it.
    const deadline = new Promise<never>((_, reject) => {
      timer = setTimeout(reject, TIMEOUT_MS, new StripeFailure());
    });
    try {
      return await Promise.race([request(stripe), deadline]);
    } catch (error) {
      const { statusCode, code } = error as { statusCode?: number; code?: string };
      throw new StripeFailure(statusCode, code === 'resource_missing');
    } finally {
      clearTimeout(timer);
    }
  };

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

  private load(): Promise<Stripe> {
    return (this.client ??= createClient(this.requireSettings()));
  }
}

async function createClient({ secretKey, apiUrl }: StripeSettings): Promise<Stripe> {
  const { default: Client } = await import('stripe');
  const url = apiUrl === undefined ? undefined : new URL(apiUrl);
  const isPlain = url?.protocol === 'http:';
  return new Client(secretKey, {
    timeout: TIMEOUT_MS,
    maxNetworkRetries: 0,
    telemetry: false,
    ...(url && {
      protocol: isPlain ? 'http' : 'https',
      host: url.hostname.replace(/^\[|\]$/g, ''),
      port: url.port || (isPlain ? 80 : 443),
    }),
  });
}
