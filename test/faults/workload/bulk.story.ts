import { setTimeout as sleep } from 'node:timers/promises';
import { BROKEN_FEATURE } from '../rig/fleet';
import type { Stage } from './stories';
import { bare, toMicros } from './writer';

const POLL_MS = 500;

/**
 * Runs two jobs with the same terms, of which the first may be stopped. Between them they owe each
 * item once. Gives the id of the second, which is still running.
 */
async function runTwice({ random, writer, newKey }: Stage, kind: string, terms: object) {
  const isStopped = random.chance(0.5);
  const act = async (path: string, body?) => {
    const request = writer.staffRequest(`bulk-jobs/${path}`, body);
    return (await writer.ask(`bulk ${kind} request`, request, { twice: random.chance(0.1) })).body;
  };
  async function preview() {
    let job = await act(kind, { ...terms, reason: 'An outage', idempotency_key: newKey() });
    while (job.status === 'previewing') {
      await sleep(POLL_MS);
      job = await writer.read(`bulk-jobs/${job.id}`);
    }
    return job.id;
  }

  const [first, second] = await Promise.all([preview(), preview()]);
  await act(`${first}/start`);
  if (isStopped) await act(`${first}/stop`, {});
  await act(`${second}/start`);
  return second;
}

async function untilFinished({ writer }: Stage, jobId: string) {
  while ((await writer.read(`bulk-jobs/${jobId}`)).status === 'running') await sleep(POLL_MS);
}

/** The same small grant to many wallets that are in use. */
export async function bulkGrant(stage: Stage) {
  const { random, writer, pickUser, newKey, largestBatch } = stage;
  const [name, credits] = [`sorry-${newKey()}`, random.credits(0.2)];
  const user_ids = Array.from({ length: random.between(1, largestBatch) }, pickUser);

  const jobId = await runTwice(stage, 'grant', { name, user_ids, credits, create_wallets: true });
  const owed = { type: 'grant', key: `bulk:${name}`, amount_micros: toMicros(credits) };
  for (const user_id of new Set(user_ids)) writer.promise({ user_id, ...owed, accepted: true });
  await untilFinished(stage, jobId);
}

/** Charges for a feature that was broken, all refunded while the product refunds one by itself. */
export async function bulkRefund(stage: Stage) {
  const { random, writer, pickUser, newKey, make, largestBatch } = stage;
  const work = { feature: BROKEN_FEATURE, count: 0.5 };
  const charges = Array.from({ length: random.between(largestBatch / 2, largestBatch) }, () =>
    writer.asProduct('deduct', 'deduct', pickUser(), newKey(), work.count, work),
  );
  const from = new Date().toISOString();
  const answers = await writer.makeBatch(charges);
  // The window's end is not part of it.
  await sleep(2);
  const to = new Date().toISOString();

  const made = charges.filter((_, index) => answers[index]);
  for (const [index, { userId, key }] of charges.entries()) {
    const id = bare(answers[index]?.transactionId);
    if (id) writer.promise({ user_id: userId, type: 'bulk refund', key, id });
  }
  const jobId = await runTwice(stage, 'refund', { feature: BROKEN_FEATURE, from, to });
  if (made.length > 0) {
    const { userId, key } = random.pick(made);
    const part = { charge_idempotency_key: key, credits: 0.2 };
    // Servers look for jobs once a second, so either may come first.
    await sleep(random.between(0, 1000));
    await make(writer.asProduct('late refund', 'refunds', userId, newKey(), part.credits, part));
  }
  await untilFinished(stage, jobId);
}
