import { api, read } from '../admin/staff';
import { bodyOf, expectError, expectInvalid } from '../support';
import { startLimited } from './limited';

let wallet, hire, product, newProduct, newUser;
beforeAll(async () => ({ wallet, hire, product, newProduct, newUser } = await startLimited()));

const names = (items) => items.map(({ name }) => name);

describe("a product's key", () => {
  test('needs manage for caps and grant for allowances, and lists with those or read', async () => {
    const user = await newUser();
    const withScope = async (scope) => user.via((await newProduct({ scopes: [scope] })).caller);
    const [reader, manager, granter] = await Promise.all(
      ['read', 'manage', 'grant'].map(withScope),
    );
    for (const refused of [
      reader.setCap('a', { credits: 1 }),
      granter.deleteCap('a'),
      manager.setAllowance('a', { credits: 1 }),
      reader.deleteAllowance('a'),
      user.via(wallet.service).setAllowance('a', { credits: 1 }),
    ]) {
      expectError(await refused, 403, 'scope_not_enabled');
    }
    await bodyOf(manager.setCap('mine', { credits: 1 }));
    await bodyOf(granter.setAllowance('mine', { credits: 1 }));
    await bodyOf(user.setAllowance('theirs', { credits: 1 }));
    expect(names(await manager.caps())).toEqual(['mine']);
    expect(names(await granter.allowances())).toEqual(['mine']);
    expect(names(await reader.allowances())).toEqual(['mine', 'theirs']);
  });

  test('caps only its own charges, and sees only the caps that can stop them', async () => {
    const user = await newUser(10);
    const other = await newProduct();
    const [theirs, whole] = [user.via(other.caller), user.via(wallet.service)];
    expect(await bodyOf(user.setCap('own', { credits: 0 }))).toMatchObject({
      product: product.product,
      owner: product.product,
    });
    await bodyOf(whole.setCap('whole', { credits: 5 }));
    await bodyOf(whole.setCap('imposed', { credits: 4, product: other.product }));

    expect((await user.deduct()).body.reason).toBe('cap_reached');
    expect((await theirs.deduct()).body.allowed).toBe(true);
    expect(names(await user.caps())).toEqual(['own', 'whole']);
    expect(names(await theirs.caps())).toEqual(['imposed', 'whole']);
    expect(names(await whole.caps())).toEqual(['imposed', 'own', 'whole']);

    for (const name of ['own', 'whole', 'imposed']) {
      const taken = await theirs.setCap(name, { credits: 99 });
      expectError(taken, 403, 'wallet_access_denied', { param: 'name' });
      expectError(await theirs.deleteCap(name), 404, 'not_found');
    }
    const foreign = await user.setCap('new', { credits: 1, product: other.product });
    expectError(foreign, 403, 'wallet_access_denied', { param: 'product' });
    for (const features of [['video.render'], ['blog.*', '*']]) {
      expectError(await user.setCap('new', { credits: 1, features }), 403, 'feature_not_allowed');
    }
    expect(await bodyOf(user.deleteCap('own'))).toEqual({ name: 'own', deleted: true });
    expect((await user.deduct()).body.allowed).toBe(true);
  });

  test("cannot change another product's allowance, nor have its period paid again", async () => {
    const user = await newUser();
    const theirs = user.via((await newProduct()).caller);
    await bodyOf(user.setAllowance('plan', { credits: 5 }));
    expectError(await theirs.setAllowance('plan', { credits: 9 }), 403, 'wallet_access_denied');
    expectError(await theirs.deleteAllowance('plan'), 404, 'not_found');
    await bodyOf(user.deleteAllowance('plan'));
    await bodyOf(theirs.setAllowance('plan', { credits: 5 }));
    expect(await user.balance()).toBe(5);
  });
});

test('a signed-in user reads their own, and changes nothing', async () => {
  const person = await hire();
  const user = await newUser(0, person.userId);
  await bodyOf(user.setCap('daily', { credits: 3 }));
  await bodyOf(user.setAllowance('free', { credits: 2 }));
  expect(names((await person.get('/io/wallet/caps')).body.items)).toEqual(['daily']);
  expect(names((await person.get('/io/wallet/allowances')).body.items)).toEqual(['free']);
  for (const kind of ['caps', 'allowances']) {
    expectError(
      await person.get(`/io/wallet/${kind}?user_id=usr_123`),
      403,
      'wallet_access_denied',
    );
  }
  expectError(await user.via(person).deleteCap('daily'), 403, 'key_mode_mismatch');
  expectError(
    await user.via(person).setAllowance('free', { credits: 9 }),
    403,
    'key_mode_mismatch',
  );
});

