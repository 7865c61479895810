import { register, startReceiver } from '../events/receiver';
import { ARTICLE, createProductKey, eventually, type Wallet } from '../support';
import { deliver, type StripeStandIn } from '../support/stripe';
import { inSeconds, type Script } from './sample-script';

/** `vic` gets a voided grant and what bulk jobs pay. One job is left ready, and not started. */
export async function makeCorrections(wallet: Wallet, script: Script) {
  const { ofUser, asStaff, staffRead, request, write, keep, reads, sequels } = script;
  const vic = ofUser('vic');
  for (const action of ['suspend', 'revoke']) {
    await write(asStaff(`keys/${(await createProductKey(wallet)).id}/${action}`));
  }

  const mistake = { credits: 500, expires_at: inSeconds(30 * 86_400), idempotency_key: 'mistake' };
  const { transactionId } = await keep(asStaff('wallets/vic/grants', mistake));
  await keep(vic.post('deduct', 'spent', { feature: ARTICLE }));
  const voiding = asStaff(`wallets/vic/grants/${transactionId}/void`);
  await write(voiding);

  const start = (id: string) =>
    request('POST', `/admin/api/bulk-jobs/${id}/start`, undefined, 'admin');
  async function runJob(kind: string, terms, status = 'finished') {
    const order = asStaff(`bulk-jobs/${kind}`, terms);
    const { id } = await write(order);
    const until = (status: string) =>
      eventually(async () => (await write(staffRead(`bulk-jobs/${id}`))).status === status);
    await until('ready');
    if (status === 'finished') await write(start(id));
    await until(status);
    await keep(order);
    reads.push(staffRead(`bulk-jobs/${id}/items`));
  }
  const sorry = { name: 'sorry', credits: 5, user_ids: ['vic', 'nobody'] };
  await runJob('grant', { ...sorry, idempotency_key: 'sorry' });
  await wallet.setRate('blog.broken', 2);
  const from = inSeconds(-60);
  await write(vic.post('deduct', 'broken', { feature: 'blog.broken' }));
  await runJob('grant', { ...sorry, name: 'thanks', idempotency_key: 'thanks' }, 'ready');
  await runJob('refund', {
    feature: 'blog.broken',
    from,
    to: inSeconds(0),
    idempotency_key: 'outage',
  });

  reads.push(staffRead('bulk-jobs'));
  sequels.push(
    voiding,
    // The credits return to the voided grant, and so go at once.
    vic.post('refunds', 'late', { charge_idempotency_key: 'spent' }),
    // The job's grant has used this key.
    asStaff('wallets/vic/grants', { credits: 6, idempotency_key: 'bulk:sorry' }),
    vic.get('balance'),
  );
}

/** Erases a buyer, whose payment's event comes again in the replay and must not bring the id back. */
export async function makeErasure(wallet: Wallet, stripe: StripeStandIn, script: Script) {
  const { ofUser, asStaff, write, reads, sequels } = script;
  const { event } = stripe.pay('eli', 10);
  script.stripeEvents.push(event);
  await deliver(wallet, event);
  await write(asStaff('wallets/eli/adjustments', { credits: -10, idempotency_key: 'empty' }));
  const { user_id: alias } = await write(asStaff('wallets/eli/erase'));
  reads.push(...['eli', alias].map((userId) => ofUser(userId).get('transactions')));
  sequels.push(asStaff('wallets/eli/erase'));
}

/** An endpoint that hears of what follows. `disable` keeps any later build from calling its port. */
export async function makeEndpoint(wallet: Wallet, { asStaff, staffRead, write, reads }: Script) {
  const { id, deliveries } = await register(wallet, (await startReceiver()).url);
  await write(asStaff(`endpoints/${id}/rotate`));
  reads.push(staffRead('endpoints'), staffRead(`endpoints/${id}/deliveries?status=delivered`));
  return {
    async disable() {
      await eventually(async () => (await deliveries({ status: 'delivered' })).length > 0);
      await eventually(async () => (await deliveries({ status: 'pending' })).length === 0);
      await write(asStaff(`endpoints/${id}/disable`));
    },
  };
}
