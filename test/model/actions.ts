import { bodyOf, eventually, unique } from '../support';
import { deliver } from '../support/stripe';
import { expectSameState } from './comparison';
import { toMicros } from './reference/answers';
import { pay } from './reference/payments';
import * as writes from './reference/writes';
import type { Run } from './run';
import { STAFF_ACTIONS } from './staff-actions';
import { FEATURES, TICK_SECONDS } from './steps';

const latest = (list, back) => list.at(-1 - back) ?? list.at(-1);
const secondsOf = (ticks) => ticks && ticks * TICK_SECONDS;

/** Makes one write on the server and in the model. Ids in `request` are the model's. */
async function write(run: Run, user, kind, product, request) {
  if (request.idempotency_key === 'new') request.idempotency_key = unique('key');
  const { holdId, transaction_id: chargeId } = request;
  const fields = { ...request, holdId: undefined, transaction_id: run.serverIds[chargeId] };
  const caller = run.callerOf(product);
  const answer = await (holdId === undefined
    ? user.via(caller)[kind](fields)
    : caller.post(`/io/wallet/holds/${run.serverIds[holdId]}/${kind}`, {
        user_id: user.id,
        ...fields,
      }));
  run.expectSame(kind, answer, writes[kind](user.books, request, product));
  if (kind !== 'grant') run.repeat = (other) => write(run, user, kind, other, request);
}

/** A charge's fields, with usage if its rate has parts; a misfit has it the other way round. */
function priced(run: Run, { usage, isMisfit, member, ...fields }) {
  const hasParts = Boolean(run.world.rateOf(fields.feature).parts);

  return { ...fields, member, usage: hasParts === isMisfit ? undefined : usage };
}

function writeToHold(run: Run, user, kind, { product, back, isOpen, usage, ...fields }) {
  const hold = latest(isOpen ? user.books.openHolds : user.books.holds, back);
  if (!hold) return;
  const request = { ...fields, holdId: hold.holdId, usage: hold.rate.parts && usage };
  return write(run, user, kind, product === 'own' ? hold.product : product, request);
}

export async function setRate(run: Run, _user, { feature, rate, ticks = 0 }) {
  const nowMs = run.clock.nowMs();
  const versions = (run.rates[feature] ??= []);
  if (versions.some(({ fromMs }) => fromMs > nowMs)) return;
  versions.push({ rate, fromMs: nowMs + secondsOf(ticks) * 1000 });
  const effective_at = ticks > 0 ? run.clock.in(secondsOf(ticks)) : undefined;
  const body = {
    label: feature,
    unit: 'use',
    parts: null,
    ...rate,
    effective_at,
  };
  await bodyOf(run.wallet.admin.put(`/admin/api/rates/${feature}`, body));
}

/** An instance learns of a jump of the clock, and so of a scheduled rate, within a second. */
async function passTime({ clock, world, wallet }: Run, _user, { ticks, milliseconds = 0 }) {
  const before = FEATURES.map(world.rateOf);
  await clock.advance(Math.max(0, secondsOf(ticks) + milliseconds / 1000));
  for (const feature of FEATURES.filter((each, index) => world.rateOf(each) !== before[index])) {
    await eventually(async () => {
      const { rates } = await bodyOf(wallet.anonymous.get(`/io/wallet/rates?prefix=${feature}`));
      expect(rates).toMatchObject([world.rateOf(feature)]);
    });
  }
}

/** A product changes only its own caps and allowances, so each has its own names. */
const nameOf = ({ name, product = 'all' }) => `${name}-${product}`;

async function putNamed(run: Run, user, what, { name, product, startTick, endTick, ...fields }) {
  const terms = { ...fields, starts_at: run.timeAt(startTick), ends_at: run.timeAt(endTick) };
  if (Date.parse(terms.ends_at) <= run.clock.nowMs()) terms.ends_at = undefined;
  const path = `/io/wallet/${what}/${nameOf({ name, product })}`;
  await bodyOf(run.callerOf(product).put(path, { user_id: user.id, ...terms }));
  return { ...terms, product, name: nameOf({ name, product }) };
}

function deleteNamed(run: Run, user, what, step) {
  const path = `/io/wallet/${what}/${nameOf(step)}?user_id=${user.id}`;
  return bodyOf(run.callerOf(step.product).delete(path));
}

