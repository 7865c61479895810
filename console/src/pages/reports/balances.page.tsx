import { useQuery } from '@tanstack/react-query';
import { useSearchParams } from 'react-router';
import { call, request, withQuery } from '../../api/client';
import type { BalanceFigures, BalancesReport } from '../../api/types';
import { microsOf } from '../../format/credits';
import { addDays, LOCAL_ZONE } from '../../format/times';
import { IncompleteNotice } from '../../ui/incomplete.notice';
import { Loaded } from '../../ui/loaded';
import { FailureNotice } from '../../ui/notice';
import { Page } from '../../ui/page';
import { saveFile } from '../../ui/save-file';
import { Table } from '../../ui/table';
import { useParameter } from '../../ui/use-parameter';
import { useTask } from '../../ui/use-task';
import { Named } from '../../ui/values';
import { type Days, PeriodFilters, useDays, ZoneFilter } from './period.filters';
import { sinceUpgrade, SinceUpgradeNotice } from './since-upgrade';

/** With these signs each column adds up to its closing balance. */
const LINES: { figure: keyof BalanceFigures; name: string; sign: bigint; note?: string }[] = [
  { figure: 'opening', name: 'Opening balance', sign: 1n },
  { figure: 'added', name: 'Added', sign: 1n, note: 'Top-ups, reinstatements, grants, imports' },
  { figure: 'spent', name: 'Spent', sign: -1n },
  { figure: 'refunded', name: 'Refunded', sign: 1n, note: 'Charges that were given back' },
  { figure: 'expired', name: 'Expired', sign: -1n },
  {
    figure: 'reversed',
    name: 'Reversed',
    sign: -1n,
    note: 'Stripe refunds and disputes, voids, staff debits',
  },
  { figure: 'closing', name: 'Closing balance', sign: 1n },
];

/** The calendar month that is `later` months after that of the day. */
function monthOf(day: string, later = 0): Days {
  const [year = 0, month = 0] = day.split('-').map(Number);
  const firstOf = (index: number) => new Date(Date.UTC(year, index)).toISOString().slice(0, 10);
  return { from: firstOf(month - 1 + later), to: addDays(firstOf(month + later), -1) };
}

function thisMonth(): Days {
  const now = new Date();
  return monthOf(`${now.getFullYear()}-${now.getMonth() + 1}`);
}

export function BalancesPage() {
  const days = useDays(thisMonth());
  const [zone] = useParameter('time_zone', LOCAL_ZONE);
  const [, setParameters] = useSearchParams();
  const pathOf = (route: string, from: string) =>
    withQuery(`/reports/${route}`, { from, to: days.to, time_zone: zone });
  const balances = useQuery({
    queryKey: [pathOf('balances', days.from)],
    queryFn: () =>
      sinceUpgrade(days, (from) => call<BalancesReport>('GET', pathOf('balances', from))),
  });
  const download = useTask(async () => {
    const { report } = await sinceUpgrade(days, (from) => request(pathOf('balances.csv', from)));
    saveFile(
      await report.blob(),
      ['balances', days.from, days.to].filter(Boolean).join('_') + '.csv',
    );
  });
  const turn = (months: number) => {
    const day = /^\d{4}-\d\d/.test(days.from) ? days.from : thisMonth().from;
    setParameters({ ...monthOf(day, months), time_zone: zone }, { replace: true });
  };

  return (
    <Page
      title="Balances"
      summary="What all wallets held, and what changed it. Held credits count, and debt counts against paid ones."
      actions={
        <>
          <button onClick={() => turn(-1)}>Previous month</button>
          <button onClick={() => turn(1)}>Next month</button>
          <button className="primary" aria-disabled={download.isPending} onClick={download.start}>
            Download CSV
          </button>
        </>
      }
    >
      <PeriodFilters fallback={thisMonth()}>
        <ZoneFilter fallback={LOCAL_ZONE} />
      </PeriodFilters>
      {download.error && <FailureNotice title="No file was saved" error={download.error} />}
      <Loaded query={balances} what="the report">
        {({ report, cutAt }) => (
          <>
            <SinceUpgradeNotice what="These figures count" time={cutAt} />
            <IncompleteNotice what="report" userIds={report.damaged_user_ids} />
            <Statement report={report} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Statement({ report }: { report: BalancesReport }) {
  const rows = LINES.map((line) => ({
    ...line,
    paid: line.sign * microsOf(report.paid[line.figure]),
    promotional: line.sign * microsOf(report.promotional[line.figure]),
  }));
  return (
    <div className="statement">
      <Table
        rows={rows}
        keyOf={({ figure }) => figure}
        columns={[
          { title: 'Credits', cell: ({ name, note }) => <Named name={name}>{note}</Named> },
          { title: 'Paid', kind: 'credits', amount: (row) => row.paid },
          { title: 'Promotional', kind: 'credits', amount: (row) => row.promotional },
          { title: 'Total', kind: 'credits', amount: (row) => row.paid + row.promotional },
        ]}
      />
    </div>
  );
}
