import { useParams } from 'react-router';
import { useResource } from '../../api/queries';
import type { TransactionDetail } from '../../api/types';
import { showCredits } from '../../format/credits';
import { showNumber } from '../../format/numbers';
import { useHasRole } from '../../session/staff.context';
import { TransactionLink, useAddressedUserId, WalletLink, walletPath } from '../../ui/links';
import { Loaded } from '../../ui/loaded';
import { Page, Section } from '../../ui/page';
import { Table } from '../../ui/table';
import { Facts, Time } from '../../ui/values';
import { useTransactionColumns } from './history';
import { RefundButton } from './refund.dialog';
import { TakeBackButton } from './take-back.button';
import { RefundBadge, relatedName, showMaker, showUsage, useHeadline } from './transaction.words';

export function TransactionPage() {
  const userId = useAddressedUserId();
  const { id = '' } = useParams();
  const query = useResource<TransactionDetail>(
    `${walletPath(userId)}/transactions/${encodeURIComponent(id)}`,
  );
  const current = query.isSuccess ? query.data : undefined;
  const headlineOf = useHeadline();
  const columns = useTransactionColumns();
  const isSupport = useHasRole('support');
  return (
    <Page
      title={current ? headlineOf(current) : 'Transaction'}
      parent={<WalletLink userId={userId} />}
      badge={current && <RefundBadge charge={current} />}
      actions={
        current &&
        isSupport &&
        (current.type === 'grant' ? (
          <TakeBackButton grant={current} />
        ) : (
          <RefundButton charge={current} className="primary" />
        ))
      }
    >
      <Loaded query={query} what="this transaction">
        {(transaction) => (
          <>
            <Facts
              look="figures"
              facts={{
                Credits: showCredits(transaction.credits, { signed: true }),
                'Balance after': showCredits(transaction.balance_after),
                When: <Time value={transaction.created_at} />,
              }}
            />
            <Details transaction={transaction} />
            {transaction.refunds.length > 0 && (
              <Section title="Refunds">
                <Table rows={transaction.refunds} keyOf={(refund) => refund.id} columns={columns} />
              </Section>
            )}
          </>
        )}
      </Loaded>
    </Page>
  );
}

const code = (text: string | null) => text && <code>{text}</code>;

function Details({ transaction }: { transaction: TransactionDetail }) {
  const { user_id: userId, related_transaction_id: relatedId, expires_at: expiresAt } = transaction;
  return (
    <Section title="Details">
      <Facts
        facts={{
          'Transaction id': code(transaction.id),
          [`Its ${relatedName(transaction)}`]: relatedId && (
            <TransactionLink userId={userId} id={relatedId} />
          ),
          Reason: transaction.reason,
          Expires: expiresAt && <Time value={expiresAt} />,
          Feature: code(transaction.feature),
          Description: transaction.description,
          Member: code(transaction.member),
          Count: transaction.count !== null && showNumber(transaction.count),
          Usage: transaction.usage && showUsage(transaction.usage),
          Unpaid:
            transaction.unpaid &&
            `${showCredits(transaction.unpaid)}, which the wallet could not cover`,
          Metadata:
            transaction.metadata &&
            Object.entries(transaction.metadata).map(([key, value]) => (
              <div key={key}>
                <code>{key}</code>: {value}
              </div>
            )),
          'Made by': showMaker(transaction),
          Credential: code(transaction.actor),
          'Idempotency key': code(transaction.idempotency_key),
          'Request id': code(transaction.request_id),
          'Stripe checkout': code(transaction.stripe_session_id),
        }}
      />
    </Section>
  );
}
