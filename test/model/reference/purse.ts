/** Where credits came from. */
export interface Grant {
  expiresAtMs: number;
  order: number;
  allowance?: string;
  isPaid?: boolean;
  isVoided?: boolean;
}

/** Some credits, as pairs of their grant and their amount in millionths. */
export type Coins = [grant: Grant, micros: number][];

export const LASTING: Grant = { expiresAtMs: Infinity, order: 0 };

/** The purse keeps these with the other lasting credits. Only `Finance` tells them apart. */
export const PAID: Grant = { ...LASTING, isPaid: true };

export const total = (coins: Coins) => coins.reduce((sum, [, micros]) => sum + micros, 0);

/** Removes up to `micros` from the front of `coins`, and gives what was removed. */
export function takeFrom(coins: Coins, micros: number): Coins {
  const taken: Coins = [];
  while (micros > 0 && coins.length > 0) {
    const part = Math.min(micros, coins[0][1]);
    taken.push([coins[0][0], part]);
    micros -= part;
    if ((coins[0][1] -= part) === 0) coins.shift();
  }
  return taken;
}

/** Spendable credits, and the sum that each type of entry has moved. */
export class Purse {
  /** Soonest expiry first. */
  expiring: Coins = [];
  /** Below 0, this is a debt. */
  lasting = 0;
  movedByType: Record<string, number> = {};
  /** Each time that expiring credits paid a debt, what of them has not been returned. */
  fillings: Coins[] = [];

  get micros() {
    return this.lasting + total(this.expiring);
  }

  /** Whether this can be spent. What costs nothing always can. */
  covers(micros: number) {
    return micros <= Math.max(0, this.micros);
  }

  add(type: string, coins: Coins) {
    this.record(type, total(coins));
    for (const [grant, micros] of coins) {
      const same = this.expiring.find(([each]) => each === grant);
      if (grant.expiresAtMs === Infinity) this.lasting += micros;
      else if (same) same[1] += micros;
      else if (micros > 0) this.expiring.push([grant, micros]);
    }
    this.expiring.sort(([a], [b]) => a.expiresAtMs - b.expiresAtMs || a.order - b.order);
  }

  spend(type: string, micros: number): Coins {
    this.record(type, -micros);
    const coins = takeFrom(this.expiring, micros);
    const rest = micros - total(coins);
    this.lasting -= rest;
    return rest > 0 ? [...coins, [LASTING, rest]] : coins;
  }

  /** A staff debit: lasting credits go first. */
  debit(micros: number): Coins {
    const lasting = Math.min(micros, this.lasting);
    this.add('adjustment', [[LASTING, -lasting]]);
    return [[LASTING, lasting], ...this.spend('adjustment', micros - lasting)];
  }

  /** Pays the debt, then returns what filled debts from `fillings[since]` on, newest first. */
  reinstate(micros: number, since: number) {
    let rest = Math.max(0, micros + Math.min(0, this.lasting));
    const returned: Coins = [];
    for (const filling of this.fillings.slice(since).reverse()) {
      const coins = takeFrom(filling, rest);
      returned.push(...coins);
      rest -= total(coins);
    }
    this.add('topup_reinstatement', [...returned, [LASTING, micros - total(returned)]]);
    return returned;
  }

  /** Removes the credits of the grants that have ended, and gives them. */
  drop(hasEnded: (grant: Grant) => boolean): Coins {
    const dropped = this.expiring.filter(([grant]) => hasEnded(grant));
    this.expiring = this.expiring.filter(([grant]) => !hasEnded(grant));
    this.record('expiry', -total(dropped));
    return dropped;
  }

  fillDebt() {
    const filling = takeFrom(this.expiring, -this.lasting);
    this.lasting += total(filling);
    if (filling.length > 0) this.fillings.push(filling.reverse());
  }

  private record(type: string, micros: number) {
    if (micros !== 0) this.movedByType[type] = (this.movedByType[type] ?? 0) + micros;
  }
}
