import { createCustomer, expectError, freezeClock, inParallel, listOperations } from '../support';
import { act, api, read, startWithStaff } from './staff';

const ROLES = ['viewer', 'support', 'admin'];

/** Stated here, not read from the routes. Every other write is an admin's, and a read a viewer's. */
const FOR_SUPPORT =
  /\/(adjustments|refunds|replay|dismiss|recheck|auto-topup)$|\/wallets\/.*\/(suspend|resume|void|release|caps\/.*)$/;

let wallet, other, hire, clock;

beforeAll(async () => {
  const started = await startWithStaff();
  ({ wallet, hire } = started);
  other = await started.startAnother();
  clock = await freezeClock(wallet.database);
});

describe('roles', () => {
  test('every staff route takes its role and those above it, and nobody else', async () => {
    const routes = listOperations(wallet.openapi).filter(({ template }) =>
      template.startsWith('/admin/api/'),
    );
    expect(routes.length).toBeGreaterThanOrEqual(28);
    const [outsider, ...staff] = await Promise.all([undefined, ...ROLES].map(hire));

    for (const { method, template } of routes) {
      const needed = method === 'GET' ? 0 : FOR_SUPPORT.test(template) ? 1 : 2;
      const verdicts = [];
      for (const caller of [wallet.anonymous, wallet.service, outsider, ...staff, wallet.admin]) {
        const { status, body } = await caller.call(method, template.replace(/\{\w+\}/g, 'nothing'));
        expect(status).not.toBe(500);
        verdicts.push(status === 401 || status === 403 ? body.code : 'let in');
      }
      expect([method, template, ...verdicts]).toEqual([
        method,
        template,
        ...['unauthorized', 'role_required', 'role_required'],
        ...ROLES.map((_, rank) => (rank >= needed ? 'let in' : 'role_required')),
        'let in',
      ]);
    }
  });

  test('each caller can read who they are', async () => {
    const viewer = await hire('viewer');
    expect((await viewer.get(api('me'))).body).toEqual({
      actor: viewer.actor,
      name: 'Staff member',
      role: 'viewer',
      user_id: viewer.userId,
      support_limit_left: null,
      stripe_enabled: false,
    });
    expect(await read(wallet, 'me')).toMatchObject({ role: 'admin', user_id: null });
  });
});

describe('the support limit', () => {
  const add = (agent, userId, credits, fields?) =>
    act(agent, userId, 'adjustments', { credits, ...fields });
  const leftFor = async (agent) => (await agent.get(api('me'))).body.support_limit_left;
  const expectOverLimit = (answer) => expectError(answer, 403, 'support_limit_exceeded');

  test('holds for parallel adjustments and refunds on two instances', async () => {
    const agent = await hire('support');
    const users = await inParallel(24, async () => {
      const user = await createCustomer(wallet, 60);
      return { ...user, charge: (await user.deduct({ count: 60 })).body.transactionId };
    });
    const answers = await inParallel(users.length, (index) => {
      const caller = (index % 2 ? wallet : other).withToken(agent.token);
      const { id, charge } = users[index];
      return index % 3
        ? add(caller, id, 60)
        : act(caller, id, 'refunds', { transaction_id: charge });
    });

    const refused = answers.filter(({ status }) => status !== 200);
    expect(refused).toHaveLength(24 - 8);
    refused.forEach(expectOverLimit);
    const balances = await Promise.all(users.map((user) => user.balance()));
    expect(balances).toEqual(answers.map(({ status }) => (status === 200 ? 60 : 0)));
    expect(await leftFor(agent)).toBe(20);
    expect((await read(wallet, 'audit', { actor: agent.actor })).items).toHaveLength(8);
  });

  test('is exact, counts refunds, and is not offset by debits', async () => {
    const [agent, user] = [await hire('support'), await createCustomer(wallet, 300)];
    const { transactionId } = (await user.deduct({ count: 200 })).body;
    await act(agent, user.id, 'refunds', { transaction_id: transactionId });
    expect((await add(agent, user.id, -250)).status).toBe(200);
    expect(await leftFor(agent)).toBe(300);
    expectOverLimit(await add(agent, user.id, '300.000001'));
    expect((await add(agent, user.id, 300)).status).toBe(200);
    expectOverLimit(await add(agent, user.id, '0.000001'));
    expect((await add(agent, user.id, -1)).status).toBe(200);
    expect(await user.balance()).toBe(349);
  });

  test('allows nothing into their own wallet', async () => {
    const agent = await hire('support');
    await wallet.fund(agent.userId, 5);
    const { body } = await wallet.service.post('/io/wallet/deduct', {
      user_id: agent.userId,
      feature: 'mail.send',
    });
    expectOverLimit(await add(agent, agent.userId, 1));
    expectOverLimit(
      await act(agent, agent.userId, 'refunds', { transaction_id: body.transactionId }),
    );
    expect(await wallet.balance(agent.userId)).toBe(4);
  });

  test('counts copies of a request once, and still answers them when it is used up', async () => {
    const [agent, user] = [await hire('support'), await createCustomer(wallet)];
    const answers = await inParallel(6, (index) =>
      add((index % 2 ? wallet : other).withToken(agent.token), user.id, 500, {
        idempotency_key: 'once',
      }),
    );
    expect(answers.map(({ status }) => status)).toEqual(Array(6).fill(200));
    expect(answers.filter(({ headers }) => headers['idempotent-replayed'])).toHaveLength(5);
    expect(await user.entries()).toEqual([['adjustment', 500]]);
    expect((await read(wallet, 'audit', { user_id: user.id })).items).toHaveLength(1);
  });

  test('frees each addition after 24 hours, and a refusal keeps its key unused', async () => {
    const [agent, user] = [await hire('support'), await createCustomer(wallet)];
    await add(agent, user.id, 400);
    await clock.advance(86_399);
    await add(agent, user.id, 100);
    expectOverLimit(await add(agent, user.id, 400, { idempotency_key: 'later' }));
    await clock.advance(1);
    expect(await leftFor(agent)).toBe(400);
    expect((await add(agent, user.id, 400, { idempotency_key: 'later' })).status).toBe(200);
    expect(await leftFor(agent)).toBe(0);
  });

  test('is each person’s own, and does not bind an admin', async () => {
    const user = await createCustomer(wallet);
    for (const role of ['support', 'support', 'admin']) {
      await add(await hire(role), user.id, role === 'admin' ? 5000 : 500);
    }
    expect(await user.balance()).toBe(6000);
  });
});
