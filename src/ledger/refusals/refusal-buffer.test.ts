import { MAX_WAITING, MAX_WAITING_PER_WALLET, RefusalBuffer } from './refusal-buffer';

function start() {
  const onDrop = jest.fn();
  const buffer = new RefusalBuffer(onDrop);
  const refuse = (userId: string, { exists = true, ...command } = {}) =>
    buffer.add({ kind: 'deduct', userId, origin: { requestId: 'req_1' }, ...command } as never, {
      accepted: false,
      found: { exists, balanceMicros: 0n, suspended: true },
      refusal: { reason: 'wallet_suspended', code: 'wallet_suspended' },
    });
  return { buffer, refuse, onDrop };
}

test('a full buffer drops what comes, and has room again once it is taken', () => {
  const { buffer, refuse, onDrop } = start();
  for (let index = 0; index < MAX_WAITING + 3; index += 1) refuse(`user ${index}`);
  expect(buffer.take()).toHaveLength(MAX_WAITING);
  expect(onDrop).toHaveBeenCalledTimes(3);
  refuse('user 0');
  expect(buffer.take()).toHaveLength(1);
});

test('one wallet cannot fill it', () => {
  const { buffer, refuse } = start();
  for (let index = 0; index < MAX_WAITING; index += 1) refuse('looping');
  refuse('other');
  expect(buffer.take().slice(MAX_WAITING_PER_WALLET)).toMatchObject([{ user_id: 'other' }]);
});

test('unknown users, quotes and what is no charge take no room', () => {
  const { buffer, refuse } = start();
  refuse('stranger', { exists: false });
  refuse('known', { isTrial: true });
  refuse('known', { kind: 'adjust' });
  expect(buffer.take()).toEqual([]);
});
