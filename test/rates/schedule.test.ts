import {
  bodyOf,
  createCustomer,
  eventually,
  expectError,
  expectInvalid,
  freezeClock,
  inParallel,
  startWallet,
  unique,
} from '../support';
import { createRate, listedRate, ratePath, TIERED } from './models';

let wallet, clock;
beforeAll(async () => {
  wallet = await startWallet();
  // Far from this machine's own time, which must decide nothing.
  clock = await freezeClock(wallet.database, Date.parse('2020-01-01T00:00:00Z'));
});

const put = (feature, body) => wallet.admin.put(ratePath(feature), body);
const detailOf = (feature) => bodyOf(wallet.admin.get(ratePath(feature)));
const cancel = (feature, query = {}) =>
  wallet.admin.delete(`${ratePath(feature)}/scheduled?${new URLSearchParams(query)}`);
const untilListed = (feature, rate) =>
  eventually(async () => expect(await listedRate(wallet, feature)).toMatchObject(rate));

describe('a scheduled rate', () => {
  test("takes effect by the database's clock, and leaves open holds alone", async () => {
    const feature = await createRate(wallet, { credits: 1 });
    const user = await createCustomer(wallet, 20);
    const effective_at = clock.in(60);
    await bodyOf(put(feature, { ...TIERED, effective_at: clock.in(120) }));
    expect((await put(feature, { credits: 2, effective_at })).body).toMatchObject({
      credits: 2,
      effective_at,
    });

    await clock.advance(59.999);
    await bodyOf(put(feature, { credits: 1, label: 'Renamed meanwhile' }));
    const { holdId, held } = await bodyOf(user.hold({ feature }));
    expect(held).toBe(1);

    // This close to a change, an instance asks the database before each charge.
    await clock.advance(0.001);
    expect((await user.deduct({ feature })).body.deducted).toBe(2);
    expect((await user.capture(holdId)).body.deducted).toBe(1);

    await clock.advance(60);
    await untilListed(feature, { ...TIERED, credits: 0, label: 'Renamed meanwhile' });
    expect((await detailOf(feature)).scheduled).toEqual([]);
    await bodyOf(put(feature, { parts: null, credits: 3 }));
    expect((await user.deduct({ feature })).body.deducted).toBe(3);
  });

  test('of a new feature is not on sale before its time', async () => {
    const feature = await createRate(wallet, { credits: 2, effective_at: clock.in(60) });
    const user = await createCustomer(wallet, 5);
    expectError(await user.deduct({ feature }), 400, 'unknown_feature');
    expect(await listedRate(wallet, feature)).toBeUndefined();
    expect(await detailOf(feature)).toMatchObject({ current: null, scheduled: [{ credits: 2 }] });
    await clock.advance(60);
    await untilListed(feature, { credits: 2 });
  });

  test('can be listed, replaced and cancelled, and each step is in the history', async () => {
    const feature = await createRate(wallet, { credits: 1 });
    const [soon, later] = [clock.in(60), clock.in(120)];
    for (const [credits, effective_at] of [
      [3, later],
      [9, soon],
      [2, soon],
    ]) {
      await bodyOf(put(feature, { credits, effective_at }));
    }
    expect((await wallet.admin.get('/admin/api/rates?only=scheduled')).body).toMatchObject({
      total: 1,
      items: [{ feature, current: { credits: 1 }, scheduled: [{ credits: 2 }, { credits: 3 }] }],
    });
    expect((await cancel(feature, { effective_at: soon })).body).toEqual({ feature, cancelled: 1 });
    expectError(await cancel(feature, { effective_at: soon }), 404, 'not_found');
    expectInvalid(await cancel(feature, { effective_at: '' }), 'effective_at');
    await bodyOf(wallet.admin.delete(ratePath(feature)));
    expectError(await wallet.admin.get(ratePath(feature)), 404, 'not_found');

    const { items } = await bodyOf(wallet.admin.get(`${ratePath(feature)}/history`));
    expect(items.map((item) => [item.action, item.credits, item.effective_at]).reverse()).toEqual([
      ['rate.set', 1, null],
      ['rate.schedule', 3, later],
      ['rate.schedule', 9, soon],
      ['rate.schedule', 2, soon],
      ['rate.cancel', 2, soon],
      ['rate.cancel', 3, later],
      ['rate.delete', null, null],
    ]);
  });

  test('is refused for a time that has come, and past the twentieth', async () => {
    const feature = unique('test.feature');
    const schedule = (seconds) => put(feature, { credits: 1, effective_at: clock.in(seconds) });
    expectInvalid(await schedule(0), 'effective_at');
    for (let day = 1; day <= 20; day++) await bodyOf(schedule(day * 86_400));
    expectInvalid(await schedule(60), 'effective_at');
    expect((await cancel(feature)).body.cancelled).toBe(20);
  });
});

test('an edit of a version that is gone is refused, and one without a version is not', async () => {
  const feature = await createRate(wallet, { credits: 1, version: null });
  const { version } = await detailOf(feature);
  const answers = await inParallel(5, (index) => put(feature, { credits: 2 + index, version }));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 409, 409, 409, 409]);

  expectError(await put(feature, { credits: 1, label: 'Stale', version }), 409, 'rate_changed');
  expectError(await put(feature, { credits: 1, version: null }), 409, 'rate_changed');
  expectError(await wallet.admin.delete(ratePath(feature), { version }), 409, 'rate_changed');
  expect(await listedRate(wallet, feature)).toEqual(
    answers.find(({ status }) => status === 200).body,
  );
  expect((await put(feature, { credits: 7 })).body.credits).toBe(7);
});

test('staff search rates by words, a page at a time', async () => {
  const word = unique('word');
  for (const name of ['c', 'a', 'b'])
    await bodyOf(put(`test.${name}`, { credits: 1, label: `${word} Big` }));
  const search = (query) =>
    bodyOf(
      wallet.admin.get(
        `/admin/api/rates?${new URLSearchParams({ q: `big ${word}`, limit: '2', ...query })}`,
      ),
    );
  const first = await search({});
  expect(first).toMatchObject({ total: 3, items: [{ feature: 'test.a' }, { feature: 'test.b' }] });
  expect(await search({ cursor: first.nextCursor })).toMatchObject({
    items: [{ feature: 'test.c' }],
    nextCursor: null,
  });
});
