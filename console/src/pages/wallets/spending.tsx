import { lazy, Suspense } from 'react';
import { withQuery } from '../../api/client';
import { useResource } from '../../api/queries';
import type { WalletUsageItem, WalletUsagePage } from '../../api/types';
import { showCredits, sumOf } from '../../format/credits';
import { showCount, showNumber } from '../../format/numbers';
import { addDays, LOCAL_ZONE, showDay } from '../../format/times';
import { SelectField } from '../../ui/fields';
import { walletPath } from '../../ui/links';
import { Empty, Loaded, Loading } from '../../ui/loaded';
import { Section } from '../../ui/page';
import { Table } from '../../ui/table';
import { useParameter } from '../../ui/use-parameter';

const DaysChart = lazy(() => import('../../ui/days.chart'));

const GROUPS = { feature: 'Feature', member: 'Member', product: 'Product', day: 'Day' };
const MOST_ROWS = 10;
const MOST_FILLED_DAYS = 1000;

/** Days are `YYYY-MM-DD` in the reader's zone, and any of these may be empty. */
export interface SpendingFilter {
  from: string;
  to: string;
  feature: string;
  member: string;
}

// Swedish dates have the form that the API takes.
const localToday = () => new Date().toLocaleDateString('sv');

/** Where a wallet's credits went. By default, in the last 30 days. */
export function Spending({ userId, filter }: { userId: string; filter: SpendingFilter }) {
  const [chosen, setGroup] = useParameter('by', 'feature');
  const group = Object.hasOwn(GROUPS, chosen) ? (chosen as keyof typeof GROUPS) : 'feature';
  const to = filter.to || [localToday(), filter.from].sort()[1]!;
  const from = filter.from || addDays(to, -29);
  const pathFor = (group_by: string) =>
    withQuery(`${walletPath(userId)}/usage`, {
      ...filter,
      from,
      to,
      time_zone: LOCAL_ZONE,
      group_by,
    });
  const days = useResource<WalletUsagePage>(pathFor('day'));
  const groups = useResource<WalletUsagePage>(pathFor(group));
  const period = `${showDay(from)} to ${showDay(to)}`;
  return (
    <Section
      title="Spending"
      actions={
        <SelectField label="Break down by" options={GROUPS} value={group} onChange={setGroup} />
      }
    >
      <Loaded query={days} what="the spending">
        {({ items, nextCursor }) =>
          items.length === 0 ? (
            <Empty>Nothing was charged from {period}.</Empty>
          ) : (
            <div className="halves">
              <div>
                <p className="muted">
                  {showCredits(sumOf(items, 'credits'))} credits, net of refunds,{' '}
                  {nextCursor
                    ? `in the first ${showCount(items.length, 'day')} with charges`
                    : `from ${period}`}
                </p>
                <div className="chart">
                  <Suspense fallback={<Loading what="the chart" />}>
                    <DaysChart days={everyDay(items, from, to)} zone={LOCAL_ZONE} />
                  </Suspense>
                </div>
              </div>
              <div>
                <Loaded query={groups} what="the breakdown">
                  {(page) => <Breakdown page={page} group={group} />}
                </Loaded>
              </div>
            </div>
          )
        }
      </Loaded>
    </Section>
  );
}

/** With the days that have no charge, so that the chart's gaps are true to time. */
function everyDay(items: WalletUsageItem[], from: string, to: string) {
  const spent = new Map(items.map(({ day = '', credits }) => [day, credits]));
  const length = (Date.parse(to) - Date.parse(from)) / 86_400_000 + 1;
  const days =
    length > MOST_FILLED_DAYS
      ? [...spent.keys()]
      : Array.from({ length }, (_, index) => addDays(from, index));
  return days.map((day) => ({ day, usage: spent.get(day) ?? 0 }));
}

function Breakdown({ page, group }: { page: WalletUsagePage; group: keyof typeof GROUPS }) {
  const sorted = page.items.toSorted((one, other) => other.credits - one.credits);
  const rest = sorted.slice(MOST_ROWS);
  return (
    <>
      <Table
        rows={sorted.slice(0, MOST_ROWS)}
        keyOf={(item) => item[group] ?? ''}
        columns={[
          {
            title: GROUPS[group],
            cell: (item) => (item[group] ? <code>{item[group]}</code> : 'None'),
          },
          {
            title: 'Count',
            kind: 'number',
            cell: (item) => showNumber(item.charges),
          },
          { title: 'Spent', kind: 'credits', amount: (item) => item.credits },
        ]}
      />
      {rest.length > 0 && (
        <small>
          {showCount(rest.length, `other ${group}`)} took {showCredits(sumOf(rest, 'credits'))}.
        </small>
      )}
      {page.nextCursor && (
        <small>Only the first 1,000 by name are counted. Choose a shorter period.</small>
      )}
    </>
  );
}
