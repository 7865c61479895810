import { Link } from 'react-router';
import { useResource } from '../../api/queries';
import type { EntryType, RateList, StaffTransaction } from '../../api/types';
import { microsOf, showCredits } from '../../format/credits';
import { showNumber } from '../../format/numbers';
import { showActor } from '../../ui/actor';
import { walletAddress } from '../../ui/links';
import { Badge } from '../../ui/notice';

export const TYPE_NAMES: Record<EntryType, string> = {
  deduct: 'Charge',
  refund: 'Refund',
  topup: 'Top-up',
  topup_reversal: 'Payment taken back',
  topup_reinstatement: 'Payment restored',
  adjustment: 'Adjustment',
  grant: 'Grant',
  expiry: 'Credits expired',
  hold: 'Hold',
  hold_release: 'Hold released',
};

/** What `related_transaction_id` points at. */
export function relatedName({ type }: StaffTransaction): string {
  return type === 'refund' ? 'charge' : type === 'expiry' ? 'grant' : 'hold';
}

/** Names a transaction in plain words. A feature goes by its key until, or unless, it has a label. */
export function useHeadline() {
  const rates = useResource<RateList>('/io/wallet/rates').data?.rates;
  return ({ type, feature, reason }: StaffTransaction) => {
    if (type === 'expiry' && reason !== null) return 'Grant voided';
    const label = rates?.find((rate) => rate.feature === feature)?.label ?? feature;
    return TYPE_NAMES[type] + (label === null ? '' : `: ${label}`);
  };
}

/** Who made it: the product if there is one, since a key's id says little. */
export const showMaker = ({ actor, actor_name: name, product }: StaffTransaction) =>
  actor.startsWith('key_') && product !== null ? product : showActor(actor, name);

export function showUsage(usage: Record<string, number>): string {
  const used = Object.entries(usage).filter(([, count]) => count > 0);
  return used.map(([part, count]) => `${showNumber(count)} ${part}`).join(', ') || 'nothing';
}

export function refundableMicros({ credits, refunded }: StaffTransaction): bigint {
  return refunded === null ? 0n : -microsOf(credits) - microsOf(refunded);
}

export function RefundBadge({ charge }: { charge: StaffTransaction }) {
  if (!charge.refunded) return null;
  return (
    <Badge>
      {refundableMicros(charge) > 0n ? `${showCredits(charge.refunded)} refunded` : 'Refunded'}
    </Badge>
  );
}

export function TransactionSummary(props: { transaction: StaffTransaction; headline: string }) {
  const { transaction, headline } = props;
  const {
    id,
    user_id: userId,
    reason,
    idempotency_key: key,
    related_transaction_id: relatedId,
  } = transaction;
  // A product's key says what the charge was for, which is how a double charge is recognised.
  const detail = reason ?? transaction.description ?? (key && <code>{key}</code>);
  const { member, usage, unpaid } = transaction;
  const measures = [member && `by ${member}`, usage && showUsage(usage)].filter(Boolean);
  return (
    <div>
      <div className="row">
        <Link className="name" to={walletAddress(userId, id)}>
          {headline}
        </Link>
        <RefundBadge charge={transaction} />
        {unpaid !== null && <Badge tone="warning">{showCredits(unpaid)} unpaid</Badge>}
      </div>
      <small>
        {detail}
        {detail && relatedId && ' · '}
        {relatedId && (
          <Link to={walletAddress(userId, relatedId)}>See the {relatedName(transaction)}</Link>
        )}
      </small>
      {measures.length > 0 && <small>{measures.join(' · ')}</small>}
    </div>
  );
}
