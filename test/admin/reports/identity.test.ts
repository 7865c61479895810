import { createRandom } from '../../faults/workload/random';
import { bodyOf, createCustomer, createProductKey } from '../../support';
import { deliver } from '../../support/stripe';
import { api, importFile, read } from '../staff';
import { QUARTER_HOUR, startBooks, verify } from './books';

const SEED = process.env.SEED ?? 'finance';
const PERIODS = 24;
const WRITES_PER_PERIOD = 8;
const USERS = 4;

const micros = (credits: number) => Math.round(credits * 1e6);
const sumOf = (rows, pick) => rows.reduce((sum, row) => sum + micros(pick(row)), 0);

/** One random write of any kind for a user. Many are refused, which must move nothing. */
function writerFor({ wallet, stripe, clock }, user, caller, name: string) {
  const random = createRandom(`${SEED} ${name}`);
  const made = { charges: [], holds: [], grants: [], sessions: [], disputes: [] };
  const keep = (list: string, id) => id && made[list].push(id);
  const withOne = (list: string, write) => () =>
    made[list].length > 0 && write(random.pick(made[list].slice(-3)));
  const later = () => random.between(1, 6 * QUARTER_HOUR);
  const deduct = async () =>
    keep('charges', (await user.deduct({ count: random.credits(15) })).body.transactionId);
  const writes = [
    deduct,
    deduct,
    deduct,
    async () =>
      keep(
        'holds',
        (await user.hold({ count: random.credits(10), ttl_seconds: later() })).body.holdId,
      ),
    withOne('holds', async (id) => {
      const { body } = await user.capture(id, { count: random.credits(15), partial: true });
      keep('charges', body.transactionId);
    }),
    withOne('holds', (id) => user.release(id)),
    withOne('charges', (id) =>
      user.refund({ transaction_id: id, credits: random.pick([undefined, random.credits(4)]) }),
    ),
    () => user.grant({ credits: random.credits(4) }),
    async () => {
      const { body } = await user.grant({
        credits: random.credits(6),
        expires_at: clock.in(later()),
      });
      keep('grants', body.transactionId);
    },
    withOne('grants', (id) =>
      wallet.admin.post(api(`wallets/${user.id}/grants/${id}/void`), { reason: 'A slip' }),
    ),
    () => user.adjust({ credits: random.credits(4) * random.pick([1, -1]) }),
    () => {
      const allowance = { credits: random.credits(3), period: 'day', rollover_credits: 1 };
      return bodyOf(caller.put('/io/wallet/allowances/plan', { user_id: user.id, ...allowance }));
    },
    () => {
      const { session, event } = stripe.pay(user.id, random.between(10, 20));
      keep('sessions', session);
      return deliver(wallet, event);
    },
    withOne('sessions', (session) => deliver(wallet, stripe.refund(session, 50).event)),
    withOne('sessions', (session) => {
      const { dispute, event } = stripe.dispute(session);
      made.sessions.splice(made.sessions.indexOf(session), 1);
      keep('disputes', dispute);
      return deliver(wallet, event);
    }),
    withOne('disputes', (dispute) => deliver(wallet, stripe.updateDispute(dispute, 'won'))),
  ];
  return async () => {
    for (let count = 0; count < WRITES_PER_PERIOD; count += 1) await random.pick(writes)();
  };
}

test(`periods chain, and close with what the wallets hold, whatever is written (SEED=${SEED})`, async () => {
  const books = await startBooks('2031-03-01T00:00:00Z');
  const { wallet, clock } = books;
  const { caller } = await createProductKey(wallet);
  const random = createRandom(SEED);
  const users = [];
  for (let index = 0; index < USERS; index += 1) {
    const user = await createCustomer(wallet, 0, caller);
    const file = `user_id,credits,expires_at\n${user.id},20,${index % 2 ? clock.in(7200) : ''}\n`;
    await bodyOf(importFile(wallet.admin, file, { paid: index < 2 }));
    users.push({ ...user, write: writerFor(books, user, caller, String(index)) });
  }

  const periods = [];
  while (periods.length < PERIODS) {
    const from = clock.in(0);
    await Promise.all(users.map((user) => user.write()));
    await clock.advance(QUARTER_HOUR * random.pick([1, 1, 1, 2, 100]) - 0.001);
    const balances = await Promise.all(users.map((user) => bodyOf(user.readBalance())));
    await clock.advance(0.001);
    const heldMicros = sumOf(balances, ({ balance, held }) => balance + held);
    periods.push({ from, to: clock.in(0), heldMicros });
  }

  const reports = [];
  let usedMicros = 0;
  for (const { from, to, heldMicros } of periods) {
    const report = await read(wallet, 'reports/balances', { from, to });
    for (const kind of ['paid', 'promotional']) {
      const { opening, added, spent, refunded, expired, reversed, closing } = report[kind];
      expect(opening).toBe(reports.at(-1)?.[kind].closing ?? 0);
      expect(micros(opening + added - spent + refunded - expired - reversed - closing)).toBeCloseTo(
        0,
      );
    }
    expect(micros(report.paid.closing + report.promotional.closing)).toBe(heldMicros);
    expect(report.promotional.closing).toBeGreaterThanOrEqual(0);
    reports.push(report);
    const usage = await read(wallet, 'reports/usage', { from, to, time_zone: 'Asia/Kolkata' });
    usedMicros += sumOf(usage.items, ({ credits }) => credits);
  }

  const histories = await Promise.all(users.map((user) => user.history()));
  const entered = (history, ...types: string[]) =>
    sumOf(history, ({ type, credits }) => (types.includes(type) ? credits : 0));
  expect(usedMicros).toBe(-entered(histories.flat(), 'deduct', 'refund'));
  expect(sumOf(reports, ({ paid }) => paid.added)).toBe(
    micros(40) + entered(histories.flat(), 'topup', 'topup_reinstatement'),
  );
  const top = await read(wallet, 'reports/top');
  expect(Object.fromEntries(top.wallets.map((row) => [row.user_id, micros(row.credits)]))).toEqual(
    Object.fromEntries(
      users.map(({ id }, index) => [id, -entered(histories[index], 'deduct', 'refund')]),
    ),
  );
  expect(await verify(wallet)).toMatchObject({ code: 0 });

  // The run reached every type of entry, and debt that promotional credits covered.
  expect(new Set(histories.flat().map(({ type }) => type)).size).toBe(10);
  expect(await wallet.database.query('SELECT 1 FROM entries WHERE covered_micros > 0')).not.toEqual(
    [],
  );
}, 180_000);
