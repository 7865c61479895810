import type { MouseEvent, ReactNode } from 'react';
import type { ListQuery } from '../api/queries';
import { type Amount, placesOf, showCredits } from '../format/credits';
import { Empty, Loaded } from './loaded';

export type Column<Row> = { title: string } & (
  | { kind?: 'number' | 'actions'; cell: (row: Row) => ReactNode }
  | { kind: 'credits' | 'change'; amount: (row: Row) => Amount | null }
);

interface TableProps<Row> {
  /** A column that is `false` is left out. */
  columns: (Column<Row> | false)[];
  keyOf: (row: Row) => string;
  empty?: ReactNode;
}

export function Table<Row>({ rows, columns, keyOf, empty }: TableProps<Row> & { rows: Row[] }) {
  if (rows.length === 0) return <Empty>{empty}</Empty>;
  const shown = columns
    .filter((column) => column !== false)
    .map((column) => ({ ...column, cell: cellFor(column, rows) }));
  return (
    <table>
      <thead>
        <tr>
          {shown.map(({ title, kind }) => (
            <th key={title} scope="col" className={kind}>
              <span className={kind === 'actions' ? 'unseen' : undefined}>{title}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={keyOf(row)} onClick={followRowLink} onAuxClick={followRowLink}>
            {shown.map(({ title, kind, cell }) => (
              <td key={title} className={kind} data-title={title}>
                {cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** A click anywhere on a row is one on the link in its first cell, which the keyboard has already. */
function followRowLink(event: MouseEvent<HTMLTableRowElement>) {
  const link = event.currentTarget.cells[0]?.querySelector('a');
  const isOwnClick = (event.target as Element).closest('a, button, input, label, summary');
  const wantsNewTab = event.ctrlKey || event.metaKey || event.button === 1;
  // Dragging over a value to copy it ends in a click too.
  const isSelecting = !wantsNewTab && getSelection()?.isCollapsed === false;
  if (!link || isOwnClick || isSelecting || event.button > 1) return;
  if (wantsNewTab) open(link.href, '_blank', 'noopener');
  else link.click();
}

function cellFor<Row>(column: Column<Row>, rows: Row[]): (row: Row) => ReactNode {
  if ('cell' in column) return column.cell;
  // The same number of places all the way down lines the decimal points up.
  const places = rows.reduce((most, row) => Math.max(most, placesOf(column.amount(row) ?? 0)), 0);
  const signed = column.kind === 'change';
  return (row) => {
    const amount = column.amount(row);
    if (amount === null) return null;
    const text = showCredits(amount, { signed, places });
    return signed && amount > 0 ? <span className="gain">{text}</span> : text;
  };
}

export function PagedTable<Row>(props: TableProps<Row> & { list: ListQuery<Row>; what: string }) {
  const { list, what, ...table } = props;
  return (
    <Loaded query={list} what={what}>
      {(rows) => (
        <>
          <Table rows={rows} {...table} />
          {list.hasNextPage && (
            <button className="more" onClick={() => void list.fetchNextPage()}>
              {list.isFetchingNextPage ? 'Loading…' : 'Show more'}
            </button>
          )}
        </>
      )}
    </Loaded>
  );
}
