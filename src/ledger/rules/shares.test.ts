import { mergeShares, sliceShares } from './shares';

const share = (grantSequence, micros, expiresAtMs = grantSequence) => ({
  grantSequence,
  expiresAtMs,
  micros: BigInt(micros),
});

test.each([
  [0n, 0n, []],
  [0n, 2n, [share(1, 2)]],
  [1n, 4n, [share(1, 1), share(2, 2)]],
  [2n, 9n, [share(2, 3)]],
  [5n, 9n, []],
])('of 2 and 3 end to end, %d to %d', (from, to, slice) => {
  expect(sliceShares([share(1, 2), share(2, 3)], from, to)).toEqual(slice);
});

test('merged shares are one for each grant: by expiry, then by age', () => {
  const merged = mergeShares([share(1, 1, 9), share(3, 1, 5)], [share(2, 1, 9), share(3, 4, 5)]);
  expect(merged).toEqual([share(3, 5, 5), share(1, 1, 9), share(2, 1, 9)]);
});
