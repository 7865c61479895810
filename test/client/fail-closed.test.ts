import { createWalletClient } from '../../sdk/src';
import { CALLS, charge, denied, GENEROUS, held } from './every-call';
import { json, reset, SERVICE_KEY, startScripted } from './scripted-server';

const NAMES = Object.keys(CALLS).sort();

async function expectAllToFailClosed({ client, errors }, code) {
  const results = await Promise.all(NAMES.map((name) => CALLS[name][0](client[name])));
  expect(results).toEqual(NAMES.map((name) => CALLS[name][1]));
  expect(errors.map(({ call }) => call).sort()).toEqual(NAMES);
  expect(new Set(errors.map((heard) => heard.code))).toEqual(new Set([code]));
  expect(JSON.stringify([results, errors])).not.toContain(SERVICE_KEY);
}

const allAsText = Object.fromEntries(Object.entries(GENEROUS).map(([name, v]) => [name, `!${v}`]));

const dripForever = (response) => {
  response.writeHead(200).write(JSON.stringify(GENEROUS));
  const timer = setInterval(() => response.write(' '), 10);
  response.on('close', () => clearInterval(timer));
};

const pourForever = (response) => {
  const pour = () => response.write(Buffer.alloc(1 << 20, ' '));
  response.writeHead(200).on('drain', pour).write(JSON.stringify(GENEROUS));
  pour();
};

const cutShort = (response) => {
  response.writeHead(200, { 'content-length': 9999 });
  response.write(JSON.stringify(GENEROUS), () => response.destroy());
};

test('the table of calls is the whole client', () => {
  expect(Object.keys(createWalletClient()).sort()).toEqual(NAMES);
});

test('the body that the faults below spoil would satisfy every call', async () => {
  // Only the feed has a next cursor on its last page.
  const reply = (response, { url }) =>
    json({ ...GENEROUS, nextCursor: url.includes('/events') ? 'next' : null })(response);
  const { client, errors } = await startScripted([reply]);
  const names = NAMES.filter((name) => name !== 'withHold');
  await Promise.all(names.map((name) => CALLS[name][0](client[name])));
  expect(errors).toEqual([]);
});

describe('every call gives its fail-closed value', () => {
  test.each([
    ['resets the connection', reset, 'connection_failed'],
    ['cuts the body short', cutShort, 'connection_failed'],
    ['never ends its body', pourForever, 'invalid_response'],
    ['answers HTML', (response) => response.end('<html>allowed</html>'), 'invalid_response'],
    ['answers nothing', (response) => response.end(), 'invalid_response'],
    ['answers null', json(null), 'invalid_response'],
    ['answers the wrong types', json(allAsText), 'invalid_response'],
    ['answers a success beside an error', json({ ...GENEROUS, error: 'No' }), 'invalid_response'],
    ['answers 202 with a success', json(GENEROUS, 202), 'invalid_response'],
    ['answers 402 with a success', json(GENEROUS, 402), 'invalid_response'],
    ['answers 500 with a success', json(GENEROUS, 500), 'invalid_response'],
  ])('when the server %s', async (_, reply, code) => {
    await expectAllToFailClosed(await startScripted([reply], { timeoutMs: 50_000 }), code);
  });

  test.each([
    ['hangs', () => undefined],
    ['drips a body', dripForever],
  ])('by timeoutMs when the server %s', async (_, reply) => {
    const scripted = await startScripted([reply], { timeoutMs: 300 });
    // Timers fire in order however busy the machine is, so this race needs no slack for load.
    const calls = expectAllToFailClosed(scripted, 'timeout').then(() => 'in time');
    const late = new Promise((resolve) => setTimeout(resolve, 400, 'late'));
    expect(await Promise.race([calls, late])).toBe('in time');
  });

  test('when the connection is refused', async () => {
    const scripted = await startScripted([reset]);
    await scripted.stop();
    await expectAllToFailClosed(scripted, 'connection_failed');
    expect(scripted.errors[0].message).toContain('ECONNREFUSED');
  });

  test.each([301, 302, 307, 308])('on a %i, which it does not follow', async (status) => {
    const target = await startScripted([json(GENEROUS)]);
    const scripted = await startScripted([json(GENEROUS, status, { location: target.baseUrl })]);
    await expectAllToFailClosed(scripted, 'invalid_response');
    expect(scripted.errors[0].message).toContain('redirect');
    expect(target.requests).toEqual([]);
  });

  test('without the key, when the server echoes it', async () => {
    const echo = { type: SERVICE_KEY, code: 'echo', message: `Bad ${SERVICE_KEY}` };
    const scripted = await startScripted([json(echo, 403, { 'x-request-id': SERVICE_KEY })]);
    await expectAllToFailClosed(scripted, 'echo');
  });

  test('with a bad setting', async () => {
    const scripted = await startScripted([json(GENEROUS)], { timeoutMs: NaN });
    await expectAllToFailClosed(scripted, 'not_configured');
    expect(scripted.requests).toEqual([]);
  });
});

const throwingGetter = {
  get userId() {
    throw new Error('No');
  },
};
const revoked = Proxy.revocable({}, {});
revoked.revoke();

test.each([
  ['nothing', undefined],
  ['null', null],
  ['a fraction', 7.5],
  ['a symbol', Symbol('user')],
  ['a getter that throws', throwingGetter],
  ['a revoked proxy', () => revoked.proxy],
])('given %s, no call throws or sends anything', async (label, given) => {
  const argument = label === 'a revoked proxy' ? given() : given;
  const { client, requests, errors } = await startScripted([json(GENEROUS)]);
  const needNothing = /^getRates$|Events$/;
  const names = NAMES.filter((name) => !needNothing.test(name));
  for (const name of names) {
    const [run, failClosed] = CALLS[name];
    const result = await run((_, ...rest) => client[name](argument, ...rest));
    expect(result).toEqual(name === 'deductBatch' ? [] : failClosed);
  }
  expect(errors.map(({ call, code }) => [call, code])).toEqual(
    names.map((name) => [name, 'invalid_request']),
  );
  expect(requests).toEqual([]);
});

test.each(['true', 1, [true], null])('allowed: %j allows nothing', async (allowed) => {
  const { client } = await startScripted([json({ ...GENEROUS, allowed })]);
  const results = [await client.deduct(charge), await client.hold(charge)];
  expect([...results, await client.capture(held)]).toEqual([denied, denied, denied]);
});

test('a top-up URL that is not a web address is withheld', async () => {
  const { client } = await startScripted([json({ url: 'javascript:alert(1)' })]);
  const session = await CALLS.createTopupSession[0](client.createTopupSession);
  expect(JSON.stringify(session)).toBe('{"url":null}');
  expect(session.error.code).toBe('invalid_response');
});

test('a call that times out lets go of its connection', async () => {
  let closed;
  const hang = (response) => (closed = new Promise((resolve) => response.on('close', resolve)));
  const { client, requests } = await startScripted([hang], { timeoutMs: 2000 });
  expect((await client.deduct(charge)).error.code).toBe('timeout');
  expect(requests).toHaveLength(1);
  await closed;
});
