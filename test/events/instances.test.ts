import { readMetric } from '../operating/scrape';
import { eventually, freezeClock, startWallet } from '../support';
import { deplete, fillOutbox } from './feed';
import { answerWith, ON_LOOPBACK, register, startReceiver, verified } from './receiver';

const DELIVERED = 'wallet_event_delivery_attempts_total{outcome="delivered"}';

let first, second, clock, receiver, endpoint;
const start = () => startWallet({ env: ON_LOOPBACK, database: first?.database });
const idsReceived = () => receiver.requests.map((request) => verified(endpoint.secret, request).id);
const allDelivered = () =>
  eventually(async () => {
    const pending = `SELECT FROM event_deliveries WHERE status <> 'delivered'`;
    return (await first.database.query(pending)).length === 0;
  });

beforeAll(async () => {
  first = await start();
  clock = await freezeClock(first.database);
  receiver = await startReceiver();
  endpoint = await register(first, receiver.url);
});
beforeEach(() => {
  receiver.requests.length = 0;
});

test('two instances share a backlog, and send each event once', async () => {
  second = await start();
  const open = [];
  receiver.answer = (response) => open.push(response);
  await fillOutbox(first.database, 'shared', 700, 7);
  // More than one instance starts at once.
  await eventually(() => open.length === 8);
  receiver.answer = answerWith(200);
  for (const response of open) response.end();
  await eventually(() => receiver.requests.length >= 700);
  await allDelivered();
  expect([idsReceived().length, new Set(idsReceived()).size]).toEqual([700, 700]);
  const shares = await Promise.all([first, second].map((each) => readMetric(each, DELIVERED)));
  expect(Math.min(...shares)).toBeGreaterThan(0);
  expect(shares[0] + shares[1]).toBe(700);
  await first.stop();
});

test('after kill -9, what was under way and what was not yet relayed both arrive', async () => {
  receiver.answer = () => undefined;
  await deplete(second);
  await eventually(() => receiver.requests.length === 1);
  await second.kill();
  await fillOutbox(first.database, 'unrelayed', 1);

  receiver.answer = answerWith(200);
  second = await start();
  await eventually(() => receiver.requests.length === 2);
  await clock.advance(30);
  await allDelivered();
  const [cut, ...rest] = idsReceived();
  expect(rest).toEqual(['evt_unrelayed0', cut]);
});

test('an instance that is stopped leaves its open attempts due at once', async () => {
  receiver.answer = () => undefined;
  await deplete(second);
  await eventually(() => receiver.requests.length === 1);
  await second.stop();
  expect(await first.database.query('SELECT failing_since FROM event_endpoints')).toEqual([
    { failing_since: null },
  ]);
  receiver.answer = answerWith(200);
  await start();
  await allDelivered();
  expect(new Set(idsReceived()).size).toBe(1);
});
