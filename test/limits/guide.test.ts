import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createWalletClient } from '../../sdk/src';
import { inParallel, PROJECT_ROOT } from '../support';
import { DAY, startLimited } from './limited';

const page = readFileSync(join(PROJECT_ROOT, 'docs/limits.md'), 'utf8');

let clock, setClock, newUser, example;
beforeAll(async () => {
  const started = await startLimited();
  ({ clock, setClock, newUser } = started);
  const options = {
    baseUrl: started.wallet.url,
    serviceKey: started.product.key,
    timeoutMs: 30_000,
  };
  // The functions exactly as the page prints them.
  const functions = page.match(/^async function .*?^}/gms).join('\n');
  example = (name) =>
    new Function('wallet', `${functions}; return ${name}`)(createWalletClient(options));
});
beforeEach(() => setClock('2035-01-10T12:00:00Z'));

test('a free tier becomes a paid plan with rollover', async () => {
  const user = await newUser();
  await inParallel(3, () => example('startFreeTier')(user.id));
  const write = () => example('writeArticle')(user.id);
  expect([await write(), await write()]).toEqual([
    'Written',
    'Over budget until 2035-01-11T00:00:00.000Z',
  ]);
  expect(await user.balance()).toBe(4);

  await example('startPaidPlan')(user.id, clock.in(0));
  expect([await write(), await user.balance()]).toEqual(['Written', 103]);
  await setClock('2035-02-10T11:59:59Z');
  expect(await user.balance()).toBe(100);
  await clock.advance(1);
  expect(await user.balance()).toBe(150);
});

test('each member has a budget', async () => {
  const team = await newUser(21);
  await example('limitMembers')(team.id);
  const write = (member) => example('writeArticle')(team.id, member);
  expect(
    (await inParallel(25, () => write('ann'))).filter((said) => said === 'Written'),
  ).toHaveLength(20);
  expect([await write('ann'), await write('bob')]).toEqual([
    'Over budget until 2035-01-14T23:00:00.000Z',
    'Written',
  ]);
  await clock.advance(5 * DAY);
  expect(await write('ann')).toBe('Not now');
});
