import { type ReactNode, useState } from 'react';
import type { ImportedRate, PriceImportReport } from '../../api/types';
import { showNumber } from '../../format/numbers';
import { describePartChanges, summarizePrice } from '../../format/prices';
import { Section } from '../../ui/page';
import { type Column, Table } from '../../ui/table';
import { Facts, Named } from '../../ui/values';

const FIRST_ROWS = 10;
const MORE_ROWS = 200;

const CHANGE_COLUMNS: Column<ImportedRate>[] = [
  {
    title: 'Feature',
    cell: ({ before, after }) => (
      <Named name={<code>{after.feature}</code>}>
        {before && describePartChanges(before, after)}
      </Named>
    ),
  },
  {
    title: 'Credits',
    kind: 'number',
    cell: ({ after }) => <span className="price">{summarizePrice(after)}</span>,
  },
];

export function PriceImportPreview({
  report,
  action,
}: {
  report: PriceImportReport;
  action: ReactNode;
}) {
  const { created, changed, unchanged, skipped, changes = [] } = report;
  const ofChanges = { columns: CHANGE_COLUMNS, keyOf: ({ after }: ImportedRate) => after.feature };
  return (
    <>
      <Section title="Preview" actions={action}>
        <Facts
          look="figures"
          facts={{
            New: showNumber(created),
            Changed: showNumber(changed),
            Unchanged: showNumber(unchanged),
            Skipped: showNumber(skipped.length),
          }}
        />
      </Section>
      <LongList
        title="Prices that change"
        rows={changes.filter(({ before }) => before)}
        {...ofChanges}
      />
      <LongList title="New rates" rows={changes.filter(({ before }) => !before)} {...ofChanges} />
      <LongList
        title="Skipped models"
        rows={skipped}
        keyOf={({ model }) => model}
        columns={[
          {
            title: 'Model',
            cell: ({ model, reason }) => <Named name={<code>{model}</code>}>{reason}</Named>,
          },
        ]}
      />
    </>
  );
}

function LongList<Row>(props: {
  title: string;
  rows: Row[];
  columns: Column<Row>[];
  keyOf: (row: Row) => string;
}) {
  const { title, rows, ...table } = props;
  const [shown, setShown] = useState(FIRST_ROWS);
  if (rows.length === 0) return null;
  return (
    <Section title={title}>
      <Table rows={rows.slice(0, shown)} {...table} />
      {rows.length > shown && (
        <button className="more" onClick={() => setShown(shown + MORE_ROWS)}>
          Show more of the other {showNumber(rows.length - shown)}
        </button>
      )}
    </Section>
  );
}
