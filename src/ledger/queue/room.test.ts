import { Room } from './room';

/** Adds calls of this size until one does not fit, and gives their number. */
function fill(room, product, size) {
  let count = 0;
  for (; room.fits(product, size); count += 1) room.take(product, size);
  return count;
}

test.each([
  [1, 2048],
  [1024, 16],
])('one product gets room for calls of %i commands %i times', (size, count) => {
  expect(fill(new Room(), 'blog', size)).toBe(count);
});

test('however many products flood, one that does not still finds room', () => {
  const room = new Room();
  const flooding = Array.from({ length: 50 }, (_, index) => `product ${index}`);
  for (let isGrowing = true; isGrowing;) {
    isGrowing = false;
    for (const product of flooding.filter((each) => room.fits(each, 1))) {
      if (!room.fits(product, 1)) continue;
      room.take(product, 1);
      isGrowing = true;
    }
  }
  expect(room.fits('quiet', 1)).toBe(true);
  expect(room.commandCount).toBeLessThan(2560);
});

test('a second flood gets an equal share as the first one is served', () => {
  const room = new Room();
  const held = { first: fill(room, 'first', 1), second: 0 };
  for (let served = 0; served < 5000; served += 1) {
    for (const product of Object.keys(held).filter((each) => held[each] > 0)) {
      room.free(product, 1);
      held[product] -= 1;
    }
    for (const product of Object.keys(held)) held[product] += fill(room, product, 1);
  }
  expect(Math.abs(held.first - held.second)).toBeLessThan(10);
});

test('until it is crowded, the largest call fits for anybody', () => {
  for (const size of [1, 8, 100]) {
    for (const room = new Room(); !room.isCrowded; room.take('blog', size)) {
      expect(room.fits('blog', 1000)).toBe(true);
    }
  }
});
