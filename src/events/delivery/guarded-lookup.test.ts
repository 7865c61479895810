import { promisify } from 'node:util';
import { ForbiddenAddressError, guardedLookup } from './guarded-lookup';

const found = (...addresses: string[]) => addresses.map((address) => ({ address, family: 4 }));

/** The resolver is the test's own, and nothing is connected to. */
function lookupWith(resolve) {
  const lookup = promisify(guardedLookup((address) => address.startsWith('good'), resolve));
  return (host: string, all = true) => lookup(host, { all });
}

afterEach(() => jest.useRealTimers());

test('a name is judged anew each time, and gives only its permitted addresses', async () => {
  const answers = [found('bad', 'good 1', 'good 2'), found('bad', 'good 3'), found('bad')];
  const lookup = lookupWith(async () => answers.shift());
  expect(await lookup('shifty')).toEqual(found('good 1', 'good 2'));
  expect(await lookup('shifty', false)).toBe('good 3');
  await expect(lookup('shifty')).rejects.toThrow(ForbiddenAddressError);
});

test('slow names take one lookup between them, and leave the rest to others', async () => {
  jest.useFakeTimers();
  const running = [];
  const lookup = lookupWith(async (host) => {
    running.push(host);
    if (host !== 'quick') await new Promise((resolve) => setTimeout(resolve, 5000));
    running.splice(running.indexOf(host), 1);
    return found('good');
  });
  const lookUpSlowly = () => Promise.all(['a', 'a', 'b'].map((host) => lookup(host)));

  const first = lookUpSlowly();
  expect(running).toEqual(['a', 'b']);
  await jest.advanceTimersByTimeAsync(5000);
  await first;

  const second = lookUpSlowly();
  expect(await lookup('quick')).toEqual(found('good'));
  expect(running).toEqual(['a']);
  await jest.advanceTimersByTimeAsync(10_000);
  expect(await second).toHaveLength(3);
});
