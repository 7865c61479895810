import { Allowances } from './allowances';
import { anyOf, refuse, toCredits } from './answers';
import { Caps } from './caps';
import { Events } from './events';
import { LASTING, Purse, total } from './purse';

/** What a wallet holds, what time does to it, and the rules that apply to every kind of write. */
export class Books {
  purse = new Purse();
  holds = [];
  charges = [];
  suspended = false;
  caps = new Caps(() => [...this.charges, ...this.openHolds]);
  allowances = new Allowances(
    this.purse,
    (...grant) => this.give(...grant),
    (what) => this.world.note(what),
  );
  events = new Events(() => this.nowMs);
  /** How far the wallet has caught up with the clock. */
  nowMs: number;
  private grantCount = 0;
  private answers = new Map();

  /** `world` has what wallets share: `nowMs()`, `rateOf(feature)`, `newId()` and `note(what)`. */
  constructor(public world) {
    this.nowMs = world.nowMs();
  }

  get openHolds() {
    return this.holds.filter(({ status }) => status === 'open');
  }

  get held() {
    return total(this.openHolds.flatMap(({ coins }) => coins));
  }

  get hasEntries() {
    return [Object.keys(this.purse.movedByType), this.charges, this.holds].flat().length > 0;
  }

  get balance() {
    return toCredits(this.purse.micros);
  }

  /** Lives through each moment at which something fell due. */
  catchUp() {
    for (;;) {
      const dueMs = Math.min(
        ...this.openHolds.map(({ expiresAtMs }) => expiresAtMs),
        ...this.purse.expiring.map(([grant]) => grant.expiresAtMs),
        ...this.allowances.dueTimes,
      );
      this.nowMs = Math.min(dueMs, this.world.nowMs());
      if (dueMs > this.nowMs) return;
      // Credits that return to a grant once it is over expire without an event.
      for (const [{ expiresAtMs, allowance }] of this.purse.expiring) {
        if (expiresAtMs === dueMs && !allowance) this.events.send('grant.expired');
      }
      this.allowances.renew(dueMs);
      for (const hold of this.openHolds) {
        if (hold.expiresAtMs !== dueMs) continue;
        this.giveBack(hold, 'expired');
        this.events.send('hold.expired');
      }
      this.finish();
    }
  }

  /** Ends a write, and gives the balance after it. */
  finish() {
    this.purse.settle(this.nowMs);
    if (this.hasEntries) this.events.judge(this.purse.micros + this.held, this.balance);
    return this.balance;
  }

  receipt() {
    return { balanceAfter: this.finish(), transactionId: this.world.newId() };
  }

  give(micros, expiresAtMs?, allowance?) {
    const grant = expiresAtMs ? { expiresAtMs, order: this.grantCount++, allowance } : LASTING;
    this.purse.add('grant', [[grant, micros]]);
  }

  giveBack(hold, status) {
    hold.status = status;
    this.purse.add('hold_release', hold.coins);
    this.freeKey('hold', hold.key);
  }

  /** Why `micros` more cannot be spent, if it cannot. `deny` words a want of credits or of room. */
  refusalToSpend(spending, micros, deny = (code, details?) => ({ code, ...details })) {
    if (this.suspended) return refuse('wallet_suspended');
    if (micros === 0 && this.purse.micros < 0) this.world.note('something free in debt');
    if (this.caps.over(spending).some(({ endMs }) => endMs <= this.nowMs)) {
      this.world.note('an extension after its period');
    }
    const passed = this.caps.over(spending).filter(({ room }) => micros > room);
    return anyOf(
      !this.purse.covers(micros) && deny('insufficient_balance'),
      ...passed.map((standing) => ({
        ...deny('cap_reached', { cap: standing.shown }),
        effect: () => passed.forEach((each) => this.events.reachCap(each)),
      })),
    );
  }

  /** After a charge or a hold has taken room. */
  noteFullCaps(spending) {
    for (const standing of this.caps.over(spending)) {
      if (standing.room === 0) this.events.reachCap(standing);
    }
  }

  /** Answers a key as it was first answered, if the caller `mayReplay` that answer. */
  once(operation, key, request, decide, mayReplay?) {
    const earlier = key && this.answers.get(`${operation} ${key}`);
    const meaning = JSON.stringify(request);
    if (earlier) {
      if (earlier.meaning !== meaning) return refuse('idempotency_mismatch');
      if (mayReplay?.(earlier.answer) ?? true) return { ...earlier.answer, replayed: true };
      this.world.note(`another product's ${operation} key`);
      return refuse('idempotency_mismatch');
    }
    const answer = decide();
    const wasRefused = answer.code || answer.choices;
    if (key && !wasRefused) this.answers.set(`${operation} ${key}`, { meaning, answer });
    return answer;
  }

  freeKey(operation, key) {
    this.answers.delete(`${operation} ${key}`);
  }
}
