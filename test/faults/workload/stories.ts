import type { StripeStandIn } from '../../support/stripe';
import { subscription } from './allowance.story';
import { bulkGrant, bulkRefund } from './bulk.story';
import { cappedWork, passingCap } from './cap.story';
import { departure } from './erasure.story';
import { heldWork } from './hold.story';
import { autoTopup } from './auto-topup.story';
import { openingBalances } from './import.story';
import { payment } from './payment.story';
import { modelCall } from './price.story';
import type { Random } from './random';
import { nearThreshold } from './threshold.story';
import { mistakenGrant } from './void.story';
import { toMicros, type Write, type Writer } from './writer';

/** What a story has to work with. Wallets are shared, so its writes race with other callers'. */
export interface Stage {
  random: Random;
  writer: Writer;
  stripe: StripeStandIn;
  largestBatch: number;
  pickUser(): string;
  newKey(): string;
  /** Makes the write; one in ten is sent to two instances at once. */
  make(write: Write): ReturnType<Writer['make']>;
  /** What some story has to itself just now: a wallet's suspension, or a kind of long work. */
  claimed: Set<unknown>;
}

/** Does nothing if another story has the claim. */
async function alone({ claimed }: Stage, claim: unknown, work: () => Promise<void>) {
  if (claimed.has(claim)) return;
  claimed.add(claim);
  await work().finally(() => claimed.delete(claim));
}

/** The servers pace such work, so in a long run it would pile up faster than they do it. */
const oneAtATime = (story: (stage: Stage) => Promise<void>) => (stage: Stage) =>
  alone(stage, story, () => story(stage));

async function charge({ random, writer, pickUser, newKey, make }: Stage) {
  await make(writer.charge(pickUser(), newKey(), random.credits(2)));
}

async function batch({ random, writer, pickUser, newKey, largestBatch }: Stage) {
  const userIds = Array.from({ length: random.between(1, 10) }, pickUser);
  // A batch asks for about 25 credits on average, whatever its size may be.
  const charges = Array.from({ length: random.between(1, largestBatch) }, () =>
    writer.charge(random.pick(userIds), newKey(), random.credits(100 / largestBatch)),
  );
  await writer.makeBatch(charges, random.chance(0.1));
}

async function refundedWork({ random, writer, pickUser, newKey, make }: Stage) {
  const [userId, count] = [pickUser(), 1 + random.between(0, 2)];
  const deduct = writer.charge(userId, newKey(), count);
  const [key, isFull, isByKey] = [newKey(), random.chance(0.5), random.chance(0.5)];
  const credits = isFull ? count : (toMicros(count) - random.between(1, 999_999)) / 1e6;

  const charged = await make(deduct);
  if (!charged) return;
  const named = isByKey
    ? { charge_idempotency_key: deduct.key }
    : { transaction_id: charged.transactionId };
  const fields = { ...named, credits, reason: 'A complaint', idempotency_key: key };
  const as = random.chance(0.2) ? writer.asStaff : writer.asProduct;
  await make(as('refund', 'refunds', userId, key, credits, fields));
  // A full refund has freed the key, so this pays again.
  if (isFull) await make(deduct);
}

async function grant({ random, writer, pickUser, newKey, make }: Stage) {
  const credits = random.credits(30);
  const expiresAt = new Date(Date.now() + random.pick([1000, 5000, 60_000]));
  const fields = { credits, reason: 'A promotion', expires_at: expiresAt.toISOString() };
  await make(writer.asProduct('grant', 'grants', pickUser(), newKey(), credits, fields));
}

async function adjustment({ random, writer, pickUser, newKey, make }: Stage) {
  const credits = random.chance(0.8) ? random.credits(120) : -random.credits(10);
  await make(writer.adjustment(pickUser(), newKey(), credits));
}

async function suspension(stage: Stage) {
  const { writer, pickUser, newKey, make } = stage;
  const userId = pickUser();
  // Suspension takes no key, so the reason stands in for one.
  const [suspend, resume] = ['suspend', 'resume'].map((action) => {
    const reason = newKey();
    return writer.asStaff('suspension', action, userId, reason, undefined, { reason });
  });
  const deduct = writer.charge(userId, newKey(), 0.000001);

  await alone(stage, userId, async () => {
    if (!(await make(suspend))) return;
    if (await make(deduct)) writer.surprise(`${deduct.key} was charged to a suspended wallet`);
    await make(resume);
  });
}

/** On busy servers these take longer than the time between two faults. */
export const LONG_STORIES = [bulkGrant, bulkRefund].map(oneAtATime);

/** About as much comes in as is asked for, so wallets keep running dry. */
const WEIGHTS = [
  [charge, 40],
  [batch, 10],
  [heldWork, 14],
  [modelCall, 10],
  [cappedWork, 4],
  [subscription, 2],
  [refundedWork, 8],
  [grant, 8],
  [adjustment, 6],
  [payment, 2],
  [autoTopup, 4],
  [suspension, 1],
  [mistakenGrant, 2],
  [passingCap, 1],
  [nearThreshold, 1],
  [openingBalances, 1],
  ...LONG_STORIES.map((story) => [story, 1] as const),
  [oneAtATime(departure), 1],
] as const;

export const STORIES = WEIGHTS.flatMap(([story, weight]) => Array(weight).fill(story));
