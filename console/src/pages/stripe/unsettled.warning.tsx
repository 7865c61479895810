import { Link } from 'react-router';
import { withQuery } from '../../api/client';
import { useResource } from '../../api/queries';
import type { PaymentPage } from '../../api/types';
import { showCount } from '../../format/numbers';
import { Loaded } from '../../ui/loaded';
import { Notice } from '../../ui/notice';
import { useOverlays } from '../../ui/overlays';

/** For dialogs that add credits: a payment that is credited later would make that twice. */
export function UnsettledWarning({ userId }: { userId: string }) {
  const address = withQuery('/payments', { user_id: userId });
  const payments = useResource<PaymentPage>(withQuery(address, { limit: 100 }));
  const overlays = useOverlays();
  return (
    <Loaded query={payments} what="this user’s payments">
      {({ items }) => {
        const { length } = items.filter(({ status }) => status === 'open' || status === 'pending');
        return (
          length > 0 && (
            <Notice tone="warning">
              <strong>
                This user has {showCount(length, 'payment')} that may still be credited
              </strong>
              <p>
                If they paid and have nothing,{' '}
                <Link to={address} onClick={overlays.close}>
                  recheck the payment
                </Link>{' '}
                instead. Credits added here would come on top of it.
              </p>
            </Notice>
          )
        );
      }}
    </Loaded>
  );
}
