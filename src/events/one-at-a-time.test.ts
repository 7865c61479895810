import { setImmediate as turn } from 'node:timers/promises';
import { oneAtATime } from './one-at-a-time';

test('calls during a run share the next one, which follows even a failure', async () => {
  const runs = [];
  const call = oneAtATime(() => new Promise((resolve, reject) => runs.push({ resolve, reject })));
  const first = call();
  await turn();
  const later = [call(), call()];
  await turn();
  expect(runs).toHaveLength(1);

  runs[0].reject(new Error('first'));
  await expect(first).rejects.toThrow('first');
  await turn();
  runs[1].resolve('second');
  expect(await Promise.all(later)).toEqual(['second', 'second']);
  expect(runs).toHaveLength(2);
});
