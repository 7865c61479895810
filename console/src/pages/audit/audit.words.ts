import type { AuditItem } from '../../api/types';
import { showCredits } from '../../format/credits';
import { showPrice } from '../../format/prices';

export const ACTION_NAMES: Record<string, string> = {
  'wallet.adjust': 'Adjusted a balance',
  'wallet.refund': 'Refunded a charge',
  'wallet.grant': 'Granted credits',
  'wallet.void': 'Voided a grant',
  'wallet.release': 'Released a hold',
  'wallet.erase': 'Erased a user',
  'wallet.suspend': 'Suspended a wallet',
  'wallet.resume': 'Resumed a wallet',
  'wallet.alerts': 'Set a low-balance threshold',
  'cap.set': 'Set a cap',
  'cap.delete': 'Deleted a cap',
  'allowance.set': 'Set an allowance',
  'allowance.delete': 'Deleted an allowance',
  'rate.set': 'Set a rate',
  'rate.delete': 'Deleted a rate',
  'rate.schedule': 'Scheduled a rate',
  'rate.cancel': 'Cancelled a scheduled rate',
  'import.prices': 'Imported model prices',
  'key.create': 'Created a key',
  'key.suspend': 'Suspended a key',
  'key.resume': 'Resumed a key',
  'key.revoke': 'Revoked a key',
  'endpoint.create': 'Added an endpoint',
  'endpoint.change': 'Changed an endpoint',
  'endpoint.rotate': 'Rotated an endpoint’s secret',
  'endpoint.disable': 'Disabled an endpoint',
  'endpoint.enable': 'Enabled an endpoint',
  'endpoint.test': 'Tested an endpoint',
  'endpoint.replay': 'Replayed deliveries',
  'endpoint.delete': 'Deleted an endpoint',
  'stripe_event.replay': 'Replayed a Stripe event',
  'stripe_event.dismiss': 'Dismissed a Stripe event',
  'payment.recheck': 'Rechecked a payment',
  'auto_topup.turn_off': 'Turned off automatic top-up',
  'stripe.reconcile': 'Reconciled with Stripe',
  'bulk.start': 'Started a bulk job',
  'bulk.cancel': 'Stopped a bulk job',
  'import.balances': 'Imported balances',
};

/** The record's other columns already say these. */
const REPEATED = ['id', 'feature', 'name', 'created_at'];

function show(name: string, value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  // A rate can have more decimal places than an amount.
  if (typeof value === 'number' && name === 'credits' && value > 0) return showPrice(value);
  if (typeof value === 'number' && /credits|balance/.test(name)) return showCredits(value);
  if (Array.isArray(value) && typeof value[0] !== 'object') return value.join(', ');
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** Each field that differs between a record's `before` and `after`. */
export function describeChanges({ before, after }: AuditItem) {
  const states = [before, after] as (Record<string, unknown> | null)[];
  return Object.keys({ ...before, ...after }).flatMap((name) => {
    const values = states
      .map((state) => state?.[name] ?? null)
      .filter((value) => value !== null)
      .map((value) => show(name, value));
    if (REPEATED.includes(name) || values[0] === values[1]) return [];
    return [
      { name: `${after ? '' : 'former '}${name.replaceAll('_', ' ')}`, text: values.join(' → ') },
    ];
  });
}
