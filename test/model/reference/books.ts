import { Allowances } from './allowances';
import { anyOf, refuse, toCredits } from './answers';
import { Caps } from './caps';
import { Events } from './events';
import { Finance } from './finance';
import { type Grant, LASTING, PAID, Purse, total } from './purse';

const NOTICE_MS = 3 * 86_400_000;

/** What a wallet holds, what time does to it, and the rules that apply to every kind of write. */
export class Books {
  purse = new Purse();
  holds = [];
  charges = [];
  /** Grants that were asked for by a request: `{ grant, transactionId }`. */
  gifts = [];
  /** What the wallet's one imported row said. */
  opening: string | undefined;
  suspended = false;
  caps = new Caps(() => [...this.charges, ...this.openHolds]);
  allowances = new Allowances(
    this.purse,
    (micros, expiresAtMs, allowance, grant) =>
      grant ? this.addTo(grant, micros) : this.give(micros, expiresAtMs, { allowance }),
    (what) => this.world.note(what),
  );
  events = new Events(() => this.nowMs);
  finance = new Finance(
    () =>
      [...this.purse.expiring, ...this.openHolds.flatMap(({ coins }) => coins)].filter(
        ([grant]) => grant !== LASTING,
      ),
    (what) => this.world.note(what),
  );
  /** How far the wallet has caught up with the clock. */
  nowMs: number;
  private grantCount = 0;
  private unannounced: Grant[] = [];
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
    const { purse, finance } = this;
    finance.book(
      'expired',
      purse.drop(({ expiresAtMs }) => expiresAtMs <= this.nowMs),
    );
    finance.book(
      'reversed',
      purse.drop(({ isVoided }) => isVoided),
    );
    purse.fillDebt();
    finance.settle();
    if (this.hasEntries) this.events.judge(this.purse.micros + this.held, this.balance);
    return this.balance;
  }

  receipt() {
    return { balanceAfter: this.finish(), transactionId: this.world.newId() };
  }

  /** What the sweeper does. It comes by once for each grant, and is silent if nothing is left. */
  announceExpiries() {
    const isNear = ({ expiresAtMs }) => expiresAtMs - NOTICE_MS <= this.nowMs;
    for (const [grant] of this.purse.expiring) {
      if (this.unannounced.includes(grant) && isNear(grant)) this.events.send('grant.expiring');
    }
    this.unannounced = this.unannounced.filter((grant) => !isNear(grant));
  }

  give(micros, expiresAtMs?, source: Pick<Grant, 'allowance' | 'isPaid'> = {}) {
    if (!expiresAtMs) return this.addTo(source.isPaid ? PAID : LASTING, micros);
    const grant = { expiresAtMs, order: this.grantCount++, ...source };
    if (!source.allowance) this.unannounced.push(grant);
    return this.addTo(grant, micros);
  }

  private addTo(grant: Grant, micros: number) {
    this.purse.add('grant', [[grant, micros]]);
    this.finance.book('added', [[grant, micros]]);
    return grant;
  }

  giveBack(hold, status) {
    hold.status = status;
    this.purse.add('hold_release', hold.coins);
    if (hold.coins.some(([grant]) => grant.isVoided)) this.world.note('held credits voided');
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
