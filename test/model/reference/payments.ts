import type { Books } from './books';
import { PAID } from './purse';

/** Credits a payment, and gives what a refund or a dispute can then do to it. */
export function pay(books: Books, micros: number) {
  const { purse, finance } = books;
  /** Those that still stand, oldest first. */
  const reversals = [];
  purse.add('topup', [[PAID, micros]]);
  finance.book('added', [[PAID, micros]]);
  books.events.send('topup.succeeded');
  books.finish();

  return {
    reverse(micros: number) {
      reversals.push({ micros, fillingsBefore: purse.fillings.length });
      purse.add('topup_reversal', [[PAID, -micros]]);
      finance.book('reversed', [[PAID, micros]]);
      books.events.send('topup.reversed');
      books.finish();
    },

    reinstate(micros: number) {
      let earliest;
      for (let rest = micros; rest > 0;) {
        earliest = reversals.at(-1);
        const part = Math.min(rest, earliest.micros);
        rest -= part;
        if ((earliest.micros -= part) === 0) reversals.pop();
      }
      const returned = purse.reinstate(micros, earliest.fillingsBefore);
      finance.bringBack('added', [[PAID, micros]]);
      books.events.send('topup.reinstated');
      if (returned.length > 0) books.world.note('expiring credits back from a debt');
      books.finish();
    },
  };
}
