import { ARTICLE, eventually, type Wallet } from '../support';
import { deliver, eventOf, type StripeStandIn } from '../support/stripe';
import { offerAutoTopup, TERMS } from '../support/stripe/auto-topup';
import { inSeconds, type Script } from './sample-script';

const work = { feature: ARTICLE, count: 2.5 };

/** `amy` gets every kind of charge and hold, with credits from every source but Stripe. */
export async function makeCharges(wallet: Wallet, script: Script) {
  const { ofUser, asStaff, importing, request, write, keep, reads, sequels } = script;
  const [amy, ivy, zoe] = ['amy', 'ivy', 'zoë|2'].map(ofUser);
  await wallet.setRate(ARTICLE, 1);
  await wallet.setRate('mail.send', 0.25);
  await write(importing(`user_id,credits,expires_at\nivy,3,${inSeconds(86_400)}\n`));
  await write(importing('user_id,credits\nzoë|2,12.5\n', '?paid=true'));
  await keep(asStaff('wallets/amy/adjustments', { credits: 100, idempotency_key: 'funds' }));
  await write(asStaff('wallets/ivy/suspend'));

  const grant = (name: string, expires_at?: string) =>
    keep(amy.post('grants', name, { credits: 20, reason: 'A promotion', expires_at }));
  await grant('lasting');
  await grant('monthly', inSeconds(30 * 86_400));
  await grant('brief', inSeconds(3));
  const expired = await write(amy.post('holds', 'expired', { ...work, ttl_seconds: 1 }));
  const expiries = `SELECT FROM entries WHERE user_id = 'amy' AND type = 'expiry'`;
  await eventually(async () => (await wallet.database.query(expiries)).length > 0);

  const charge = await keep(amy.post('deduct', 'charge', work));
  await keep(amy.post('refunds', 'part', { transaction_id: charge.transactionId, credits: 0.5 }));
  await write(amy.post('deduct', 'freed', work));
  await keep(amy.post('refunds', 'all', { charge_idempotency_key: 'freed' }));
  const items = [zoe.post('', 'ключ', { feature: 'mail.send', count: '0.001' }).body];
  await keep(request('POST', '/io/wallet/deduct/batch', { items }, 'service'));

  const captured = await write(amy.post('holds', 'captured', work));
  await keep(amy.post(`holds/${captured.holdId}/capture`, 'capture', { count: 1 }));
  const released = await write(amy.post('holds', 'released', work));
  await keep(amy.post(`holds/${released.holdId}/release`, 'release'));
  const stuck = await write(amy.post('holds', 'stuck', work));
  await keep(asStaff(`wallets/amy/holds/${stuck.holdId}/release`));
  const open = await keep(amy.post('holds', 'open', work));
  await keep(amy.post(`holds/${open.holdId}/extend`, 'more', { count: 4, ttl_seconds: 3600 }));
  await keep(amy.post('holds', 'abandoned', work));

  const topup = { amountDollars: 25, product: 'blog', returnUrl: 'https://blog.example/credits' };
  await keep(amy.post('topup-session', 'topup', topup));

  reads.push(
    ...[expired, captured, released, stuck, open].map(({ holdId }) => amy.get(`holds/${holdId}`)),
    script.staffRead('wallets/amy/refund-preview?charge_idempotency_key=charge'),
  );
  sequels.push(
    amy.post('deduct', 'charge', { ...work, count: 1 }),
    amy.post('holds', 'captured', work),
    amy.post('deduct', 'freed', work),
    amy.post('refunds', 'rest', { charge_idempotency_key: 'charge' }),
    amy.post(`holds/${open.holdId}/capture`, 'late'),
    ivy.post('deduct', 'suspended', work),
    importing('user_id,credits\nivy,4\n'),
    importing('user_id,credits\nzoë|2,12.5\n'),
    amy.get('balance'),
  );
}

