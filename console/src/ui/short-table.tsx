import { useState } from 'react';
import { type Column, Table } from './table';

const SHORT_LIST = 3;

export interface ShortTableProps<Row> {
  rows: Row[];
  keyOf: (row: Row) => string;
  columns: (Column<Row> | false)[];
}

/** Only the first few rows until asked, so that what follows stays in sight. */
export function ShortTable<Row>({ rows, ...table }: ShortTableProps<Row>) {
  const [isWhole, setIsWhole] = useState(false);
  return (
    <>
      <Table rows={isWhole ? rows : rows.slice(0, SHORT_LIST)} {...table} />
      {rows.length > SHORT_LIST && (
        <button className="more" onClick={() => setIsWhole(!isWhole)}>
          {isWhole ? 'Show fewer' : `Show ${rows.length - SHORT_LIST} more`}
        </button>
      )}
    </>
  );
}
