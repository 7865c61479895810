import { parseDecimal, toCredits } from '../../src/common/amounts';
import { Draft } from '../../src/ledger/engine/draft';
import { applyDue } from '../../src/ledger/engine/due';
import { execute, taskFor } from '../../src/ledger/engine/execute';

export const DAY = 86_400;
/** Noon on Wednesday, 10 January 2035. */
const START_MS = Date.parse('2035-01-10T12:00:00Z');

export const micros = (credits: number) => BigInt(Math.round(credits * 1e6));
export const after = (seconds: number) => START_MS + seconds * 1000;
export const priced = (credits: number) => ({ unitPicos: micros(credits) * 1_000_000n });

/** What makes a command that of a product's key. */
export const asProduct = (product: string, features = ['*']) => ({
  origin: { actor: product, requestId: null, product },
  reach: { product, features },
});

/** A refusal's reason, or else `accepted` or `replayed`. */
export const verdictOf = (outcome) =>
  outcome.refusal?.reason ?? (outcome.replayed ? 'replayed' : 'accepted');

/**
 * A wallet that the engine runs with no database, for the rules' own tests. A command's `credits`,
 * `count` and `key` are written plainly, and work costs one credit for each of `count`.
 */
export function walletWith(credits = 0, lowBalanceMicros?: bigint) {
  const draft = new Draft('usr_1', '0123456789abcdef0123', 1);
  const circumstances = { nowMs: START_MS, lowBalanceMicros };

  function send(kind: string, { credits, count, key, ...fields } = {}) {
    const isWork = kind === 'deduct' || kind === 'reserve';
    const command = {
      ...{ kind, userId: draft.userId, origin: { actor: 'test', requestId: null } },
      ...(isWork && { feature: 'chat.reply', price: priced(1), lifetimeSeconds: 60 }),
      amountMicros: credits === undefined ? undefined : micros(credits),
      count: parseDecimal(count ?? (isWork ? 1 : undefined)),
      idempotencyKey: key,
      ...fields,
    };
    return execute(draft, taskFor(command as never), circumstances);
  }

  if (credits !== 0) send('adjust', { credits });
  const opening = draft.lastSequence;
  return {
    draft,
    send,
    verdict: (kind: string, fields?) => verdictOf(send(kind, fields)),
    grant: (credits: number, seconds: number) =>
      send('grant', { credits, expiresAtMs: after(seconds) }),
    /** Gives what names the hold in a further command. */
    hold: (count: number, fields?) => ({
      holdId: send('reserve', { count, ...fields }).answer.holdId,
    }),
    pay: (type: string, credits: number) =>
      send('postPayment', { type, credits, stripeSessionId: 'cs_1' }),
    wait(seconds: number) {
      circumstances.nowMs += seconds * 1000;
      if (draft.nextDueMs <= circumstances.nowMs) applyDue(draft, circumstances, Infinity);
    },
    balance: () => toCredits(draft.balanceMicros),
    /** What each live grant holds, in the order of spending. */
    grants: () =>
      draft.soonestToExpire(draft.expiringMicros).map((share) => toCredits(share.micros)),
    /** Those since the opening credits, as `type credits`. */
    entries: () =>
      draft.unsavedEntries
        .slice(opening)
        .map((entry) => `${entry.type} ${toCredits(entry.amountMicros)}`),
    events: () => draft.events.values().map(({ type }) => type),
  };
}
