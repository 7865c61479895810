import { withQuery } from '../../api/client';
import { useList } from '../../api/queries';
import type { StaffTransaction } from '../../api/types';
import { addDays } from '../../format/times';
import { useHasRole } from '../../session/staff.context';
import { SelectField } from '../../ui/fields';
import { Filter } from '../../ui/filters';
import { walletPath } from '../../ui/links';
import { Section } from '../../ui/page';
import { type Column, PagedTable } from '../../ui/table';
import { useParameter } from '../../ui/use-parameter';
import { Time } from '../../ui/values';
import { RefundButton } from './refund.dialog';
import { Spending, type SpendingFilter } from './spending';
import { showMaker, TransactionSummary, TYPE_NAMES, useHeadline } from './transaction.words';

export function useTransactionColumns(): Column<StaffTransaction>[] {
  const headlineOf = useHeadline();
  return [
    {
      title: 'What happened',
      cell: (item) => <TransactionSummary transaction={item} headline={headlineOf(item)} />,
    },
    { title: 'By', cell: showMaker },
    { title: 'When', cell: (item) => <Time value={item.created_at} /> },
    { title: 'Credits', kind: 'change', amount: (item) => item.credits },
    { title: 'Balance after', kind: 'credits', amount: (item) => item.balance_after },
  ];
}

/** Midnight in the reader's zone, in which the page shows every time. */
const startOf = (day: string) => new Date(`${day}T00:00`).toISOString();

function useSpendingFilter(): SpendingFilter {
  const [from] = useParameter('from');
  const [to] = useParameter('to');
  const [feature] = useParameter('feature');
  const [member] = useParameter('member');
  const asDay = (text: string) => (/^2\d{3}-\d\d-\d\d$/.test(text) && Date.parse(text) ? text : '');
  return { from: asDay(from), to: asDay(to), feature, member };
}

export function History({ userId }: { userId: string }) {
  const [type, setType] = useParameter('type');
  const filter = useSpendingFilter();
  const { from, to, feature, member } = filter;
  const period = { from: from && startOf(from), to: to && startOf(addDays(to, 1)) };
  const history = useList<StaffTransaction>(
    withQuery(`${walletPath(userId)}/transactions`, { type, feature, member, ...period }),
  );
  const isFiltered = Boolean(type || from || to || feature || member);
  const columns = useTransactionColumns();
  const mayRefund = useHasRole('support');
  return (
    <div className="activity">
      <Section title="Activity">
        <div className="stack">
          <div className="row filters">
            <Filter label="From" name="from" type="date" />
            <Filter label="To" name="to" type="date" />
            <Filter label="Feature" name="feature" />
            <Filter label="Member" name="member" />
          </div>
          <Spending userId={userId} filter={filter} />
          <Section
            title="History"
            actions={
              <SelectField
                label="Type"
                options={{ '': 'Any', ...TYPE_NAMES }}
                value={type}
                onChange={setType}
              />
            }
          >
            <PagedTable
              list={history}
              what="the history"
              empty={isFiltered ? 'No transaction matches.' : 'No transaction yet.'}
              keyOf={(item) => item.id}
              columns={[
                ...columns,
                mayRefund && {
                  title: 'Actions',
                  kind: 'actions',
                  cell: (item) => <RefundButton charge={item} />,
                },
              ]}
            />
          </Section>
        </div>
      </Section>
    </div>
  );
}