/** What each kind of step does, to the server and to the model. */
export const ACTIONS: Record<string, (run: Run, user, step) => unknown> = {
  ...STAFF_ACTIONS,

  deduct: (run, user, { product, ...step }) =>
    write(run, user, 'deduct', product, priced(run, step)),

  async quote(run, user, { product, ...step }) {
    const request = priced(run, { ...step, idempotency_key: undefined });
    const body = { user_id: user.id, ...request };
    const answer = await run.callerOf(product).post('/io/wallet/quote', body);
    const { allowed, required, code } = answer.body;
    expect({ allowed: code ? undefined : allowed, required, code }).toEqual(
      writes.quote(user.books, request, product),
    );
  },

  hold: (run, user, { product, ticks, ...step }) =>
    write(run, user, 'hold', product, { ...priced(run, step), ttl_seconds: secondsOf(ticks) }),

  extend: (run, user, { ticks, ...step }) =>
    writeToHold(run, user, 'extend', {
      ...step,
      ttl_seconds: secondsOf(ticks ?? (step.count ? undefined : 1)),
    }),

  capture: (run, user, step) => writeToHold(run, user, 'capture', step),
  release: (run, user, step) => writeToHold(run, user, 'release', step),
  adjust: (run, user, step) => write(run, user, 'adjust', undefined, step),

  /** Takes all that can be spent, as support would before an erasure. */
  async leave(run, user) {
    const credits = -user.books.balance;
    if (credits < 0)
      await write(run, user, 'adjust', undefined, { credits, idempotency_key: 'new' });
    await STAFF_ACTIONS.erase(run, user, {});
  },

  repeat: (run, _user, { product }) => run.repeat?.(product),
  refundByKey: (run, user, { product, ...step }) => write(run, user, 'refund', product, step),

  refund(run, user, { product, back, ...step }) {
    const charge = latest(user.books.charges, back);
    if (!charge) return;
    const request = { ...step, transaction_id: charge.transactionId };
    return write(run, user, 'refund', product === 'own' ? charge.product : product, request);
  },

  grant: (run, user, { product, tick, ...step }) =>
    write(run, user, 'grant', product, { ...step, expires_at: run.timeAt(tick) }),

  async rewards(run, user, { grants, credits, ticks }) {
    for (let index = 0; index < grants; index += 1) {
      const expires_at = run.clock.in(secondsOf(ticks + (index % 7)));
      await write(run, user, 'grant', 'blog', { credits, expires_at, idempotency_key: 'new' });
    }
  },

  async batch(run, _user, { product, items }) {
    const requests = items.map(({ user, ...item }) => [run.users[user], priced(run, item)]);
    const body = { items: requests.map(([user, item]) => ({ user_id: user.id, ...item })) };
    const answer = await run.callerOf(product).post('/io/wallet/deduct/batch', body);
    const replays = answer.headers['idempotent-replayed-items']?.split(',').map(Number) ?? [];
    for (const [index, [{ books }, item]] of requests.entries()) {
      const headers = { 'idempotent-replayed': replays.includes(index) };
      run.expectSame(
        'batch',
        { body: answer.body.results[index], headers },
        writes.deduct(books, item, product),
      );
    }
  },

  async pay({ wallet, stripe }, user, { dollars }) {
    // Stripe counts whole seconds, and a purchase that seems older than an erasure is the alias's.
    const created = Math.ceil(Date.now() / 1000);
    const { session, event } = stripe.pay(user.id, dollars, { created });
    await deliver(wallet, event);
    user.payments.push({
      session,
      centsLeft: dollars * 100,
      ...pay(user.books, toMicros(dollars)),
    });
  },

  async reverse({ wallet, stripe }, user, { back, how, cents: wanted }) {
    const payment = latest(user.payments, back);
    if (!payment?.centsLeft) return;
    const cents = Math.min(wanted, payment.centsLeft);
    const { event, refund, dispute } =
      how === 'refund'
        ? stripe.refund(payment.session, cents)
        : stripe.dispute(payment.session, { amount: cents });
    await deliver(wallet, event);
    payment.centsLeft -= cents;
    payment.reverse(toMicros(cents / 100));
    user.claims.push({ payment, cents, refund, dispute });
  },

  /** A refund fails, or a dispute is won. */
  async reinstate({ wallet, stripe }, user, { back }) {
    const claim = latest(user.claims, back);
    if (!claim) return;
    user.claims.splice(user.claims.indexOf(claim), 1);
    const { payment, cents, refund, dispute } = claim;
    await deliver(
      wallet,
      refund ? stripe.updateRefund(refund, 'failed') : stripe.updateDispute(dispute, 'won'),
    );
    payment.centsLeft += cents;
    payment.reinstate(toMicros(cents / 100));
  },

  async suspend({ wallet }, { id, books }, { suspended }) {
    // Staff can only suspend a wallet that exists.
    if (!books.hasEntries) return;
    const path = `/admin/api/wallets/${id}/${suspended ? 'suspend' : 'resume'}`;
    await bodyOf(wallet.admin.post(path, { reason: 'A review' }));
    if (books.suspended !== suspended)
      books.events.send(`wallet.${suspended ? 'suspended' : 'resumed'}`);
    books.suspended = suspended;
  },

  async alert({ wallet }, { id, books }, { low_balance }) {
    await bodyOf(wallet.service.put('/io/wallet/alerts', { user_id: id, low_balance }));
    books.events.low = low_balance === null ? undefined : toMicros(low_balance);
  },

  async cap(run, user, step) {
    const cap = await putNamed(run, user, 'caps', step);
    user.books.caps.byName.set(cap.name, cap);
  },

  async uncap(run, user, step) {
    if (user.books.caps.byName.delete(nameOf(step))) await deleteNamed(run, user, 'caps', step);
  },

  async allow(run, user, step) {
    const terms = await putNamed(run, user, 'allowances', step);
    user.books.allowances.set(terms.name, terms, user.books.nowMs);
    user.books.finish();
  },

  async disallow(run, user, step) {
    if (user.books.allowances.delete(nameOf(step)))
      await deleteNamed(run, user, 'allowances', step);
  },

  price: setRate,
  priceByParts: setRate,
  read: expectSameState,
  wait: passTime,
  sleep: passTime,
};
