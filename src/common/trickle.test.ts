import { setImmediate as nextTurn } from 'node:timers/promises';
import { Trickle } from './trickle';

test('runs a few tasks in each turn, in order, and one that finds no room at once', async () => {
  const trickle = new Trickle(2, 5);
  const ran = [];
  for (let task = 1; task <= 6; task += 1) trickle.add(() => ran.push(task));
  for (const expected of [[6], [1, 2], [3, 4], [5], []]) {
    expect(ran.splice(0)).toEqual(expected);
    await nextTurn();
  }
  trickle.add(() => ran.push(7));
  await nextTurn();
  expect(ran).toEqual([7]);
});
