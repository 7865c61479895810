import type { ReactNode } from 'react';
import type { ImportReport } from '../../api/types';
import { showCredits } from '../../format/credits';
import { showNumber } from '../../format/numbers';
import { Badge } from '../../ui/notice';
import { Section } from '../../ui/page';
import { Table } from '../../ui/table';
import { Facts, Time } from '../../ui/values';

export function ImportPreview({ report, children }: { report: ImportReport; children: ReactNode }) {
  const { encoding, decimal_mark: decimalMark, ignored_columns: ignored } = report.format;
  return (
    <Section title="Preview">
      <div className="stack">
        <Facts
          look="figures"
          facts={{
            'New balances': showNumber(report.new_rows),
            'Credits to add': showCredits(report.new_credits),
            'Repeats to skip': showNumber(report.skipped_rows),
          }}
        />
        <Table
          rows={report.first_rows}
          empty="The file has no rows."
          keyOf={({ row }) => String(row)}
          columns={[
            {
              title: 'User',
              cell: (row) => (
                <div className="row">
                  <span className="name id">{row.user_id}</span>
                  {row.skipped && <Badge>Repeat</Badge>}
                </div>
              ),
            },
            { title: 'Reason', cell: (row) => row.reason },
            {
              title: 'Expires',
              cell: (row) => (row.expires_at ? <Time value={row.expires_at} /> : 'Never'),
            },
            { title: 'Row', kind: 'number', cell: ({ row }) => row },
            { title: 'Credits', kind: 'credits', amount: (row) => row.credits },
          ]}
        />
        <small>
          {report.rows > report.first_rows.length &&
            `These are the first ${report.first_rows.length} rows; all were checked. `}
          Read as {encoding}, with a decimal {decimalMark === ',' ? 'comma' : 'point'}.
          {report.format.expiry_column && ` Expiries are from ${report.format.expiry_column}.`}
          {ignored.length > 0 && ` Columns left out: ${ignored.join(', ')}.`}
        </small>
        {children}
      </div>
    </Section>
  );
}
