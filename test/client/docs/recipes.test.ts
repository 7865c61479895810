import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createWalletClient } from '../../../sdk/src';
import { bodyOf, eventually, PROJECT_ROOT, SERVICE_KEY } from '../../support';
import { gate, useRealWallet } from '../real-wallet';

const real = useRealWallet();
const page = readFileSync(join(PROJECT_ROOT, 'docs/recipes.md'), 'utf8');

/** A function exactly as the page prints it. */
function recipe(name, client = real.client) {
  const functions = page.match(/^(async )?function .*?^}/gms).join('\n');
  return new Function('wallet', `${functions}; return ${name}`)(client);
}

const fail = () => Promise.reject(new Error('The job broke'));

test('a stream pays for what it delivered', async () => {
  await real.wallet.setRate('chat.tokens', '0.001');
  const { userId, balance } = await real.userWith(5);
  const stream = (chunks, breaks) => {
    const model = {
      async *stream() {
        yield* Array(chunks).fill({ text: 'word', tokens: 250 });
        if (breaks) throw new Error('The model is down');
      },
    };
    return recipe('streamAnswer')({ userId, model, send: () => undefined });
  };
  await expect(stream(0, true)).rejects.toThrow('The model is down');
  expect(await balance()).toBe(5);
  expect([await stream(1, true), await balance()]).toEqual(['cut short', 4.75]);
  expect([await stream(4, false), await balance()]).toEqual(['complete', 3.75]);
  expect(await stream(1, false)).toBe('top up');
});

describe('a job from a queue', () => {
  test.each(['before', 'after'])(
    'pays once when a copy fails %s the other finishes',
    async (when) => {
      const { userId, balance } = await real.userWith(5);
      const run = (work) => recipe('runJob')({ userId, jobId: 7, work });
      const start = async () => {
        const [started, end] = [gate(), gate()];
        const ended = run(() => (started.open(), end.opened)).catch(({ message }) => message);
        await started.opened;
        return { finish: () => (end.open('done'), ended), fail: () => (end.open(fail()), ended) };
      };
      const [first, second] = [await start(), await start()];
      if (when === 'before') expect(await first.fail()).toBe('The job broke');
      expect(await second.finish()).toBe('done');
      if (when === 'after') expect(await first.fail()).toBe('The job broke');
      expect([await run(fail), await balance()]).toEqual(['done before', 4]);
    },
  );

  test('is free while it fails, and is paid for later if the wallet is down at its end', async () => {
    const { userId, balance } = await real.userWith(5);
    const retryLater = jest.fn();
    const run = (work) => recipe('runJob')({ userId, jobId: 7, work, retryLater });
    await expect(run(fail)).rejects.toThrow('The job broke');
    expect(await balance()).toBe(5);
    expect(await run(() => (real.proxy.reset(), 'done'))).toBe('done');
    await real.clock.advance(901);
    await real.direct.capture(retryLater.mock.calls[0][0]);
    expect(await balance()).toBe(4);
  });
});

describe('charging first', () => {
  test("a failed run's late refund does not make the next run free", async () => {
    const { userId, balance } = await real.userWith(5);
    const retryLater = jest.fn();
    const run = (runId, work) => recipe('runOnce')({ userId, runId, work, retryLater });
    await expect(run(1, () => (real.proxy.reset(), fail()))).rejects.toThrow('The job broke');
    await real.proxy.heal();
    expect(await run(2, () => 'done')).toBe('done');
    await real.direct.refund(retryLater.mock.calls[0][0]);
    expect(await balance()).toBe(4);
  });

  test('each charge under a freed key has a refund of its own', async () => {
    const { userId, entries } = await real.userWith(5);
    const run = () => recipe('runOnce')({ userId, runId: 1, work: fail }).catch(() => undefined);
    await run();
    await run();
    expect((await entries()).slice(1).map(([, credits]) => credits)).toEqual([-1, 1, -1, 1]);
  });

  test('giving up undoes a charge that commits after a refund did not find it', async () => {
    const { userId, balance } = await real.userWith(5);
    const hasty = createWalletClient({
      baseUrl: real.proxy.url,
      serviceKey: SERVICE_KEY,
      timeoutMs: 2000,
    });
    // An open connection, on which the request can wait.
    await eventually(async () => (await hasty.getBalance(userId)) === 5);
    real.proxy.goSilent();
    expect(await recipe('runOnce', hasty)({ userId, runId: 1, work: fail })).toBe('try again');
    const refund = await real.direct.refund({ userId, chargeIdempotencyKey: 'run:1' });
    expect(refund.error.code).toBe('not_found');
    await real.proxy.heal();
    await eventually(async () => (await balance()) === 4);
    expect([await recipe('giveUp')({ userId, runId: 1 }), await balance()]).toEqual([
      'refunded',
      5,
    ]);
  });
});

test('a welcome bonus is granted once, with the key that the page creates', async () => {
  const keyRequest = JSON.parse(/-d '(.*)'/.exec(page)[1]);
  const { key } = await bodyOf(real.wallet.admin.post('/admin/api/keys', keyRequest));
  const { userId, balance } = await real.userWith(0);
  const user = { userId, signedUpAt: new Date(real.clock.nowMs()) };
  expect(await recipe('welcome')(user)).toBe('contact support');
  const welcome = recipe(
    'welcome',
    createWalletClient({ baseUrl: real.wallet.url, serviceKey: key }),
  );
  expect([await welcome(user), await welcome(user)]).toEqual(['granted', 'granted']);
  expect(await balance()).toBe(5);
});
