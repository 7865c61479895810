import { once } from 'node:events';
import { createServer } from 'node:net';
import { INTERRUPTED, Sender } from '../../src/events/delivery/sender.service';
import { createSecret } from '../../src/events/delivery/signing';
import { listen } from '../support';
import { startReceiver } from './receiver';

let sender, server;
beforeEach(() => {
  const endpointNetworks = [{ address: '127.0.0.1', prefix: 32, family: 'ipv4' }];
  sender = new Sender({ endpointNetworks } as never);
});
afterEach(() => {
  jest.useRealTimers();
  sender.stop();
  server?.close();
});

const send = (url: string) => sender.send({ url, secrets: [createSecret()] }, { id: 'evt_1' });

/** A server that writes these bytes to whoever sends it anything, and never closes. */
async function saying(bytes: string) {
  server = createServer((socket) => {
    socket.on('error', () => undefined);
    socket.once('data', () => socket.write(bytes, () => server.emit('said')));
  });
  return `http://127.0.0.1:${await listen(server)}`;
}

test.each([
  ['says nothing', ''],
  ['never ends its headers', 'HTTP/1.1 200 OK\r\nx-slow: '],
  ['only says that it is busy', 'HTTP/1.1 102 Processing\r\n\r\n'],
])('an endpoint that %s is given 15 seconds', async (_, bytes) => {
  const url = await saying(bytes);
  jest.useFakeTimers({ doNotFake: ['nextTick', 'setImmediate'] });
  const reply = send(url);
  await once(server, 'said');
  jest.advanceTimersByTime(15_000);
  expect(await reply).toMatchObject({ status: null, error: 'No answer within 15 seconds' });
});

test.each([
  ['is not HTTP', '-ERR unknown command\r\n'],
  ['switches protocols', 'HTTP/1.1 101 Switching\r\nconnection: upgrade\r\nupgrade: other\r\n\r\n'],
  ['has headers without end', `HTTP/1.1 200 OK\r\nx-long: ${'a'.repeat(100_000)}`],
])('an answer that %s is a failure', async (_, bytes) => {
  expect(await send(await saying(bytes))).toMatchObject({
    status: null,
    error: expect.any(String),
  });
});

test('a kept connection that the endpoint has closed costs no attempt', async () => {
  const used = new Set();
  const receiver = await startReceiver((response) => {
    if (used.has(response.socket)) return void response.destroy();
    used.add(response.socket);
    response.end();
  });
  await send(receiver.url);
  expect(await send(receiver.url)).toMatchObject({ status: 200, error: null });
  expect([receiver.connections, receiver.requests.length]).toEqual([2, 3]);
});

test('stopping ends an open attempt, and any later one', async () => {
  const url = await saying('');
  const open = send(url);
  await once(server, 'said');
  sender.stop();
  expect([await open, await send(url)]).toEqual([INTERRUPTED, INTERRUPTED]);
});
