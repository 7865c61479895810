import { Injectable } from '@nestjs/common';
import { MICROS_PER_CREDIT } from '../../common/amounts';
import { Database } from '../../database/database';
import type { Session } from '../../database/session';
import type { Origin, PostPayment } from '../../ledger/commands';
import { LedgerService } from '../../ledger/ledger.service';
import { endsAttempt, followPayment } from '../auto-topup/pause';
import { isAutoTopupInUse } from '../auto-topup/terms/terms.store';
import { withOwners } from '../erased-buyers';
import { Installation } from '../installation.service';
import { type Checkout, NeedsReview, type Payment, type Reversal, type Settled } from './payment';
import { isOvertaken, newReversalIn, type PaymentNews, withNews } from './payment.rules';
import { findPayments, savePayment } from './payment.store';
import { autoTopupAttempts } from '../stripe.metrics';
import { isTopup, readCheckout } from '../stripe/stripe-objects';
import type { StripeReader } from '../stripe/stripe.reader';

const MAX_READINGS = 5;

export interface Occasion {
  readonly origin: Origin;
  /** Writes the caller's own rows, which commit with the money or not at all. */
  alongside?(session: Session, settled: Settled): Promise<void>;
}

/** Other readings of the payment kept being stored first. A later attempt will get through. */
export class Overtaken extends Error {
  constructor() {
    super('The payment kept changing while it was being read');
  }
}

/** The one path from Stripe to the ledger: work out what a payment is worth, post the difference. */
@Injectable()
export class Settlement {
  constructor(
    private readonly database: Database,
    private readonly ledger: LedgerService,
    private readonly installation: Installation,
  ) {}

  /** Asks nothing of Stripe. */
  async settle(news: PaymentNews, occasion: Occasion): Promise<Settled> {
    return (await this.settleAll([news], occasion))[0] as Settled;
  }

  /** All or none, in one transaction. Keep to about a hundred. */
  async settleAll(allNews: readonly PaymentNews[], occasion: Occasion): Promise<Settled[]> {
    const sessionIds = allNews.map(({ checkout }) => checkout.sessionId).sort();
    const creditFromMs = await this.installation.creditFromMs();
    const committed = await this.ledger.transaction(async (ledger) => {
      const { session } = ledger;
      // A row lock would not do: the first events of a payment race to create the row.
      await session.pipeline(() => sessionIds.map((id) => session.takeTurn(`payment ${id}`)));
      const ownedNews = await withOwners(session, allNews);
      const stored = await findPayments(session, 'session_id', sessionIds);
      const allSettled = decideAll(stored, ownedNews, creditFromMs);
      await session.pipeline(() =>
        allSettled.flatMap((settled) => [
          savePayment(session, settled.payment),
          occasion.alongside?.(session, settled),
        ]),
      );
      for (const settled of allSettled) await followPayment(ledger, settled);
      // Last, so that the wallets' charges wait for their locks as briefly as they can.
      const commands = allSettled.flatMap((settled) => commandsFor(settled, occasion.origin));
      if ((await ledger.applyAll(commands)).every(({ accepted }) => accepted)) return allSettled;
      throw new NeedsReview('The wallet would pass its limit of 999,999,999.999999 credits');
    });
    autoTopupAttempts.inc({ outcome: 'succeeded' }, committed.filter(endsAttempt).length);
    return committed;
  }

  /** Settles with the refunds and disputes that Stripe has now. `cause` is why it is asked. */
  async refresh(
    stripe: StripeReader,
    news: PaymentNews,
    occasion: Occasion,
    cause?: Reversal,
  ): Promise<Settled> {
    const { sessionId, paymentIntentId } = news.checkout;
    if (!paymentIntentId) return this.settle(news, occasion);
    for (let attempt = 1; ; attempt += 1) {
      const [known] = await findPayments(this.database, 'session_id', [sessionId]);
      const readingCount = known?.readingCount ?? 0;
      const reading = { ...(await stripe.reversalsOf(paymentIntentId, cause)), readingCount };
      try {
        return await this.settle({ ...news, reading }, occasion);
      } catch (error) {
        if (!(error instanceof Overtaken) || attempt === MAX_READINGS) throw error;
      }
    }
  }

  /** `undefined` if the payment is not a top-up of this installation. */
  async checkoutOf(stripe: StripeReader, paymentIntentId: string): Promise<Checkout | undefined> {
    const credited = await this.creditedCheckout(paymentIntentId);
    if (credited) return credited;
    let purchase = await stripe.sessionOf(paymentIntentId);
    if (!purchase && (await isAutoTopupInUse(this.database))) {
      purchase = await stripe.purchase(paymentIntentId);
    }
    const isOwn = purchase && isTopup(purchase, await this.installation.id());
    return purchase && isOwn ? readCheckout(purchase) : undefined;
  }

  async creditedCheckout(paymentIntentId: string): Promise<Checkout | undefined> {
    const [known] = await findPayments(this.database, 'payment_intent_id', [paymentIntentId]);
    return known?.status === 'credited' ? { ...known, isPaid: true } : undefined;
  }
}

function decideAll(stored: Payment[], allNews: readonly PaymentNews[], creditFromMs: number) {
  const payments = new Map(stored.map((payment) => [payment.sessionId, payment]));
  return allNews.map((news): Settled => {
    const known = payments.get(news.checkout.sessionId);
    if (isOvertaken(known, news)) throw new Overtaken();
    const payment = withNews(known, news, creditFromMs);
    payments.set(payment.sessionId, payment);
    return {
      payment,
      isNewlyCredited: payment.status === 'credited' && known?.status !== 'credited',
      movedMicros: payment.creditedMicros - (known?.creditedMicros ?? 0n),
      newReversal: newReversalIn(payment, known),
    };
  });
}

/** The top-up is always whole, so a wallet's history reads the same in any order of events. */
function commandsFor({ payment, isNewlyCredited, movedMicros }: Settled, origin: Origin) {
  const topupMicros = isNewlyCredited ? BigInt(payment.orderedCredits) * MICROS_PER_CREDIT : 0n;
  const restMicros = movedMicros - topupMicros;
  const post = (type: PostPayment['type'], amountMicros: bigint): PostPayment => ({
    kind: 'postPayment',
    type,
    amountMicros,
    userId: payment.userId,
    stripeSessionId: payment.sessionId,
    origin: { ...origin, product: payment.product ?? undefined },
  });
  return [
    post('topup', topupMicros),
    post(restMicros < 0n ? 'topup_reversal' : 'topup_reinstatement', restMicros),
  ].filter(({ amountMicros }) => amountMicros !== 0n);
}
