import { Link, Navigate } from 'react-router';
import { useList } from '../../api/queries';
import type { RateBody, RateChange, RateDetail } from '../../api/types';
import { showNumber } from '../../format/numbers';
import { describePartChanges, naturalScale, showPrice, summarizePrice } from '../../format/prices';
import { showTime } from '../../format/times';
import { useHasRole } from '../../session/staff.context';
import { Actor } from '../../ui/actor';
import { Loaded } from '../../ui/loaded';
import { Badge } from '../../ui/notice';
import { DialogButton } from '../../ui/overlays';
import { Page, Section } from '../../ui/page';
import { PagedTable, Table } from '../../ui/table';
import { useParameter } from '../../ui/use-parameter';
import { Named, Time } from '../../ui/values';
import { CancelChangeDialog, RateDialog, ratePath, showRate, useRateDetail } from './rate.dialog';
import { RateActions } from './rates.page';

export function RateHistoryPage() {
  const [feature] = useParameter('feature');
  return feature ? <RateOverTime feature={feature} /> : <Navigate to="/rates" replace />;
}

function RateOverTime({ feature }: { feature: string }) {
  const query = useRateDetail(feature);
  const known = query.isSuccess && query.data;
  const isAdmin = useHasRole('admin');
  return (
    <Page
      title={feature}
      parent={<Link to="/rates">Rates</Link>}
      badge={known && known.imported && <Badge>Imported</Badge>}
      summary={
        known && known.current
          ? `${known.current.label}: ${showRate(known.current)}`
          : query.isSuccess && 'Not for sale.'
      }
      actions={known && isAdmin && <RateActions detail={known} />}
    >
      <Loaded query={query} what="this rate">
        {(detail) => (
          <>
            {detail?.current?.parts && <Parts rate={detail.current} />}
            {detail && detail.scheduled.length > 0 && <Scheduled detail={detail} />}
          </>
        )}
      </Loaded>
      <Changes feature={feature} />
    </Page>
  );
}

function Parts({ rate }: { rate: RateBody }) {
  const { parts = {}, tiers = [] } = rate;
  const per = naturalScale(rate);
  const column = (title: string, prices: Record<string, number>) =>
    ({ title, kind: 'number', cell: (name: string) => showPrice(prices[name]!, per) }) as const;
  return (
    <Section title="Parts">
      <Table
        rows={Object.keys(parts)}
        keyOf={(name) => name}
        columns={[
          { title: 'Part', cell: (name) => <code>{name}</code> },
          column(per > 1 ? 'Per million' : 'Each', parts),
          ...tiers.map((tier) => column(`Above ${showNumber(tier.above)}`, tier.parts)),
        ]}
      />
      {tiers.map(({ above, of }) => (
        <small key={above}>
          Above {showNumber(above)} of {of.join(' + ')}, the whole charge has that column’s prices.
        </small>
      ))}
    </Section>
  );
}

function Scheduled({ detail }: { detail: RateDetail }) {
  const isAdmin = useHasRole('admin');
  return (
    <Section title="Scheduled changes">
      <Table
        rows={detail.scheduled}
        keyOf={(change) => change.effective_at!}
        columns={[
          {
            title: 'Rate',
            cell: (change) => (
              <Named name={showRate(change)}>
                {detail.current && describePartChanges(detail.current, change)}
              </Named>
            ),
          },
          { title: 'From', cell: (change) => <Time value={change.effective_at!} /> },
          isAdmin && {
            title: 'Actions',
            kind: 'actions',
            cell: (change) => (
              <>
                <DialogButton dialog={<RateDialog detail={detail} change={change} />}>
                  Edit
                </DialogButton>
                <DialogButton dialog={<CancelChangeDialog detail={detail} change={change} />}>
                  Cancel
                </DialogButton>
              </>
            ),
          },
        ]}
      />
    </Section>
  );
}

function priceAfter({ credits, parts, tiers }: RateChange) {
  return credits === null
    ? null
    : { credits, parts: parts ?? undefined, tiers: tiers ?? undefined };
}

function Changes({ feature }: { feature: string }) {
  const changes = useList<RateChange>(`${ratePath(feature)}/history`);
  const priceCell = (price: ReturnType<typeof priceAfter> | RateBody) =>
    price && <span className="price">{summarizePrice(price)}</span>;
  return (
    <Section title="History">
      <PagedTable
        list={changes}
        what="the rate’s history"
        empty="Staff have not changed this rate."
        keyOf={(change) => JSON.stringify(change)}
        columns={[
          {
            title: 'Change',
            cell: (change) => <Named name={describe(change)}>{explain(change)}</Named>,
          },
          { title: 'Before', kind: 'number', cell: (change) => priceCell(change.previous) },
          { title: 'After', kind: 'number', cell: (change) => priceCell(priceAfter(change)) },
          { title: 'Per', cell: (change) => change.unit },
          { title: 'By', cell: (change) => <Actor {...change} /> },
          { title: 'When', cell: (change) => <Time value={change.created_at} /> },
        ]}
      />
    </Section>
  );
}

function describe({ action, effective_at, previous, label }: RateChange): string {
  if (action === 'rate.delete') return 'Deleted';
  if (effective_at === null) return `${previous ? 'Saved' : 'Added'} as “${label}”`;
  return `${action === 'rate.cancel' ? 'Cancelled the change' : 'Scheduled'} for ${showTime(effective_at)}`;
}

function explain(change: RateChange): string {
  const after = priceAfter(change);
  const differences = change.previous && after && describePartChanges(change.previous, after);
  return [change.reason, differences].filter(Boolean).join(' · ');
}
