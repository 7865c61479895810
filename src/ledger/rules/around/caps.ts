import { largest, toCredits } from '../../../common/amounts';
import { coversFeature } from '../../../common/features';
import { periodAt } from '../../../common/periods';
import { formatTime } from '../../../common/times';
import type { News } from '../../events';
import { type Cap, type CapTotal, EACH_MEMBER, type PeriodTotal } from '../../terms';
import type { Spending, Wallet } from '../../wallet';
import { MAX_HOLD_SECONDS } from '../holds/hold';
import { type Change, type Decision, type Posting, refusal } from '../rule';

/** Where a cap stands for one spending, in the period that it counts in. */
interface Meter {
  readonly cap: Cap;
  readonly total: CapTotal;
  readonly period: PeriodTotal;
}

/** The earliest time at which a hold that is still open can have been made. */
export const oldestOpenMs = (nowMs: number) => nowMs - MAX_HOLD_SECONDS * 1000;

/** What follows from a hold or a charge counts where that did. */
function countsAtMs(wallet: Wallet, { relatedSequence }: Spending, nowMs: number): number {
  const related = wallet.entry(relatedSequence);
  return related ? countsAtMs(wallet, related, related.createdAtMs) : nowMs;
}

function metersOf(wallet: Wallet, spending: Spending, nowMs: number): Meter[] {
  const { feature = '', product, member = '' } = spending;
  const timeMs = countsAtMs(wallet, spending, nowMs);
  const meters: Meter[] = [];
  for (const cap of wallet.knownCaps()) {
    const isForEach = cap.member === EACH_MEMBER;
    if (cap.member !== undefined && !isForEach && cap.member !== member) continue;
    if (cap.product !== undefined && cap.product !== product) continue;
    if (cap.features && !coversFeature(cap.features, feature)) continue;
    const total = wallet.capTotal(cap.name, isForEach ? member : '');
    let period = total.periods.find(({ startMs, endMs }) => startMs <= timeMs && timeMs < endMs);
    if (!period) {
      const { startMs, endMs } = periodAt(cap, timeMs);
      // That period is no longer kept, and nothing more can be refused in it.
      if (endMs <= oldestOpenMs(nowMs)) continue;
      period = { startMs, endMs, spentMicros: 0n, isReached: false };
    }
    meters.push({ cap, total, period });
  }
  return meters;
}

const roomIn = ({ cap, period }: Meter) => largest(cap.limitMicros - period.spentMicros, 0n);

const describe = (meter: Meter) => ({
  name: meter.cap.name,
  remaining: toCredits(roomIn(meter)),
  resets_at: formatTime(meter.period.endMs),
});

/** Saves the meters, and announces each full one that has not been announced in this period. */
function record(
  meters: readonly Meter[],
  isFull: (meter: Meter) => boolean,
  nowMs: number,
): Change {
  const news: News[] = [];
  const capTotals = meters.map((meter): CapTotal => {
    const { total, period } = meter;
    const isNews = !period.isReached && period.endMs > nowMs && isFull(meter);
    if (isNews) {
      const member = total.member || (meter.cap.member === EACH_MEMBER ? null : meter.cap.member);
      news.push({ type: 'cap.reached', data: { ...describe(meter), member: member ?? null } });
    }
    const periods = total.periods.filter(
      ({ startMs, endMs }) => startMs !== period.startMs && endMs > oldestOpenMs(nowMs),
    );
    periods.push(isNews ? { ...period, isReached: true } : period);
    return { name: total.name, member: total.member, periods };
  });
  return { postings: [], capTotals, news };
}

/** Refuses new work that would pass a cap, also where the balance is short: a top-up would not help. */
export function withinCaps(wallet: Wallet, work: Spending, decision: Decision, nowMs: number) {
  if ('repeat' in decision) return decision;
  const requiredMicros =
    'refusal' in decision
      ? (decision.refusal.requiredMicros ?? 0n)
      : -(decision.postings.at(-1)?.amountMicros ?? 0n);
  const passed = metersOf(wallet, work, nowMs).filter((meter) => requiredMicros > roomIn(meter));
  if (passed.length === 0) return decision;
  // The one that resets last says when it is worth trying again.
  const longest = passed.reduce((one, other) =>
    other.period.endMs > one.period.endMs ? other : one,
  );
  const unannounced = passed.filter(({ period }) => !period.isReached);
  return {
    refusal: refusal('cap_reached', { requiredMicros, fields: { cap: describe(longest) } }),
    aftermath: unannounced.length > 0 ? record(unannounced, () => true, nowMs) : undefined,
  };
}

/** Counts what a write spent or gave back. All its entries are for one piece of work. */
export function countSpending(wallet: Wallet, postings: readonly Posting[], nowMs: number) {
  const spending = postings.at(-1);
  if (spending?.feature === undefined) return undefined;
  const micros = postings.reduce((sum, { amountMicros }) => sum - amountMicros, 0n);
  if (micros === 0n) return undefined;
  const meters = metersOf(wallet, spending, nowMs).map(({ cap, total, period }) => {
    const { startMs, endMs, spentMicros, isReached } = period;
    return { cap, total, period: { startMs, endMs, spentMicros: spentMicros + micros, isReached } };
  });
  return record(meters, (meter) => micros > 0n && roomIn(meter) === 0n, nowMs);
}
