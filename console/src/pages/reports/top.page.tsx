import { withQuery } from '../../api/client';
import { useResource } from '../../api/queries';
import type { TopReport } from '../../api/types';
import { showCredits } from '../../format/credits';
import { showNumber } from '../../format/numbers';
import { SelectField } from '../../ui/fields';
import { WalletLink } from '../../ui/links';
import { Loaded } from '../../ui/loaded';
import { Page, Section } from '../../ui/page';
import { type Column, Table } from '../../ui/table';
import { useParameter } from '../../ui/use-parameter';
import { Facts } from '../../ui/values';
import { lastThirtyDays, PeriodFilters, useDays } from './period.filters';
import { SinceUpgradeNotice } from './since-upgrade';
import { NO_PRODUCT, NOTHING_CHARGED } from './usage.page';

const LENGTHS = { 10: 'Top 10', 25: 'Top 25', 100: 'Top 100' };

const CHARGES: Column<{ charges: number }> = {
  title: 'Charges',
  kind: 'number',
  cell: ({ charges }) => showNumber(charges),
};

export function TopPage() {
  const days = useDays(lastThirtyDays());
  const [limit, setLimit] = useParameter('limit', '10');
  const top = useResource<TopReport>(withQuery('/reports/top', { ...days, limit }));
  return (
    <Page
      title="Top spending"
      summary="Days are UTC. A refund counts on the day of its charge. A wallet's page says what it spent on."
    >
      <PeriodFilters fallback={lastThirtyDays()}>
        <SelectField label="Show" options={LENGTHS} value={limit} onChange={setLimit} />
      </PeriodFilters>
      <Loaded query={top} what="the report">
        {(report) => <Rankings report={report} />}
      </Loaded>
    </Page>
  );
}

function Rankings({ report }: { report: TopReport }) {
  const spent: Column<{ credits: number }>[] = [
    {
      title: 'Share',
      kind: 'number',
      cell: ({ credits }) => `${((100 * credits) / (report.credits || 1)).toFixed(1)}%`,
    },
    { title: 'Credits used', kind: 'credits', amount: ({ credits }) => credits },
  ];
  const named = (name: string | null) => <span className="name">{name ?? NO_PRODUCT}</span>;
  return (
    <>
      <Facts
        look="figures"
        facts={{
          'Credits used': showCredits(report.credits),
          Charges: showNumber(report.charges),
        }}
      />
      <Section title="Wallets">
        <SinceUpgradeNotice what="This list counts" time={report.wallets_from} />
        <Table
          rows={report.wallets}
          empty={NOTHING_CHARGED}
          keyOf={(row) => row.user_id}
          columns={[
            { title: 'User', cell: (row) => <WalletLink userId={row.user_id} /> },
            ...spent,
          ]}
        />
      </Section>
      <Section title="Features">
        <Table
          rows={report.features}
          empty={NOTHING_CHARGED}
          keyOf={(row) => row.feature}
          columns={[{ title: 'Feature', cell: (row) => named(row.feature) }, CHARGES, ...spent]}
        />
      </Section>
      <Section title="Products">
        <Table
          rows={report.products}
          empty={NOTHING_CHARGED}
          keyOf={(row) => row.product ?? ''}
          columns={[{ title: 'Product', cell: (row) => named(row.product) }, CHARGES, ...spent]}
        />
      </Section>
    </>
  );
}
