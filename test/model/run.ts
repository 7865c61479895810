import { createCustomer, inParallel } from '../support';
import { readReport } from './comparison';
import { Books } from './reference/books';
import { TICK_SECONDS } from './steps';

const ID_FIELDS = ['holdId', 'transactionId'];

export type Run = Awaited<ReturnType<typeof startRun>>;

/** `claims` are the refunds and disputes that still stand. */
export const newBooks = (world) => ({ books: new Books(world), payments: [], claims: [] });

/** Two new users on the server, each with books in the model, at the start of a new week. */
export async function startRun(rig) {
  const { wallet, clock, callers, seen } = rig;
  // Past any rate that the last run has scheduled. For the report, past its grants and holds too.
  await clock.advance(TICK_SECONDS * (rig.isWatched ? 100 : 1));
  const weekMs = 28 * TICK_SECONDS * 1000;
  await clock.advance((weekMs - ((clock.nowMs() - rig.mondayMs) % weekMs)) / 1000);
  const startMs = clock.nowMs();
  // The model numbers its ids as it gives them out; the server's are numbered as they appear.
  const serverIds = [];
  let idCount = 0;
  /** For each feature, its rates with the times from which they hold. */
  const rates = {};
  const world = {
    nowMs: clock.nowMs,
    rateOf: (feature) => rates[feature].findLast(({ fromMs }) => fromMs <= clock.nowMs()).rate,
    newId: () => idCount++,
    note: (what) => seen.add(what),
  };
  const users = await inParallel(2, async () => ({
    ...(await createCustomer(wallet)),
    ...newBooks(world),
  }));

  /** An answer in the model's terms. */
  function translate(body, headers) {
    if (body.code) return { code: body.code, cap: body.cap };
    const answer = { ...body };
    if (headers['idempotent-replayed']) answer.replayed = true;
    if ('deducted' in body && !('balanceBefore' in body)) answer.unpaid ??= 0;
    for (const field of ID_FIELDS.filter((name) => name in body)) {
      if (!serverIds.includes(body[field])) serverIds.push(body[field]);
      answer[field] = serverIds.indexOf(body[field]);
    }
    return answer;
  }

  return {
    ...rig,
    users,
    /** The books of wallets that are erased. */
    erased: [],
    reportBefore: rig.isWatched ? await readReport(wallet) : undefined,
    rates,
    world,
    serverIds,
    callerOf: (product) => (product ? callers[product] : wallet.service),
    timeAt: (tick) => tick && new Date(startMs + tick * TICK_SECONDS * 1000).toISOString(),
    /** Sends the latest request that had a key again, as the given product. */
    repeat: undefined,

    expectSame(kind, { body, headers }, owed) {
      const actual = translate(body, headers);
      const choices = owed.choices ?? [owed];
      const isGiven = ({ code, reason, cap }) =>
        code === actual.code && reason === actual.reason && cap?.name === actual.cap?.name;
      const { effect, ...expected } = choices.find(isGiven) ?? choices[0];
      expect({ kind, ...actual }).toEqual({ kind, ...expected });
      effect?.();
      const end = expected.code ?? expected.reason ?? (expected.replayed ? 'replayed' : 'done');
      seen.add(`${kind} ${end}`);
    },
  };
}
