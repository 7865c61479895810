import { shareOf, shareTaken, withProof } from './reversal.rules';

const PAYMENT = { amountCents: 10_000, buyerPrice: null };

const reversal = (kind) => (id, amount, fields?) => ({
  ...{ id, kind, chargeId: 'ch', amount, currency: 'usd', takesMoney: true, asOfMs: 5000 },
  ...fields,
});
const [refund, dispute] = [reversal('refund'), reversal('dispute')];
const total = (amount, fields?) => refund('ch', amount, { isTotal: true, ...fields });
const undone = { takesMoney: false };
const later = { asOfMs: 6000 };

test.each([
  ['a total covers the refunds with names', [refund('a', 20)], [total(50), refund('b', 30)], 50],
  ['named refunds can pass a total', [], [total(50), refund('a', 50), refund('b', 5)], 55],
  ['an older, smaller total gives nothing back', [], [total(50), total(20)], 50],
  ['a total may hold a refund that has failed', [refund('a', 40, undone)], [total(70)], 30],
  ['but not one that is larger than it', [refund('a', 40, undone)], [total(30)], 30],
  ['nor one that had failed before it', [refund('a', 40, undone)], [total(70, later)], 70],
  ['a failed refund stays failed', [refund('a', 40, undone)], [refund('a', 40, later)], 0],
  ['a win holds against an older event', [], [dispute('d', 9, undone), dispute('d', 9)], 0],
  ['a win can be appealed', [dispute('d', 9, undone)], [dispute('d', 9, later)], 9],
  ['an inquiry escalates', [dispute('d', 9, { ...undone, isInquiry: true })], [dispute('d', 9)], 9],
  ['an event gives nothing back', [dispute('d', 9)], [dispute('d', 9, { ...undone, ...later })], 9],
  ['disputes add to refunds, up to the whole', [total(9000)], [dispute('d', 2000)], 10_000],
])('%s', (_, known, proofs, cents) => {
  const reversals = proofs.reduce(withProof, known);
  expect(shareOf(10_000n, shareTaken(PAYMENT, reversals))).toBe(BigInt(cents));
  expect(proofs.reduce(withProof, reversals)).toBe(reversals);
});

test('a free order has no share to take', () => {
  expect(shareOf(50n, shareTaken({ amountCents: 0, buyerPrice: null }, []))).toBe(0n);
});
