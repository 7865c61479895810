import { PATIENCE_HOURS, retryAfterSeconds, retryWaitSeconds } from './retries';

test('ten attempts outlast the patience with an endpoint, and jitter only adds', () => {
  const waits = (random: number) =>
    Array.from({ length: 10 }, (_, index) => retryWaitSeconds(index + 1, random));
  expect(waits(0)).toEqual([5, 300, 1800, 7200, 18_000, 36_000, 50_400, 72_000, 86_400, null]);
  expect(waits(0).reduce((sum, wait) => sum + wait)).toBeGreaterThan(PATIENCE_HOURS * 3600);
  expect(waits(1)[1]).toBeCloseTo(330);
});

test.each([
  ['120', 120],
  ['9'.repeat(400), 3600],
  ['Thu, 01 Jan 2026 00:01:30 GMT', 90],
  ['Wed, 31 Dec 2025 00:00:00 GMT', 0],
  ['soon', 0],
  ['-5', 0],
  [undefined, 0],
])('Retry-After %#', (header, seconds) => {
  expect(retryAfterSeconds(header, Date.UTC(2026, 0, 1))).toBe(seconds);
});
