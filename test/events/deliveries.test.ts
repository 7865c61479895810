import { readMetric } from '../operating/scrape';
import {
  bodyOf,
  eventually,
  expectError,
  freePort,
  freezeClock,
  startWallet,
  unique,
} from '../support';
import { deplete, eventsOf, fillOutbox, readFeed } from './feed';
import {
  answerWith,
  deleteEndpoints,
  ON_LOOPBACK,
  register,
  startReceiver,
  verified,
} from './receiver';

const HOUR = 3600;

let wallet, clock;
beforeAll(async () => {
  wallet = await startWallet({ env: ON_LOOPBACK });
  clock = await freezeClock(wallet.database);
});
afterEach(() => deleteEndpoints(wallet));

async function listening(answer?, fields?) {
  const receiver = await startReceiver(answer);
  return { receiver, endpoint: await register(wallet, receiver.url, fields) };
}

const received = (receiver, count: number) => eventually(() => receiver.requests.length >= count);
const secondsUntil = (time: string) => (Date.parse(time) - clock.nowMs()) / 1000;
const failure = (attempts: number) => ({ attempts, error: expect.any(String) });
const auditOf = async ({ id }) =>
  (await bodyOf(wallet.admin.get('/admin/api/audit?limit=100'))).items.filter(
    ({ subject }) => subject === id,
  );

/** Waits until another endpoint has an event that came after, so anything due has had its turn. */
async function passRound() {
  const { receiver, endpoint } = await listening(undefined, { types: ['wallet.resumed'] });
  await fillOutbox(wallet.database, unique('round'), 1);
  await received(receiver, 1);
  await endpoint.expectLatest({ status: 'delivered' });
  await bodyOf(wallet.admin.delete(endpoint.path));
}

test('each endpoint gets the later events of its types, as the feed has them, under its own secret', async () => {
  await deplete(wallet);
  const all = await listening();
  const some = await listening(undefined, { types: ['balance.recovered'] });
  const user = { id: 'üser "😀" \\ 1' };
  await wallet.fund(user.id, 1);
  await wallet.fund(user.id, -1);
  await wallet.fund(user.id, 2);
  await Promise.all([received(all.receiver, 2), received(some.receiver, 1)]);

  const events = await eventsOf(wallet, user);
  const got = ({ receiver, endpoint }) =>
    receiver.requests
      .map((request) => verified(endpoint.secret, request))
      .sort((a, b) => a.data.sequence - b.data.sequence);
  expect([got(all), got(some)]).toEqual([events, [events[1]]]);
  const [request] = some.receiver.requests;
  expect(request.headers).toMatchObject({
    'webhook-id': events[1].id,
    'content-type': 'application/json',
  });
  expect(() => verified(all.endpoint.secret, request)).toThrow(/signature/);
  expect(await some.endpoint.expectLatest({ status: 'delivered' })).toEqual({
    event_id: events[1].id,
    type: 'balance.recovered',
    user_id: user.id,
    timestamp: events[1].timestamp,
    status: 'delivered',
    attempts: 1,
    attempted_at: clock.in(0),
    response_status: 204,
    error: null,
    next_attempt_at: null,
  });
});

test('ten failures in three days end a delivery and disable the endpoint; a replay starts again', async () => {
  const { receiver, endpoint } = await listening(answerWith(500));
  await deplete(wallet);
  const waits = [5, 300, 1800, ...[2, 5, 10, 14, 20, 24].map((hours) => hours * HOUR)];
  for (const [index, wait] of waits.entries()) {
    const { next_attempt_at } = await endpoint.expectLatest({
      status: 'pending',
      ...failure(index + 1),
    });
    expect(secondsUntil(next_attempt_at) / wait).toBeGreaterThanOrEqual(1);
    expect(secondsUntil(next_attempt_at) / wait).toBeLessThanOrEqual(1.1);
    expect((await endpoint.read()).status).toBe('enabled');
    await clock.advance(secondsUntil(next_attempt_at) + 1);
    // Wakes the courier, which would otherwise wait for the next round.
    await endpoint.act('enable');
  }
  await endpoint.expectLatest({ status: 'failed', response_status: 500, ...failure(10) });
  expect(await endpoint.read()).toMatchObject({ status: 'disabled', disabled_reason: 'failing' });
  expect((await auditOf(endpoint))[0]).toMatchObject({
    action: 'endpoint.disable',
    actor: 'system',
  });
  expect(await endpoint.deliveries({ status: 'failed' })).toHaveLength(1);
  expect(await endpoint.deliveries({ status: 'pending' })).toEqual([]);

  await endpoint.act('enable');
  expect(await endpoint.act('replay')).toEqual({ replayed: 1 });
  const again = await endpoint.expectLatest({ status: 'pending', ...failure(11) });
  expect(secondsUntil(again.next_attempt_at)).toBeLessThan(6);
  expect(await endpoint.read()).toMatchObject({ status: 'enabled', failing_since: clock.in(0) });
  receiver.answer = answerWith(200);
  await clock.advance(6);
  await endpoint.expectLatest({ status: 'delivered', attempts: 12 });
  expect((await endpoint.read()).failing_since).toBeNull();
  expect(await endpoint.act('replay')).toEqual({ replayed: 0 });
  expect(receiver.requests).toHaveLength(12);
  expect(new Set(receiver.requests.map(({ body }) => body)).size).toBe(1);
});

