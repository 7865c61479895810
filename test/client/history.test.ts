import { collect, json, refusal, startScripted } from './scripted-server';

const entry = (id) => ({
  id,
  type: 'deduct',
  feature: 'blog',
  credits: -1,
  balance_after: 0,
  stripe_session_id: null,
  created_at: '2030-01-01T00:00:00.000Z',
});
const page = (ids, nextCursor) => json({ items: ids.map(entry), nextCursor });
const steps = (ids) => ids.map((id) => ({ transaction: entry(id) }));
const cursorsOf = (requests) =>
  requests.map(({ url }) => new URLSearchParams(url.split('?')[1]).get('cursor'));

test('iteration follows the cursor to the last page, across an empty one', async () => {
  const pages = [page(['a', 'b'], 'c1'), page([], 'c2'), page(['c'], null)];
  const { client, requests } = await startScripted(pages);
  expect(await collect(client.iterateTransactions('usr_1'))).toEqual(steps(['a', 'b', 'c']));
  expect(cursorsOf(requests)).toEqual([null, 'c1', 'c2']);
});

test.each([
  ['fails', refusal(403, 'key_suspended'), 'key_suspended'],
  ['has no nextCursor', json({ items: [] }), 'invalid_response'],
  ['has an empty nextCursor', page(['b'], ''), 'invalid_response'],
  ['leads back to itself', page(['b'], 'c1'), 'invalid_response'],
])('a page that %s is a last step that can be resumed', async (_, fault, code) => {
  const { client, requests } = await startScripted([page(['a'], 'c1'), fault, page(['b'], null)]);
  expect(await collect(client.iterateTransactions('usr_1'))).toEqual([
    ...steps(['a']),
    { error: expect.objectContaining({ code }), cursor: 'c1' },
  ]);
  expect(await collect(client.iterateTransactions('usr_1', { cursor: 'c1' }))).toEqual(
    steps(['b']),
  );
  expect(cursorsOf(requests)).toEqual([null, 'c1', 'c1']);
});

test('a failed page of listTransactions has an error to read, and the last page has none', async () => {
  const { client } = await startScripted([refusal(403, 'key_suspended'), page([], null)]);
  expect((await client.listTransactions('usr_1')).error.code).toBe('key_suspended');
  expect(await client.listTransactions('usr_1')).not.toHaveProperty('error');
});

describe('the feed', () => {
  const event = (id) => ({ id, type: 'balance.low', timestamp: '2030-01-01T00:00:00Z', data: {} });
  const events = (ids, nextCursor) => json({ items: ids.map(event), nextCursor });

  test("ends where it is empty, and moves the cursor only with a page's last event", async () => {
    const { client, requests } = await startScripted([
      events(['a', 'b'], 'c1'),
      events(['c'], 'c2'),
      events([], 'c2'),
    ]);
    expect(await collect(client.iterateEvents({ cursor: 'c0' }))).toEqual([
      { event: event('a'), cursor: 'c0' },
      { event: event('b'), cursor: 'c1' },
      { event: event('c'), cursor: 'c2' },
    ]);
    expect(cursorsOf(requests)).toEqual(['c0', 'c1', 'c2']);
  });

  test('gives the newer cursor of an empty page', async () => {
    const { client } = await startScripted([events([], 'c1')]);
    expect(await collect(client.iterateEvents({ cursor: 'c0' }))).toEqual([{ cursor: 'c1' }]);
  });

  test('keeps its place when a page fails', async () => {
    const { client } = await startScripted([events(['a'], 'c1'), refusal(403, 'key_suspended')]);
    expect((await collect(client.iterateEvents())).at(-1)).toMatchObject({
      error: { code: 'key_suspended' },
      cursor: 'c1',
    });
  });
});
