import { ReadyLines } from './ready-lines';

function wait(ready, product, lineCount, ticketsEach = 1, index = 1) {
  return Array.from({ length: lineCount }, (_, number) => {
    const line = {
      userId: `${product} ${number}`,
      tickets: Array(ticketsEach).fill({ product, index }),
    };
    ready.add(line, product);
    return line;
  });
}

const countOf = (product, { tickets }) => tickets.filter((each) => each.product === product).length;

test('a product that came last is in the next group, and the flood gets the rest of it', () => {
  const ready = new ReadyLines();
  wait(ready, 'flood', 5000);
  wait(ready, 'quiet', 3);
  const group = ready.takeGroup();
  expect([countOf('quiet', group), countOf('flood', group)]).toEqual([3, 997]);
});

test('a group takes fewer single charges than items of batches', () => {
  const ready = new ReadyLines();
  wait(ready, 'flood', 5000, 1, 0);
  expect(ready.takeGroup().tickets).toHaveLength(250);
});

test('two floods share a group, also where one has few wallets with long lines', () => {
  const ready = new ReadyLines();
  wait(ready, 'wide', 5000);
  wait(ready, 'deep', 2, 4000);
  const group = ready.takeGroup();
  expect([countOf('deep', group), countOf('wide', group)]).toEqual([1500, 999]);
});

test('a wallet that two products wait for goes at the earlier turn, and only once', () => {
  const ready = new ReadyLines();
  const shared = wait(ready, 'flood', 2500).at(-1);
  ready.add(shared, 'quiet');
  const groups = [];
  while (!ready.isEmpty) groups.push(ready.takeGroup().lines);
  expect(groups[0]).toContain(shared);
  expect([groups.flat().length, new Set(groups.flat()).size]).toEqual([2500, 2500]);
});
