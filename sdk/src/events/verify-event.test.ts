import { randomBytes } from 'node:crypto';
import { Webhook } from 'standardwebhooks';
import { verifyEvent } from './verify-event';

const newSecret = (bytes = 32) => `whsec_${randomBytes(bytes).toString('base64')}`;
const SECRET = newSecret();
const EVENT = {
  id: 'evt_1',
  type: 'balance.low',
  timestamp: '2030-01-01T00:00:00.000Z',
  data: { user_id: 'Zoë 李 😀', balance: 1, sequence: 7 },
};
const BODY = JSON.stringify(EVENT);

/** Headers as the reference library signs them. */
function sign({ secret = SECRET, body = BODY, ageSeconds = 0 } = {}) {
  const seconds = Math.floor(Date.now() / 1000) - ageSeconds;
  return {
    'webhook-id': EVENT.id,
    'webhook-timestamp': String(seconds),
    'webhook-signature': new Webhook(secret).sign(EVENT.id, new Date(seconds * 1000), body),
  };
}

const withSignature = (change) => {
  const headers = sign();
  return { ...headers, 'webhook-signature': change(headers['webhook-signature']) };
};
const stranger = () => sign({ secret: newSecret() })['webhook-signature'];

test.each([
  ['text', () => [SECRET, sign(), BODY]],
  ['a Buffer', () => [SECRET, sign(), Buffer.from(BODY)]],
  ["a Request's parts", () => [SECRET, new Headers(sign()), new TextEncoder().encode(BODY).buffer]],
  [
    'headers in capitals',
    () => [
      SECRET,
      Object.fromEntries(
        Object.entries(sign()).map(([name, value]) => [name.toUpperCase(), [value]]),
      ),
      BODY,
    ],
  ],
  ['a secret read from a file', () => [`${SECRET}\n`, sign(), BODY]],
  ['a rotation', () => [SECRET, withSignature((own) => `${stranger()} v1a,%% ${own}`), BODY]],
  ['four minutes of delay', () => [SECRET, sign({ ageSeconds: 240 }), BODY]],
])('gives the event for %s', async (_, delivery) => {
  expect(await verifyEvent(...(delivery() as [never, never, never]))).toEqual(EVENT);
});

test.each([
  ['another secret', () => [newSecret(), sign(), BODY]],
  ['a changed body', () => [SECRET, sign(), BODY.replace('1,', '9,')]],
  ['a changed id', () => [SECRET, { ...sign(), 'webhook-id': 'evt_2' }, BODY]],
  [
    'a refreshed time',
    () => [
      SECRET,
      { ...sign({ ageSeconds: 900 }), 'webhook-timestamp': sign()['webhook-timestamp'] },
      BODY,
    ],
  ],
  ['an old delivery', () => [SECRET, sign({ ageSeconds: 360 }), BODY]],
  ['one from the future', () => [SECRET, sign({ ageSeconds: -360 }), BODY]],
  ['another scheme', () => [SECRET, withSignature((own) => own.replace('v1', 'v2')), BODY]],
  ['an empty signature', () => [SECRET, withSignature(() => 'v1,'), BODY]],
  ['no headers', () => [SECRET, {}, BODY]],
  ['a parsed body', () => [SECRET, sign(), EVENT]],
])('gives null for %s, which the reference library refuses too', async (_, delivery) => {
  const [secret, headers, body] = delivery() as [never, never, never];
  expect(() => new Webhook(secret).verify(body, headers)).toThrow();
  expect(await verifyEvent(secret, headers, body)).toBeNull();
});

test.each([
  ['no secret', () => [undefined, sign(), BODY]],
  ['a secret that is no base64', () => ['whsec_%%%', sign(), BODY]],
  ['a secret short enough to guess', () => ['whsec_YWJj', sign({ secret: 'whsec_YWJj' }), BODY]],
  ['signed text that is no JSON', () => [SECRET, sign({ body: 'ok' }), 'ok']],
  ['signed JSON that is no event', () => [SECRET, sign({ body: '{}' }), '{}']],
  ['nothing at all', () => []],
])('gives null, and does not throw, for %s', async (_, delivery) => {
  expect(await verifyEvent(...(delivery() as [never, never, never]))).toBeNull();
});