/** `team` has a rate with parts, members, caps, allowances and a threshold. */
export async function makeTeam({
  ofUser,
  asStaff,
  staffRead,
  request,
  write,
  keep,
  reads,
  sequels,
}: Script) {
  const team = ofUser('team');
  const feature = 'blog.model';
  const rate = (output: number, fields = {}) => {
    const tiers = [{ above: 200_000, of: ['input'], parts: { input: 0.0000025, output } }];
    const price = { label: 'A model', unit: 'call', parts: { input: 0.00000125, output }, tiers };
    return write(asStaff(`rates/${feature}`, { ...price, ...fields }, 'PUT'));
  };
  await rate(0.00001);
  const plan = { credits: 20, rollover_credits: 5, period: 'month', time_zone: 'Europe/Berlin' };
  const allow = team.put('allowances/plan', { ...plan, starts_at: inSeconds(-86_400) });
  await write(allow);
  const trial = team.put('allowances/trial', {
    credits: 2,
    period: 'week',
    starts_at: inSeconds(-60),
  });
  await write(trial);
  await write(request('DELETE', '/io/wallet/allowances/trial?user_id=team'));
  const budget = { credits: 3, period: 'week', starts_at: inSeconds(-60) };
  await write(team.put('caps/members', { ...budget, member: '*', features: ['blog.*'] }));
  await write(asStaff('wallets/team/caps/all', { ...budget, credits: 50 }, 'PUT'));
  await write(team.put('alerts', { low_balance: 20 }));

  const usage = { input: 250_000, output: 100_000 };
  const call = (member: string) => ({ feature, usage, member });
  const notes = { description: 'A summary', metadata: { article: '17' } };
  await keep(team.post('deduct', 'call', { ...call('ann'), ...notes }));
  await write(team.post('deduct', 'capped', call('ann')));
  const open = await keep(team.post('holds', 'open', { ...call('bob'), ttl_seconds: 3600 }));
  await rate(0.00002);
  await rate(0.00003, { effective_at: inSeconds(7 * 86_400) });

  reads.push(
    team.get('caps', { member: 'ann' }),
    team.get('allowances'),
    team.get('usage', { group_by: 'feature,member' }),
    team.post('quote', 'quote', call('cy')),
    request('GET', '/io/wallet/rates?prefix=blog.'),
    ...['', '/history'].map((end) => staffRead(`rates/${feature}${end}`)),
    ...['alerts', 'standing?member=ann'].map((end) => staffRead(`wallets/team/${end}`)),
  );
  sequels.push(
    // Neither pays its period again.
    allow,
    trial,
    team.post('deduct', 'capped', call('ann')),
    // At the price that the hold met.
    team.post(`holds/${open.holdId}/capture`, 'late', { usage }),
    team.get('caps', { member: 'bob' }),
    team.get('balance'),
  );
}

/** Leaves `mia` in debt, `otto` topped up by his card, and payments in every status that lasts. */
export async function makePayments(wallet: Wallet, stripe: StripeStandIn, script: Script) {
  const { ofUser, staffRead, request, write, keep, reads, sequels } = script;
  const [mia, otto] = ['mia', 'otto'].map(ofUser);
  async function receive(event) {
    script.stripeEvents.push(event);
    await deliver(wallet, event);
  }

  const { session, event } = stripe.pay('mia', 30);
  await receive(event);
  const hold = await write(mia.post('holds', 'hold', work));
  await keep(mia.post(`holds/${hold.holdId}/capture`, 'partial', { count: 32, partial: true }));
  const { dispute, event: opened } = stripe.dispute(session);
  await receive(opened);
  const filling = { credits: 2, reason: 'Fills debt', expires_at: inSeconds(30 * 86_400) };
  await keep(mia.post('grants', 'filling', filling));
  await receive(stripe.updateDispute(dispute, 'won'));
  await receive(stripe.refund(session, 550).event);

  await receive(stripe.pay('amy', 10, { isDelayed: true }).event);
  const failing = stripe.pay('amy', 10, { isDelayed: true });
  await receive(stripe.endDelay(failing.session, 'failed'));
  await receive(
    stripe.refund(stripe.pay('amy', 10, { created: 1_600_000_000 }).session, 100).event,
  );
  await receive(eventOf('customer.created', { id: 'cus_1' }));

  await receive(stripe.saveCard(await offerAutoTopup(wallet, stripe, 'otto')).event);
  await eventually(async () => (await write(otto.get('balance'))).balance > 0);
  await receive(eventOf('payment_intent.succeeded', stripe.intentsOf('otto')[0]));
  await keep(ofUser('amy').post('auto-topup/session', 'offer', TERMS));

  reads.push(otto.get('auto-topup'), staffRead('wallets/otto/auto-topup'), staffRead('payments'));
  sequels.push(request('DELETE', '/io/wallet/auto-topup?user_id=otto'), otto.get('auto-topup'));
}
