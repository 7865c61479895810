import { pauseSeconds, pendingPerRun, readsPerHour } from './schedule';

const MONTH_SECONDS = 30 * 86_400;
const SMALL = readsPerHour(3);

test.each([
  [4, false],
  [60, false],
  [3, true],
  [60, true],
])('runs of %d reads (failing: %p) stay within a small account’s month', (reads, isFailing) => {
  let runs = 0;
  for (let seconds = 0; seconds < MONTH_SECONDS;) {
    runs += 1;
    seconds += pauseSeconds({ reads, failures: isFailing ? runs : 0 }, SMALL);
  }
  expect(runs * reads).toBeLessThanOrEqual(5100);
});

test('an ordinary run comes hourly, and a busy account can afford a long one', () => {
  expect(pauseSeconds({ reads: 4 + pendingPerRun(SMALL), failures: 0 }, SMALL)).toBe(3600);
  expect(pauseSeconds({ reads: 300, failures: 0 }, readsPerHour(1000))).toBe(3600);
});

test('a lasting failure is tried less and less often', () => {
  const minutes = [1, 3, 4, 9, 2000].map(
    (failures) => pauseSeconds({ reads: 1, failures }, SMALL) / 60,
  );
  expect(minutes).toEqual([5, 20, 40, 360, 360]);
});
