import { type ReactNode, useState } from 'react';
import { withQuery } from '../../../api/client';
import { useResource } from '../../../api/queries';
import type { AllowanceBody, CapBody, CapList } from '../../../api/types';
import { showCredits } from '../../../format/credits';
import { useHasRole } from '../../../session/staff.context';
import { TextField } from '../../../ui/fields';
import { walletPath } from '../../../ui/links';
import { Loaded } from '../../../ui/loaded';
import { Badge } from '../../../ui/notice';
import { DialogButton } from '../../../ui/overlays';
import { Section } from '../../../ui/page';
import { ShortTable } from '../../../ui/short-table';
import type { Column } from '../../../ui/table';
import { Named, Time } from '../../../ui/values';
import { AllowanceDialog } from './allowance.dialog';
import { CapDialog } from './cap.dialog';
import { DeleteLimitDialog, type Kind, type LimitProps } from './limit.dialogs';
import { LowBalance } from './low-balance';

type Limit = CapBody | AllowanceBody;

const everyPeriod = ({ credits, period, time_zone }: Limit) =>
  `${showCredits(credits)} a ${period}, ${time_zone}`;

function coverOf({ member, product, features }: CapBody): string {
  const who = member && (member === '*' ? 'Each member' : `Member ${member}`);
  const parts = [who, product && `Product ${product}`, features?.join(', ')];
  return parts.filter(Boolean).join(' · ') || 'The whole wallet';
}

export function Limits({ userId }: { userId: string }) {
  return (
    <div className="limits">
      <Caps userId={userId} />
      <Allowances userId={userId} />
      <LowBalance userId={userId} />
    </div>
  );
}

function Caps({ userId }: { userId: string }) {
  return (
    <Panel<CapBody>
      kind="cap"
      title="Caps"
      userId={userId}
      mayChange={useHasRole('support')}
      Editor={CapDialog}
      columns={[
        { title: 'Cap', cell: (cap) => <Named name={cap.name}>{everyPeriod(cap)}</Named> },
        { title: 'Covers', cell: coverOf },
        { title: 'Resets', cell: (cap) => <Time value={cap.resets_at} /> },
        { title: 'Spent', kind: 'number', cell: (cap) => showCredits(cap.spent) },
        { title: 'Left', kind: 'number', cell: (cap) => <Room cap={cap} /> },
      ]}
      footer={(caps) =>
        caps.some(({ member }) => member === '*') && <MemberShare userId={userId} />
      }
    />
  );
}

function Room({ cap }: { cap: CapBody }) {
  return cap.remaining > 0 ? showCredits(cap.remaining) : <Badge tone="warning">Reached</Badge>;
}

/** The table shows a cap for each member as it stands for charges that name none. */
function MemberShare({ userId }: { userId: string }) {
  const [typed, setTyped] = useState('');
  const member = typed.trim();
  return (
    <div className="member-share stack slim">
      <TextField
        label="Look up a member"
        hint="A cap for each member is listed with the charges that name none."
        maxLength={255}
        value={typed}
        onChange={setTyped}
      />
      {member && <MemberCaps userId={userId} member={member} />}
    </div>
  );
}

function MemberCaps({ userId, member }: { userId: string; member: string }) {
  const query = useResource<CapList>(withQuery(`${walletPath(userId)}/caps`, { member }));
  return (
    <Loaded query={query} what="this member's caps">
      {({ items }) =>
        items
          .filter((cap) => cap.member === '*')
          .map((cap) => (
            <p key={cap.name} role="status">
              {member} has spent {showCredits(cap.spent)} under {cap.name}, and has{' '}
              {showCredits(cap.remaining)} left.
            </p>
          ))
      }
    </Loaded>
  );
}

function Allowances({ userId }: { userId: string }) {
  return (
    <Panel<AllowanceBody>
      kind="allowance"
      title="Allowances"
      userId={userId}
      mayChange={useHasRole('admin')}
      Editor={AllowanceDialog}
      columns={[
        { title: 'Allowance', cell: (each) => <Named name={each.name}>{everyPeriod(each)}</Named> },
        { title: 'From', cell: ({ owner }) => (owner ? `Product ${owner}` : 'Staff') },
        {
          title: 'Next credits',
          cell: ({ resets_at }) => (resets_at ? <Time value={resets_at} /> : 'None: it ends'),
        },
        { title: 'Rollover', kind: 'credits', amount: (each) => each.rollover_credits },
        { title: 'Left', kind: 'credits', amount: (each) => each.remaining },
      ]}
    />
  );
}

function Panel<Row extends Limit>(props: {
  kind: Kind;
  title: string;
  userId: string;
  mayChange: boolean;
  Editor: (props: LimitProps<Row>) => ReactNode;
  columns: Column<Row>[];
  footer?: (rows: Row[]) => ReactNode;
}) {
  const { kind, title, userId, mayChange, Editor, columns, footer } = props;
  const query = useResource<{ items: Row[] }>(`${walletPath(userId)}/${kind}s`);
  const rows = query.isSuccess ? query.data.items : undefined;
  const actions: Column<Row> = {
    title: 'Actions',
    kind: 'actions',
    cell: (row) => (
      <>
        <DialogButton dialog={<Editor userId={userId} current={row} />}>Edit</DialogButton>
        <DialogButton dialog={<DeleteLimitDialog kind={kind} userId={userId} name={row.name} />}>
          Delete
        </DialogButton>
      </>
    ),
  };
  const add = rows && mayChange && (
    <DialogButton dialog={<Editor userId={userId} others={rows} />}>Add {kind}</DialogButton>
  );
  // With none, the heading says so by itself, and the history stays in sight.
  if (rows?.length === 0) return <Section title={`No ${kind}s`} actions={add} />;
  return (
    <Section title={title} actions={add}>
      <Loaded query={query} what={`the ${kind}s`}>
        {({ items }) => (
          <>
            <ShortTable
              rows={items}
              keyOf={(row) => row.name}
              columns={mayChange ? [...columns, actions] : columns}
            />
            {footer?.(items)}
          </>
        )}
      </Loaded>
    </Section>
  );
}
