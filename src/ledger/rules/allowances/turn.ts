import { largest, MAX_MICROS, smallest } from '../../../common/amounts';
import { periodAt } from '../../../common/periods';
import type { Allowance } from '../../terms';
import type { Share, Wallet } from '../../wallet';
import { fundsOf } from '../around/thresholds';
import { expiryOf } from '../credits/expiry';
import type { Change, Posting } from '../rule';
import { withMicros } from '../shares';

const DAY_MS = 86_400_000;

export function payOut(
  { name, product }: Allowance,
  amountMicros: bigint,
  shares: Share[],
): Posting {
  return { type: 'grant', amountMicros, shares, product, reason: `Allowance ${name}` };
}

/** Until then, debt swallows all that the wallet's allowances pay, and none of it is still current. */
function inDebtUntilMs(wallet: Wallet, timeMs: number, nowMs: number): number {
  const all = wallet.allowances();
  const dailyMicros = all.reduce((sum, { amountMicros }) => sum + amountMicros, 0n);
  // Two days are spare: one for the payments at either end, and one for days that are short.
  const days = Number(-fundsOf(wallet) / dailyMicros) - 2;
  return Math.min(timeMs + days * DAY_MS, ...all.map((each) => periodAt(each, nowMs).startMs));
}

/**
 * What the period that starts at `timeMs` pays, and until when. Periods that are all over by now
 * become one, which pays no more than could roll over, or than fills debt.
 */
function nextPayment(wallet: Wallet, allowance: Allowance, timeMs: number, nowMs: number) {
  const { amountMicros, rolloverMicros, endsAtMs = Infinity } = allowance;
  const first = periodAt(allowance, timeMs);
  const single = { micros: amountMicros, untilMs: first.endMs };
  if (first.endMs > nowMs) return single;

  const isInDebt = wallet.balanceMicros < 0n;
  const byMs = Math.min(isInDebt ? inDebtUntilMs(wallet, timeMs, nowMs) : nowMs, endsAtMs - 1);
  if (byMs < first.endMs) return single;
  const last = periodAt(allowance, byMs);
  const missedMicros = BigInt(last.index - first.index) * amountMicros;
  const keptMicros = smallest(missedMicros, largest(amountMicros, rolloverMicros));
  return { micros: isInDebt ? missedMicros : keptMicros, untilMs: last.startMs };
}

/** Ends an allowance's period, of whose grant `left` remains, and starts the next if there is one. */
export function turn(
  wallet: Wallet,
  allowance: Allowance,
  left: Share | undefined,
  { timeMs, nowMs }: { timeMs: number; nowMs: number },
): Change {
  const { name, startsAtMs = 0, endsAtMs = Infinity } = allowance;
  const isOver = allowance.isDeleted || endsAtMs <= Math.max(timeMs, startsAtMs);
  if (isOver || startsAtMs > timeMs) {
    const waiting = { ...allowance, dueAtMs: startsAtMs, paidMicros: 0n, grantSequence: undefined };
    return {
      postings: left ? [expiryOf(left)] : [],
      allowance: { name, allowance: isOver ? undefined : waiting },
    };
  }

  const { micros, untilMs } = nextPayment(wallet, allowance, timeMs, nowMs);
  const leftMicros = left?.micros ?? 0n;
  // Nobody is there to be refused, so a full wallet gets what fits: new credits before old ones.
  const roomMicros = MAX_MICROS - fundsOf(wallet) + leftMicros;
  const paidMicros = smallest(micros, roomMicros);
  const carriedMicros = smallest(
    smallest(leftMicros, allowance.rolloverMicros),
    roomMicros - paidMicros,
  );
  const postings: Posting[] = [];
  if (left && leftMicros > carriedMicros) {
    postings.push(expiryOf(withMicros(left, leftMicros - carriedMicros)));
  }
  const grantSequence = paidMicros > 0n ? wallet.nextSequence + postings.length : undefined;
  if (grantSequence) {
    // What rolls over changes grants, and is neither expired nor granted again.
    const shares = [{ grantSequence, expiresAtMs: untilMs, micros: paidMicros + carriedMicros }];
    if (left && carriedMicros > 0n) shares.push(withMicros(left, -carriedMicros));
    postings.push(payOut(allowance, paidMicros, shares));
  }
  const paid = { ...allowance, dueAtMs: untilMs, paidMicros, grantSequence };
  return { postings, allowance: { name, allowance: paid } };
}
