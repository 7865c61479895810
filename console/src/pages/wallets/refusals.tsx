import { withQuery } from '../../api/client';
import { useResource } from '../../api/queries';
import type { CapBody, RefusedCharge, WalletStanding } from '../../api/types';
import { showCredits } from '../../format/credits';
import { showActor } from '../../ui/actor';
import { WalletLink, walletPath } from '../../ui/links';
import { LoadFailure } from '../../ui/loaded';
import { Notice } from '../../ui/notice';
import { Section } from '../../ui/page';
import { ShortTable } from '../../ui/short-table';
import { useParameter } from '../../ui/use-parameter';
import { Named, Time } from '../../ui/values';

/** What would refuse a charge now, and what has refused one lately. */
export function Refusals({ userId }: { userId: string }) {
  // The history's filter, which also picks whose share of a cap for each member is meant.
  const [member] = useParameter('member');
  const query = useResource<WalletStanding>(
    withQuery(`${walletPath(userId)}/standing`, { member }),
  );
  if (query.error) return <LoadFailure query={query} what="what would refuse a charge" />;
  if (!query.data) return null;
  const { refusals } = query.data;
  return (
    <>
      <Obstacles standing={query.data} member={member} />
      {refusals.length > 0 && (
        <Section title="Refused lately">
          <RefusalTable refusals={refusals} />
        </Section>
      )}
    </>
  );
}

function Obstacles({ standing, member }: { standing: WalletStanding; member: string }) {
  const { obstacles, balance, held, suspension, caps } = standing;
  const capLines = caps.map((cap) => <CapLine key={cap.name} cap={cap} member={member} />);
  if (obstacles.length === 0) {
    return (
      <div className="muted">
        <p>A charge of more than {showCredits(balance)} credits would be refused now.</p>
        {capLines}
      </div>
    );
  }
  return (
    <Notice tone="warning">
      <strong>What would refuse a charge now</strong>
      {obstacles.includes('suspended') && (
        <p>
          The wallet was suspended
          {suspension && (
            <>
              {' '}
              by {showActor(suspension.actor, suspension.actor_name)} on{' '}
              <Time value={suspension.created_at} />: “{suspension.reason}”
            </>
          )}
          .
        </p>
      )}
      {obstacles.includes('debt') && (
        <p>
          It owes {showCredits(-balance)} credits. A payment was taken back after its credits were
          spent. New credits pay off the debt first.
        </p>
      )}
      {obstacles.includes('no_credits') && (
        <p>It has no credits to spend{held > 0 && `, while ${showCredits(held)} are held`}.</p>
      )}
      {capLines}
    </Notice>
  );
}

function CapLine({ cap, member }: { cap: CapBody; member: string }) {
  const whose = cap.member === '*' ? member || 'charges that name no member' : cap.member;
  const scope = [cap.product, cap.features?.join(', '), whose].filter(Boolean).join(' · ');
  return (
    <p>
      The cap “{cap.name}”{scope && ` (${scope})`}{' '}
      {cap.remaining > 0 ? `has ${showCredits(cap.remaining)} left` : 'is used up'} until{' '}
      <Time value={cap.resets_at} />.
    </p>
  );
}

function explain({ reason, message, required, balance, cap }: RefusedCharge): string {
  if (required === null) return message;
  const cost = `It cost ${showCredits(required)}`;
  if (reason === 'cap_reached') return `${cost}, which would pass the cap “${cap}”`;
  return `${cost}, and the balance was ${showCredits(balance)}`;
}

export function RefusalTable(props: { refusals: RefusedCharge[]; showsWallet?: boolean }) {
  return (
    <ShortTable
      rows={props.refusals}
      keyOf={({ id }) => id}
      columns={[
        {
          title: 'Why',
          cell: (refusal) => (
            <Named name={explain(refusal)}>
              {[refusal.feature, refusal.product, refusal.member].filter(Boolean).join(' · ')}
            </Named>
          ),
        },
        props.showsWallet
          ? { title: 'Wallet', cell: ({ user_id }) => <WalletLink userId={user_id} /> }
          : { title: 'Request', cell: ({ request_id }) => <code>{request_id}</code> },
        { title: 'When', cell: ({ created_at }) => <Time value={created_at} /> },
      ]}
    />
  );
}