test('a 410 disables the endpoint, and what happens meanwhile comes once it is enabled', async () => {
  const { receiver, endpoint } = await listening(answerWith(410), { types: ['balance.depleted'] });
  await deplete(wallet);
  await endpoint.expectLatest(failure(1));
  expect(await endpoint.read()).toMatchObject({ status: 'disabled', disabled_reason: 'gone' });
  await deplete(wallet);
  await clock.advance(60);
  await passRound();
  expect(receiver.requests).toHaveLength(1);

  receiver.answer = answerWith(200);
  expect(await endpoint.act('enable')).toMatchObject({ disabled_reason: null, pending: 2 });
  await eventually(async () => (await endpoint.deliveries({ status: 'delivered' })).length === 2);
});

test('Retry-After on a 429 rests the whole endpoint', async () => {
  const slowDown = answerWith(429, { 'retry-after': '600' });
  const { receiver, endpoint } = await listening(slowDown, { types: ['balance.depleted'] });
  await deplete(wallet);
  await endpoint.expectLatest({ ...failure(1), next_attempt_at: clock.in(600) });
  receiver.answer = answerWith(200);
  await deplete(wallet);
  await clock.advance(599);
  await passRound();
  expect(receiver.requests).toHaveLength(1);
  await clock.advance(1);
  await received(receiver, 3);
});

test('endpoints that hang, redirect, stream or refuse delay no other, and no charge', async () => {
  const elsewhere = await startReceiver();
  const hanging = await listening(() => undefined);
  const redirecting = await listening(answerWith(307, { location: elsewhere.url }));
  const endless = await listening((response) => {
    const pour = () => response.write(Buffer.alloc(16_384), (error) => error || pour());
    pour();
  });
  const dripping = await listening((response) => response.write('.'));
  const cutting = await listening((response) => response.destroy());
  const refusing = await register(wallet, `http://127.0.0.1:${await freePort()}`);
  const healthy = await listening();

  await deplete(wallet);
  await redirecting.endpoint.expectLatest({
    response_status: 307,
    error: expect.stringMatching(/not followed/),
  });
  await endless.endpoint.expectLatest({ status: 'delivered' });
  await dripping.endpoint.expectLatest({ status: 'delivered' });
  await cutting.endpoint.expectLatest({
    status: 'pending',
    error: expect.stringMatching(/ECONNRESET/),
  });
  await refusing.expectLatest({ status: 'pending', error: expect.stringMatching(/ECONNREFUSED/) });

  await fillOutbox(wallet.database, unique('burst'), 200, 10);
  await deplete(wallet);
  await received(healthy.receiver, 202);
  // Four at a time, each for 15 seconds.
  expect(hanging.receiver.requests.length).toBeLessThanOrEqual(12);
  expect(elsewhere.connections).toBe(0);
});

test('one event is replayed, also from before the endpoint, and during its own attempt', async () => {
  const [event] = await eventsOf(wallet, await deplete(wallet));
  const open = [];
  const { receiver, endpoint } = await listening((response) => open.push(response));
  expect(await endpoint.act('replay', { event_id: event.id })).toEqual({ replayed: 1 });
  await received(receiver, 1);
  await endpoint.act('replay', { event_id: event.id });
  await received(receiver, 2);
  open[1].end();
  await endpoint.expectLatest({ status: 'delivered', attempts: 2 });
  // The overtaken attempt's failure is noted of the endpoint, and does not undo the delivery.
  open[0].writeHead(500).end();
  await eventually(async () => (await endpoint.read()).failing_since !== null);
  await endpoint.expectLatest({ status: 'delivered', response_status: 200 });
  expect(verified(endpoint.secret, receiver.requests[1])).toEqual(event);
  expectError(
    await wallet.admin.post(`${endpoint.path}/replay`, { event_id: 'evt_0' }),
    404,
    'not_found',
  );
});

test('metrics show the backlog and its age, and deliveries go with their events or endpoint', async () => {
  const [stuck, deleted] = [await listening(answerWith(500)), await listening()];
  await fillOutbox(wallet.database, unique('stuck'), 3);
  await eventually(
    async () => (await stuck.endpoint.deliveries()).filter(({ error }) => error).length === 3,
  );
  await bodyOf(wallet.admin.delete(deleted.endpoint.path));
  await clock.advance(4);
  const rows = (table: string) => wallet.database.query(`SELECT FROM ${table}`);
  await eventually(
    async () => {
      expect(await readMetric(wallet, 'wallet_event_deliveries_backlog')).toBe(3);
      expect(await readMetric(wallet, 'wallet_event_deliveries_backlog_age_seconds')).toBe(4);
      expect(await readMetric(wallet, 'wallet_event_endpoints{state="failing"}')).toBe(1);
      expect([
        (await rows('event_deliveries')).length,
        (await rows('event_endpoints')).length,
      ]).toEqual([3, 1]);
    },
    { intervalMs: 250 },
  );
  expect(
    await readMetric(wallet, 'wallet_event_delivery_attempts_total{outcome="failed"}'),
  ).toBeGreaterThanOrEqual(3);

  await clock.advance(31 * 24 * HOUR);
  await eventually(async () => (await rows('event_deliveries')).length === 0);
  expect((await readFeed(wallet)).items).toEqual([]);
});
