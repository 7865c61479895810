import { toMicros } from './answers';
import { periodAt } from './periods';
import { type Purse, total } from './purse';

/** A wallet's allowances. Every period is lived through, however long the wallet sleeps. */
export class Allowances {
  /** For each name ever used: `{ terms, paid, paidUntilMs, dueMs, grant }`. Deletion drops the terms. */
  private byName = new Map();

  /** `give(micros, expiresAtMs, name, grant?)` makes a grant, or adds to one. */
  constructor(
    private purse: Purse,
    private give,
    private note,
  ) {}

  get wereUsed() {
    return this.byName.size > 0;
  }

  get dueTimes() {
    return [...this.byName.values()].map(({ dueMs }) => dueMs);
  }

  grantOf(name) {
    return this.byName.get(name)?.grant;
  }

  set(name, terms, nowMs) {
    const allowance = this.byName.get(name) ?? { paid: 0, paidUntilMs: 0 };
    this.byName.set(name, allowance);
    allowance.terms = terms;
    allowance.dueMs = Math.max(nowMs, allowance.paidUntilMs);

    const excess = toMicros(terms.credits) - allowance.paid;
    if (nowMs < allowance.paidUntilMs && excess > 0 && isInForce(terms, nowMs)) {
      // The period's grant is live again, if it was voided.
      allowance.grant.isVoided = false;
      this.give(excess, allowance.paidUntilMs, name, allowance.grant);
      allowance.paid += excess;
      this.note('an allowance raised');
    }
    this.renew(nowMs);
  }

  /** Whether there was one to delete. One that has ended is gone already. */
  delete(name) {
    const allowance = this.byName.get(name);
    if (!allowance?.terms || allowance.dueMs === Infinity) return false;
    Object.assign(allowance, { terms: undefined, dueMs: Infinity });
    return true;
  }

  /** Comes before the purse drops the credits of the period that ends. */
  renew(nowMs) {
    for (const [name, allowance] of this.byName) {
      const { terms, dueMs } = allowance;
      if (dueMs > nowMs) continue;
      if (!isInForce(terms, nowMs)) {
        allowance.dueMs = startOf(terms) > nowMs ? startOf(terms) : Infinity;
        continue;
      }
      const unspent = total(this.purse.expiring.filter(([grant]) => grant.allowance === name));
      const carried = Math.min(unspent, toMicros(terms.rollover_credits ?? 0));
      if (carried > 0) this.note('an allowance rolled over');
      if (this.purse.micros < 0) this.note('an allowance paying a debt');
      allowance.paid = toMicros(terms.credits);
      allowance.dueMs = allowance.paidUntilMs = periodAt(terms, nowMs).endMs;
      allowance.grant = this.give(allowance.paid + carried, allowance.paidUntilMs, name);
    }
  }
}

const startOf = ({ starts_at }) => (starts_at ? Date.parse(starts_at) : 0);
const endOf = ({ ends_at }) => (ends_at ? Date.parse(ends_at) : Infinity);
const isInForce = (terms, nowMs) => startOf(terms) <= nowMs && nowMs < endOf(terms);