describe('staff', () => {
  const records = async (user_id) => (await read(wallet, 'audit', { user_id })).items.reverse();

  test('leave one audit record for each change, and none for a repeat', async () => {
    const { id } = await newUser();
    const [cap, plan] = [api(`wallets/${id}/caps/daily`), api(`wallets/${id}/allowances/plan`)];
    for (const credits of [5, 5, 7]) {
      await bodyOf(wallet.admin.put(cap, { credits, period: 'day', reason: 'Ticket 7' }));
      await bodyOf(wallet.admin.put(plan, { credits, period: 'day' }));
    }
    expect((await read(wallet, `wallets/${id}/caps`)).items).toMatchObject([{ credits: 7 }]);
    expect((await read(wallet, `wallets/${id}/allowances`)).items).toMatchObject([{ paid: 7 }]);
    for (const path of [cap, plan]) {
      await bodyOf(wallet.admin.delete(path, { reason: 'Ticket 8' }));
      expectError(await wallet.admin.delete(path), 404, 'not_found');
    }
    const [five, seven] = [{ credits: 5 }, { credits: 7 }];
    expect(await records(id)).toMatchObject([
      { action: 'cap.set', subject: 'daily', reason: 'Ticket 7', before: null, after: five },
      { action: 'allowance.set', subject: 'plan', before: null, after: five },
      { action: 'cap.set', before: five, after: seven },
      { action: 'allowance.set', before: five, after: seven },
      { action: 'cap.delete', reason: 'Ticket 8', before: seven, after: null },
      { action: 'allowance.delete', before: seven, after: null },
    ]);
  });

  test('change nothing if the record cannot be written', async () => {
    const user = await newUser();
    await wallet.database.query(
      `ALTER TABLE audit_records ADD CHECK (user_id <> '${user.id}') NOT VALID`,
    );
    for (const kind of ['caps', 'allowances']) {
      const path = `wallets/${user.id}/${kind}`;
      const answer = await wallet.admin.put(api(`${path}/a`), { credits: 1, period: 'day' });
      expect(answer.status).toBeGreaterThanOrEqual(500);
      expect((await read(wallet, path)).items).toEqual([]);
    }
    expect(await user.balance()).toBe(0);
  });

  test('in support can only tighten a cap on their own wallet', async () => {
    const agent = await hire('support');
    const path = api(`wallets/${agent.userId}/caps/daily`);
    const set = (fields) => agent.put(path, { credits: 4, period: 'month', ...fields });
    await bodyOf(set({ credits: 5 }));
    await bodyOf(set({}));
    for (const looser of [{ credits: 5 }, { period: 'day' }, { member: '*' }, { product: 'x' }]) {
      expectError(await set(looser), 403, 'support_limit_exceeded');
    }
    expectError(await agent.delete(path), 403, 'support_limit_exceeded');
    const { items } = await read(wallet, `wallets/${agent.userId}/caps`);
    expect(items).toMatchObject([{ credits: 4, period: 'month', member: null, product: null }]);
    await bodyOf((await hire('support')).delete(path));
  });

  test("take over a product's cap, and leave its allowance to it", async () => {
    const user = await newUser();
    await bodyOf(user.setCap('a', { credits: 1 }));
    await bodyOf(user.setAllowance('a', { credits: 1 }));
    for (const kind of ['caps', 'allowances']) {
      await bodyOf(
        wallet.admin.put(api(`wallets/${user.id}/${kind}/a`), { credits: 2, period: 'day' }),
      );
    }
    expectError(await user.setCap('a', { credits: 3 }), 403, 'wallet_access_denied');
    expect(await bodyOf(user.setAllowance('a', { credits: 3 }))).toMatchObject({ paid: 3 });
  });
});

test('bad input is named, and stores nothing', async () => {
  const user = await newUser();
  for (const set of [user.setCap, user.setAllowance]) {
    const unknownZone = await set('a', { credits: 1, time_zone: 'Mars/Olympus' });
    expectInvalid(unknownZone, 'time_zone');
    expect(unknownZone.body.message).toContain('Mars/Olympus');
    expectInvalid(await set('a', { credits: 1, time_zone: '+01:00' }), 'time_zone');
    expectInvalid(await set('a', { credits: 1, period: 'hour' }), 'period');
    expectInvalid(await set('a', { credits: -1 }), 'credits');
    expectInvalid(await set('a', { credits: 1, starts_at: '2035-01-10' }), 'starts_at');
    expectInvalid(await set(encodeURIComponent('語'.repeat(200)), { credits: 1 }), 'name');
    expectInvalid(await set('%2E%2E', { credits: 1 }), 'name');
  }
  expectInvalid(await user.setCap('a', { credits: 1, features: [] }), 'features');
  expectInvalid(await user.setCap('a', { credits: 1, features: ['blog.*.x'] }), 'features');
  expectInvalid(await user.setAllowance('a', { credits: 0 }), 'credits');
  const time = '2040-01-01T00:00:00Z';
  expectInvalid(
    await user.setAllowance('a', { credits: 1, starts_at: time, ends_at: time }),
    'ends_at',
  );
  expect([await user.caps(), await user.allowances()]).toEqual([[], []]);
});

test('the longest user id, name and member fit together', async () => {
  const wide = (length) =>
    Array.from({ length }, () =>
      String.fromCodePoint(0x20000 + Math.floor(Math.random() * 4e4)),
    ).join('');
  const user = await newUser(2, wide(255));
  await bodyOf(user.setCap(encodeURIComponent(wide(128)), { credits: 1, member: '*' }));
  const member = wide(255);
  expect((await user.deduct({ member })).body.allowed).toBe(true);
  expect((await user.deduct({ member })).body.reason).toBe('cap_reached');
});
