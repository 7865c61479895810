import { Link } from 'react-router';
import { withQuery } from '../../api/client';
import { useList } from '../../api/queries';
import type { RateDetail } from '../../api/types';
import { showCount } from '../../format/numbers';
import { summarizePrice } from '../../format/prices';
import { useHasRole } from '../../session/staff.context';
import { SelectField } from '../../ui/fields';
import { Filter } from '../../ui/filters';
import { Badge } from '../../ui/notice';
import { DialogButton } from '../../ui/overlays';
import { Page } from '../../ui/page';
import { PagedTable } from '../../ui/table';
import { useParameter } from '../../ui/use-parameter';
import { DeleteRateDialog, RateDialog } from './rate.dialog';

const KINDS = {
  '': 'All',
  scheduled: 'With a scheduled change',
  imported: 'Imported',
  edited: 'Set by a person',
};

const addressOf = ({ feature }: RateDetail) => withQuery('/rates/history', { feature });

export function RatesPage() {
  const [q] = useParameter('q');
  const [only, setOnly] = useParameter('only');
  const list = useList<RateDetail, { total: number }>(withQuery('/rates', { q, only }));
  const total = list.isSuccess ? list.pages[0]?.total : undefined;
  const isAdmin = useHasRole('admin');
  return (
    <Page
      title="Rates"
      summary="What each feature costs. One credit is one US dollar."
      actions={
        isAdmin && (
          <>
            <Link className="aside" to="/rates/import">
              Import model prices
            </Link>
            <DialogButton className="primary" dialog={<RateDialog />}>
              Add rate
            </DialogButton>
          </>
        )
      }
    >
      <div className="row filters">
        <Filter label="Feature or label" name="q" />
        <SelectField label="Show" options={KINDS} value={only} onChange={setOnly} />
        <small role="status">{total !== undefined && showCount(total, 'rate')}</small>
      </div>
      <div>
        <PagedTable
          list={list}
          what="the rates"
          empty={
            q || only
              ? 'No rate matches.'
              : 'No feature has a rate yet, so every charge is refused.'
          }
          keyOf={(detail) => detail.feature}
          columns={[
            { title: 'Feature', cell: (detail) => <RateName detail={detail} /> },
            {
              title: 'Credits',
              kind: 'number',
              cell: ({ current }) => (
                <span className="price">
                  {current ? summarizePrice(current) : 'Not yet for sale'}
                </span>
              ),
            },
            { title: 'Per', cell: ({ current }) => current?.unit },
            {
              title: 'Actions',
              kind: 'actions',
              cell: (detail) => (
                <>
                  <Link to={addressOf(detail)}>History</Link>
                  {isAdmin && <RateActions detail={detail} />}
                </>
              ),
            },
          ]}
        />
      </div>
    </Page>
  );
}

function RateName({ detail }: { detail: RateDetail }) {
  const { feature, current, scheduled } = detail;
  return (
    <div>
      <div className="row">
        <Link className="name" to={addressOf(detail)}>
          {(current ?? scheduled[0])?.label}
        </Link>
        {current?.tiers && <Badge>{showCount(current.tiers.length, 'tier')}</Badge>}
        {scheduled.length > 0 && <Badge tone="warning">Change scheduled</Badge>}
      </div>
      <small>
        <code>{feature}</code>
      </small>
    </div>
  );
}

export function RateActions({ detail }: { detail: RateDetail }) {
  return (
    <>
      <DialogButton dialog={<RateDialog detail={detail} />}>Edit</DialogButton>
      <DialogButton dialog={<DeleteRateDialog detail={detail} />}>Delete</DialogButton>
    </>
  );
}
