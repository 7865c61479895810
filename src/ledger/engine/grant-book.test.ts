import fc from 'fast-check';
import { inSpendingOrder, sliceShares, sumOfShares } from '../rules/shares';
import { GrantBook } from './grant-book';

/** Few expiries, so that many grants share one. */
const grantOf = (grantSequence: number, micros: bigint) => ({
  grantSequence,
  expiresAtMs: 1 + ((grantSequence * 7) % 5),
  micros,
});

/** The live grants of a map from sequence to micros, in the order of spending. */
const listOf = (grants: Map<number, bigint>) =>
  [...grants]
    .map(([sequence, micros]) => grantOf(sequence, micros))
    .filter(({ micros }) => micros > 0n)
    .sort(inSpendingOrder);

const add = (grants, sequence, micros) =>
  grants.set(sequence, (grants.get(sequence) ?? 0n) + micros);

const step = fc.record({
  act: fc.constantFrom('spend', 'give', 'page', 'name', 'save'),
  sequence: fc.integer({ min: 1, max: 30 }),
  size: fc.integer({ min: 1, max: 6 }),
  micros: fc.bigInt({ min: 1n, max: 25n }),
});

test('it spends and saves as a plain list does, whenever its pages come', () => {
  const opening = fc.array(fc.bigInt({ min: 1n, max: 9n }), { maxLength: 20, size: 'max' });
  const steps = fc.array(step, { maxLength: 30, size: 'max' });
  const property = fc.property(opening, steps, (amounts, steps) => {
    const stored = new Map(amounts.map((micros, index) => [index + 1, micros]));
    const plain = new Map(stored);
    let book = new GrantBook(sumOfShares(listOf(stored)));

    // As the store does: only while something is missing, and never once the book was saved.
    const loadPage = (size) => {
      if (book.unloadedMicros === 0n) return;
      const rest = listOf(stored).filter(
        (each) => !book.horizon || inSpendingOrder(each, book.horizon) > 0,
      );
      book.load(rest.slice(0, size), rest.length < size);
    };
    const save = () => {
      const { added = [], left = [] } = book.takeChanges() ?? {};
      for (const { grantSequence, micros } of added) add(stored, grantSequence, micros);
      for (const { grantSequence, micros } of left) stored.set(grantSequence, micros);
      expect([listOf(stored), book.takeChanges()]).toEqual([listOf(plain), undefined]);
      book = new GrantBook(book.totalMicros);
    };

    for (const { act, sequence, size, micros } of steps) {
      if (act === 'page') loadPage(size);
      if (act === 'save') save();
      if (act === 'give') {
        book.change(grantOf(sequence, micros), micros);
        add(plain, sequence, micros);
      }
      if (act === 'name') {
        if (stored.get(sequence)) book.loadOne(grantOf(sequence, stored.get(sequence)));
        expect(book.leftOf(sequence)?.micros ?? 0n).toBe(plain.get(sequence) ?? 0n);
      }
      if (act === 'spend') {
        while (!book.covers(micros)) loadPage(size);
        const shares = book.soonest(micros);
        expect(shares).toEqual(sliceShares(listOf(plain), 0n, micros));
        for (const share of shares) {
          book.change(share, -share.micros);
          add(plain, share.grantSequence, -share.micros);
        }
      }
      expect(book.totalMicros).toBe(sumOfShares(listOf(plain)));
      if (book.covers(1n)) expect(book.first).toEqual(listOf(plain)[0]);
    }
    save();
  });
  fc.assert(property, { seed: 10, numRuns: 300 });
});

test.each([
  ['spending what is not loaded', (book) => book.soonest(1n), 'more than it said'],
  ['a last page that is short', (book) => book.load([grantOf(1, 4n)], true), 'do not add up'],
  ['a page that is too much', (book) => book.load([grantOf(1, 6n)], false), 'do not add up'],
  ['taking too much', (book) => book.change(grantOf(1, 1n), -1n), 'More was taken'],
])('it fails on %s', (_, misuse, message) => {
  expect(() => misuse(new GrantBook(5n))).toThrow(message);
});
