import { api, read, startWithStaff } from '../admin/staff';
import { ARTICLE, bodyOf, createCustomer, eventually, freezeClock } from '../support';

let wallet, other, clock;

beforeAll(async () => {
  const started = await startWithStaff();
  ({ wallet } = started);
  other = await started.startAnother();
  clock = await freezeClock(wallet.database);
});

const standingOf = ({ id }) => read(wallet, `wallets/${id}/standing`);
const storedUsers = async () =>
  (await wallet.database.query('SELECT user_id FROM refusals')).map(({ user_id }) => user_id);

async function refuse(credits = 1) {
  const user = await createCustomer(wallet, credits, other.service);
  await user.deduct({ count: 5 });
  await eventually(async () => expect((await standingOf(user)).refusals).toHaveLength(1));
  return user;
}

test('a refusal on one instance is found on another, for seven days', async () => {
  const user = await refuse(2);
  const { obstacles, refusals } = await standingOf(user);
  expect(obstacles).toEqual([]);
  expect(refusals).toMatchObject([
    { reason: 'insufficient_balance', feature: ARTICLE, balance: 2, required: 5 },
  ]);
  expect(await read(wallet, 'search', { q: refusals[0].request_id })).toMatchObject({ refusals });

  await user.deduct({ count: 2 });
  await clock.advance(7 * 86_400);
  expect(await standingOf(user)).toMatchObject({ obstacles: ['no_credits'], refusals: [] });
});

test('nothing is stored for an unknown user', async () => {
  const stranger = await createCustomer(wallet, 0, other.service);
  expect((await stranger.deduct()).body.allowed).toBe(false);
  await refuse();
  expect(await storedUsers()).not.toContain(stranger.id);
});

test('erasure takes the stored refusals, and those that still wait', async () => {
  const user = await refuse();
  await user.deduct();
  await user.deduct();
  await bodyOf(wallet.admin.post(api(`wallets/${user.id}/erase`), { reason: 'Ticket 7' }));
  await refuse();
  await eventually(async () => expect(await storedUsers()).not.toContain(user.id));
});

test('a refusal goes once 100,000 have come after it', async () => {
  const [oldest, kept] = [await refuse(), await refuse()];
  await wallet.database.query(`
    SELECT setval(pg_get_serial_sequence('refusals', 'id'), max(id) + 99998) FROM refusals`);
  const newest = await refuse();
  expect((await storedUsers()).sort()).toEqual([kept.id, newest.id].sort());
  expect((await standingOf(oldest)).refusals).toEqual([]);
});
