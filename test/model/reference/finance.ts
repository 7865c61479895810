import { type Coins, type Grant, LASTING, PAID, total } from './purse';

type Kind = 'paid' | 'promotional';

export const KINDS: Kind[] = ['paid', 'promotional'];

/** The figures of the balances report, each with the sign by which it enters `closing`. */
export const FIGURES = { added: 1, spent: -1, refunded: 1, expired: -1, reversed: -1 };

const kindOf = ({ isPaid }: Grant): Kind => (isPaid ? 'paid' : 'promotional');

/** A wallet's part of the balances report. What it has of each kind follows from those figures. */
export class Finance {
  private bookings: { kind: Kind; figure: string; micros: number }[] = [];
  /** Promotional credits that count as spent because they filled debt. */
  private covering = 0;
  /** Paid credits that the present write has brought back. */
  private returned = 0;

  /** `expiring()` gives the wallet's credits that expire, held ones included. */
  constructor(
    private expiring: () => Coins,
    private note: (what: string) => void,
  ) {}

  figure(kind: Kind, figure: string) {
    const own = this.bookings.filter((each) => each.kind === kind && each.figure === figure);
    return own.reduce((sum, { micros }) => sum + micros, 0);
  }

  book(figure: keyof typeof FIGURES, coins: Coins) {
    for (const [grant, micros] of coins) {
      this.bookings.push({ kind: kindOf(grant), figure, micros });
      if (grant.isPaid && micros > 0) this.note(`paid credits ${figure}`);
    }
  }

  /** Books credits that have left the purse, and gives them back with the lasting ones told apart. */
  take(figure: 'spent' | 'reversed', coins: Coins): Coins {
    const expiring = coins.filter(([grant]) => grant !== LASTING);
    this.book(figure, expiring);
    const micros = total(coins) - total(expiring);
    const promotional = Math.min(micros, Math.max(0, this.lasting('promotional')));
    const lasting: Coins = [
      [LASTING, promotional],
      [PAID, micros - promotional],
    ];
    this.book(figure, lasting);
    return [...expiring, ...lasting.filter(([, part]) => part > 0)];
  }

  /** A refund, or a payment that is reinstated. */
  bringBack(figure: 'refunded' | 'added', coins: Coins) {
    this.book(figure, coins);
    this.returned += total(coins.filter(([grant]) => grant.isPaid));
  }

  /** Ends a write. Work that promotional credits have paid for in the end is spent of that kind. */
  settle() {
    const paid = this.lasting('paid');
    const wanted = paid < 0 ? -paid : -Math.min(this.covering, this.returned, paid);
    const micros = Math.min(wanted, this.lasting('promotional'));
    this.returned = 0;
    if (micros === 0) return;
    this.bookings.push(
      { kind: 'promotional', figure: 'spent', micros },
      { kind: 'paid', figure: 'spent', micros: -micros },
    );
    this.covering = Math.max(0, this.covering + micros);
    this.note(micros > 0 ? 'debt filled by promotional credits' : 'promotional credits put back');
  }

  /** The credits of a kind that never expire, held ones included. */
  private lasting(kind: Kind) {
    const closing = Object.entries(FIGURES).reduce(
      (sum, [figure, sign]) => sum + sign * this.figure(kind, figure),
      0,
    );
    return closing - total(this.expiring().filter(([grant]) => kindOf(grant) === kind));
  }
}
