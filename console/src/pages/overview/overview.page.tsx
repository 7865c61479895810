import { lazy, Suspense } from 'react';
import { Link } from 'react-router';
import { useResource } from '../../api/queries';
import type { Attention, Overview } from '../../api/types';
import { showCredits, sumOf } from '../../format/credits';
import { showCount } from '../../format/numbers';
import { showDay } from '../../format/times';
import { IncompleteNotice } from '../../ui/incomplete.notice';
import { Empty, Loaded, Loading } from '../../ui/loaded';
import { Page, Section } from '../../ui/page';
import { Table } from '../../ui/table';
import { Facts } from '../../ui/values';
import { FirstStepsGuide } from './first-steps';

// The chart library is half of the console's weight, and most pages do not need it.
const DaysChart = lazy(() => import('../../ui/days.chart'));

export function OverviewPage() {
  const overview = useResource<Overview>('/overview');
  return (
    <Page title="Overview">
      <FirstStepsGuide />
      <Loaded query={overview} what="the overview">
        {({ outstanding, held, days, attention, damaged_user_ids }) => (
          <>
            <IncompleteNotice what="overview" userIds={damaged_user_ids} />
            <Facts
              look="figures"
              facts={{
                'Credits outstanding': (
                  <>
                    {showCredits(outstanding)}
                    <small>all balances, less debts</small>
                  </>
                ),
                Held: (
                  <>
                    {showCredits(held)}
                    <small>reserved for work in progress</small>
                  </>
                ),
                Usage: (
                  <>
                    {showCredits(sumOf(days, 'usage'))}
                    <small>30 days, less refunds</small>
                  </>
                ),
                'Top-ups': (
                  <>
                    {showCredits(sumOf(days, 'topups'))}
                    <small>30 days, less those taken back</small>
                  </>
                ),
              }}
            />
            <Section
              title="Usage and top-ups"
              actions={<span className="muted">Credits for each UTC day</span>}
            >
              {days.some(({ usage, topups }) => usage !== 0 || topups !== 0) ? (
                <Days days={days} />
              ) : (
                <Empty>No credits were used or bought in the last 30 days.</Empty>
              )}
            </Section>
            <Section title="Needs attention">
              <Concerns attention={attention} />
            </Section>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Days({ days }: Pick<Overview, 'days'>) {
  return (
    <>
      <div className="chart">
        <Suspense fallback={<Loading what="the chart" />}>
          <DaysChart days={days} />
        </Suspense>
      </div>
      <details>
        <summary>Show as a table</summary>
        <Table
          rows={days.toReversed()}
          keyOf={({ day }) => day}
          columns={[
            { title: 'Day', cell: ({ day }) => showDay(day) },
            { title: 'Usage', kind: 'credits', amount: ({ usage }) => usage },
            { title: 'Top-ups', kind: 'credits', amount: ({ topups }) => topups },
          ]}
        />
      </details>
    </>
  );
}

const CONCERNS: Record<keyof Attention, { to: string; noun: string; state: string; why: string }> =
  {
    stripe_events_needing_review: {
      to: '/stripe-events?status=needs_review',
      noun: 'Stripe event',
      state: 'to review',
      why: 'Someone may have paid and got no credits.',
    },
    stripe_events_retrying: {
      to: '/stripe-events?status=retrying',
      noun: 'Stripe event',
      state: 'being retried',
      why: 'The wallet tries these again by itself.',
    },
    wallets_in_debt: {
      to: '/wallets?status=in_debt',
      noun: 'wallet',
      state: 'in debt',
      why: 'A payment was taken back after its credits were spent.',
    },
    wallets_suspended: {
      to: '/wallets?status=suspended',
      noun: 'wallet',
      state: 'suspended',
      why: 'These users can neither spend nor buy credits.',
    },
  };

/** The server stops counting wallets here. */
const COUNT_LIMIT = 10_000;

function Concerns({ attention }: { attention: Attention }) {
  const concerns = Object.entries(CONCERNS)
    .map(([name, concern]) => ({ ...concern, count: attention[name as keyof Attention] }))
    .filter(({ count }) => count > 0);
  if (concerns.length === 0) return <Empty>Nothing needs attention.</Empty>;
  return (
    <ul className="concerns">
      {concerns.map(({ to, noun, state, why, count }) => (
        <li key={to}>
          <Link to={to}>
            {count === COUNT_LIMIT && 'At least '}
            {showCount(count, noun)} {state}
          </Link>
          <span className="muted">{why}</span>
        </li>
      ))}
    </ul>
  );
}
