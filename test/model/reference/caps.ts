import { toCredits, toMicros, toTime } from './answers';
import { periodAt } from './periods';
import { total } from './purse';

const covers = (cap, { product, feature, member }) =>
  (!cap.product || cap.product === product) &&
  (!cap.features || cap.features.some((each) => feature.startsWith(each.replace('*', '')))) &&
  (!cap.member || cap.member === '*' || cap.member === member);

/** A wallet's caps. No total is kept: what was spent is added up anew for each question. */
export class Caps {
  byName = new Map();

  /** `spendings()` gives the charges and open holds: `{ product, feature, member, atMs, coins }`. */
  constructor(private spendings) {}

  /** How each cap that covers a charge or a hold stands in that one's period. */
  over(spending) {
    return [...this.byName.values()]
      .filter((cap) => covers(cap, spending))
      .map((cap) => this.standing(cap, spending));
  }

  standing(cap, { atMs, member }) {
    const { startMs, endMs } = periodAt(cap, atMs);
    const counted = this.spendings().filter(
      (each) =>
        covers(cap, each) &&
        (cap.member !== '*' || each.member === member) &&
        each.atMs >= startMs &&
        each.atMs < endMs,
    );
    const spent = total(counted.flatMap(({ coins }) => coins));
    const room = Math.max(0, toMicros(cap.credits) - spent);
    const shown = { name: cap.name, remaining: toCredits(room), resets_at: toTime(endMs) };
    return { cap, spent, endMs, room, shown, member: cap.member === '*' ? member : undefined };
  }
}
