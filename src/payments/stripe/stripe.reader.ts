import type Stripe from 'stripe' with { 'resolution-mode': 'import' };
import type { Reading, Reversal } from '../settlement/payment';
import {
  asObject,
  type Card,
  readCard,
  readReversal,
  type StripeObject,
  tokenOf,
} from './stripe-objects';
import { StripeFailure, unlessMissing } from './stripe-failure';
import type { StripeCall } from './stripe.gateway';

const PAGE_SIZE = 100;

interface ListFilter {
  readonly payment_intent?: string;
  readonly created?: { readonly gte: number };
  readonly status?: 'complete';
}

/** All that the wallet reads from Stripe. */
export class StripeReader {
  constructor(private readonly call: StripeCall) {}

  /** Every page of a list, one at a time. */
  async *pages(
    kind: 'session' | 'intent' | Reversal['kind'],
    filter: ListFilter,
  ): AsyncGenerator<StripeObject[]> {
    let cursor: string | undefined;
    do {
      const query = { ...filter, limit: PAGE_SIZE, ...(cursor && { starting_after: cursor }) };
      const page = await this.call<{ data: unknown; has_more: boolean }>((stripe) => {
        if (kind === 'session') return stripe.checkout.sessions.list(query);
        if (kind === 'intent') return stripe.paymentIntents.list(query);
        return kind === 'refund' ? stripe.refunds.list(query) : stripe.disputes.list(query);
      });
      const objects = Array.isArray(page.data) ? page.data.map(asObject) : undefined;
      const lastId = tokenOf(objects?.at(-1));
      // Taking a proxy's odd answer for an empty list would give refunded credits back.
      if (!objects || (page.has_more && (!lastId || lastId === cursor))) throw new StripeFailure();
      yield objects;
      cursor = (page.has_more && lastId) || undefined;
    } while (cursor);
  }

  /** A key that may not read one kind still settles what the other kind has caused. */
  async reversalsOf(paymentIntentId: string, cause?: Reversal): Promise<Reading> {
    // Never before the event that led here, however far this machine's clock is behind Stripe's.
    const asOfMs = Math.max(Date.now(), cause?.asOfMs ?? 0);
    const [kinds, reversals]: [Reversal['kind'][], Reversal[]] = [[], []];
    const order = ['refund', 'dispute'] as const;
    for (const kind of cause?.kind === 'dispute' ? order.toReversed() : order) {
      try {
        for await (const page of this.pages(kind, { payment_intent: paymentIntentId })) {
          reversals.push(...page.map((object) => readReversal(kind, object, asOfMs)));
        }
        kinds.push(kind);
      } catch (error) {
        const isNeeded = !cause || cause.kind === kind;
        if (isNeeded || !(error instanceof StripeFailure && error.isForbidden)) throw error;
      }
    }
    return { kinds, reversals: reversals.filter(({ kind }) => kinds.includes(kind)) };
  }

  /** A session, or the intent of an automatic top-up. */
  purchase(id: string): Promise<StripeObject | undefined> {
    return this.one(({ checkout, paymentIntents }) =>
      id.startsWith('pi_') ? paymentIntents.retrieve(id) : checkout.sessions.retrieve(id),
    );
  }

  async sessionOf(paymentIntentId: string): Promise<StripeObject | undefined> {
    const first = await unlessMissing(
      this.pages('session', { payment_intent: paymentIntentId }).next(),
    );
    return first && !first.done ? first.value[0] : undefined;
  }

  /** Of a charge, a refund or a dispute. */
  async paymentIntentOf(id: string): Promise<string | null> {
    const object = await this.one(({ charges, refunds, disputes }) => {
      if (/^(re|pyr)_/.test(id)) return refunds.retrieve(id);
      return /^d[pu]_/.test(id) ? disputes.retrieve(id) : charges.retrieve(id);
    });
    return tokenOf(object?.payment_intent);
  }

  async cardSavedBy(setupIntentId: string): Promise<Card | undefined> {
    const setup = await this.one(({ setupIntents }) => setupIntents.retrieve(setupIntentId));
    const cardId = setup?.status === 'succeeded' && tokenOf(setup.payment_method);
    return cardId ? this.card(cardId) : undefined;
  }

  async card(id: string): Promise<Card | undefined> {
    return readCard((await this.one(({ paymentMethods }) => paymentMethods.retrieve(id))) ?? {});
  }

  private async one(request: (stripe: Stripe) => Promise<object>) {
    const object = await unlessMissing(this.call(request));
    return object && asObject(object);
  }
}
