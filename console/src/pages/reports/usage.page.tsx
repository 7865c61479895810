import { useQuery } from '@tanstack/react-query';
import { call, withQuery } from '../../api/client';
import type { UsageItem, UsagePage as UsageReport } from '../../api/types';
import { showCredits, sumOf } from '../../format/credits';
import { showNumber } from '../../format/numbers';
import { SelectField } from '../../ui/fields';
import { Loaded } from '../../ui/loaded';
import { Page } from '../../ui/page';
import { Table } from '../../ui/table';
import { useParameter } from '../../ui/use-parameter';
import { Facts } from '../../ui/values';
import { lastThirtyDays, PeriodFilters, useDays, ZoneFilter } from './period.filters';
import { sinceUpgrade, SinceUpgradeNotice } from './since-upgrade';

export const NO_PRODUCT = 'No product (the shared service key)';
export const NOTHING_CHARGED = 'Nothing was charged in this period.';

const GROUPINGS = { feature: 'Feature', product: 'Product', day: 'Day' };
type Grouping = keyof typeof GROUPINGS;

/** Every page: the total of a part of the report would be wrong. */
async function readReport(path: string): Promise<UsageItem[]> {
  const items = [];
  for (let cursor: string | null = ''; cursor !== null;) {
    const page: UsageReport = await call('GET', withQuery(path, { limit: 10_000, cursor }));
    items.push(...page.items);
    cursor = page.nextCursor;
  }
  return items;
}

const total = (items: UsageItem[]) => ({
  charges: showNumber(items.reduce((sum, { charges }) => sum + charges, 0)),
  refundedMicros: sumOf(items, 'refunded'),
  netMicros: sumOf(items, 'credits'),
});

function group(items: UsageItem[], by: Grouping) {
  const groups = new Map<string | null, UsageItem[]>();
  for (const item of items) {
    if (!groups.has(item[by])) groups.set(item[by], []);
    groups.get(item[by])?.push(item);
  }
  const rows = [...groups].map(([name, members]) => ({ name, ...total(members) }));
  return by === 'day'
    ? rows.reverse()
    : rows.sort((left, right) => Number(right.netMicros - left.netMicros));
}

export function UsagePage() {
  const days = useDays(lastThirtyDays());
  const [zone] = useParameter('time_zone');
  const [asked, setGrouping] = useParameter('by', 'feature');
  const by = Object.hasOwn(GROUPINGS, asked) ? (asked as Grouping) : 'feature';
  const pathOf = (from: string) => withQuery('/reports/usage', { ...days, from, time_zone: zone });
  const usage = useQuery({
    queryKey: [pathOf(days.from)],
    queryFn: () => sinceUpgrade(days, (from) => readReport(pathOf(from))),
  });
  return (
    <Page title="Usage" summary="A refund counts on the day of its charge.">
      <PeriodFilters fallback={lastThirtyDays()}>
        <ZoneFilter />
        <SelectField label="Group by" options={GROUPINGS} value={by} onChange={setGrouping} />
      </PeriodFilters>
      <Loaded query={usage} what="the report">
        {({ report: items, cutAt }) => {
          const { netMicros, refundedMicros, charges } = total(items);
          return (
            <>
              <SinceUpgradeNotice what="In a time zone, usage counts" time={cutAt} />
              <Facts
                look="figures"
                facts={{
                  'Credits used': showCredits(netMicros),
                  Refunded: showCredits(refundedMicros),
                  Charges: charges,
                }}
              />
              <Table
                rows={group(items, by)}
                empty={NOTHING_CHARGED}
                keyOf={({ name }) => name ?? ''}
                columns={[
                  {
                    title: GROUPINGS[by],
                    cell: ({ name }) => <span className="name">{name ?? NO_PRODUCT}</span>,
                  },
                  { title: 'Charges', kind: 'number', cell: (row) => row.charges },
                  { title: 'Refunded', kind: 'credits', amount: (row) => row.refundedMicros },
                  { title: 'Credits used', kind: 'credits', amount: (row) => row.netMicros },
                ]}
              />
            </>
          );
        }}
      </Loaded>
    </Page>
  );
}
