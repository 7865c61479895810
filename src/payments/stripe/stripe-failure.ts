import { asObject, tokenOf } from './stripe-objects';

/** What tells a wrong key from an outage or a decline. None of these can hold a secret. */
const SAFE_FIELDS = [
  'type',
  'rawType',
  'code',
  'decline_code',
  'advice_code',
  'param',
  'requestId',
] as const;

type Facts = { readonly [Field in (typeof SAFE_FIELDS)[number]]?: string } & {
  /** Absent when no answer came. */
  readonly statusCode?: number;
};

/** Stripe's own error is dropped, not kept as a cause: its words can quote a key or a buyer. */
export class StripeFailure extends Error {
  constructor(readonly facts: Facts = {}) {
    const { statusCode } = facts;
    super(statusCode ? `Stripe answered ${statusCode}` : 'Stripe gave no usable answer in time');
  }

  static from(error: unknown): StripeFailure {
    if (error instanceof StripeFailure) return error;
    const fields = asObject(error);
    return new StripeFailure({
      statusCode: typeof fields.statusCode === 'number' ? fields.statusCode : undefined,
      ...Object.fromEntries(SAFE_FIELDS.map((name) => [name, tokenOf(fields[name]) ?? undefined])),
    });
  }

  get isMissing(): boolean {
    return this.facts.code === 'resource_missing';
  }

  /** A restricted key lacks a permission. */
  get isForbidden(): boolean {
    return this.facts.statusCode === 403;
  }

  /** Stripe read the request and turned it down, as it would again. */
  get isRefusal(): boolean {
    return [400, 402, 404].includes(this.facts.statusCode ?? 0);
  }
}

export function unlessMissing<Result>(request: Promise<Result>): Promise<Result | undefined> {
  return request.catch((error: unknown) => {
    if (error instanceof StripeFailure && error.isMissing) return undefined;
    throw error;
  });
}
