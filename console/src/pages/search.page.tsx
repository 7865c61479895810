import { Link, Navigate } from 'react-router';
import { withQuery } from '../api/client';
import { useResource } from '../api/queries';
import type { HitKind, Match, SearchHit, SearchResults } from '../api/types';
import { WalletLink, walletAddress } from '../ui/links';
import { Loaded } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { Page, Section } from '../ui/page';
import { Table } from '../ui/table';
import { useParameter } from '../ui/use-parameter';
import { Named, Time } from '../ui/values';
import { RefusalTable } from './wallets/refusals';
import { SimilarWallets } from './wallets/similar.wallets';
import { useHeadline } from './wallets/transaction.words';

const KIND_NAMES: Record<HitKind, string> = {
  wallet: 'Wallet',
  transaction: 'Transaction',
  hold: 'Hold',
  payment: 'Payment',
  stripe_event: 'Stripe event',
  audit_record: 'Audit record',
};

const MATCH_NAMES: Record<Match, string> = {
  user_id: 'User id',
  transaction_id: 'Transaction id',
  hold_id: 'Hold id',
  request_id: 'Request id',
  idempotency_key: 'Idempotency key',
  stripe_id: 'Stripe id',
};

function addressOf({ kind, user_id: userId, transaction, detail }: SearchHit, q: string): string {
  if (kind === 'audit_record') return withQuery('/audit', { request_id: q.trim() });
  if (kind === 'stripe_event' || userId === null)
    return withQuery('/stripe-events', { status: detail });
  return walletAddress(userId, transaction?.id);
}

export function SearchPage() {
  const [q] = useParameter('q');
  return (
    <Page title="Search" summary={q ? <code>{q}</code> : 'Paste any id into the box above.'}>
      {q && <Results q={q} />}
    </Page>
  );
}

function Results({ q }: { q: string }) {
  const results = useResource<SearchResults>(withQuery('/search', { q }));
  const headlineOf = useHeadline();
  return (
    <Loaded query={results} what="the results">
      {({ items, truncated, refusals, similar_user_ids: similar }) => {
        const [first] = items;
        const refused = refusals.length > 0 && (
          <Section title="Refused in this request">
            <RefusalTable refusals={refusals} showsWallet />
          </Section>
        );
        if (!first) return refused || <NoMatch q={q} similar={similar} />;
        // An event has no page of its own, so it is shown here.
        if (items.length === 1 && !refused && first.kind !== 'stripe_event')
          return <Navigate to={addressOf(first, q)} replace />;
        return (
          <>
            {refused}
            {truncated && (
              <Notice tone="warning">
                More than these {items.length} match. Search for the user id instead.
              </Notice>
            )}
            <Table
              rows={items}
              keyOf={(hit) => `${hit.kind} ${hit.id} ${hit.matched}`}
              columns={[
                {
                  title: 'Found',
                  cell: (hit) => (
                    <Named
                      name={
                        <Link to={addressOf(hit, q)}>
                          {hit.transaction ? headlineOf(hit.transaction) : KIND_NAMES[hit.kind]}
                        </Link>
                      }
                    >
                      <code>{hit.id}</code>
                      {hit.detail && ` · ${hit.detail.replace('_', ' ')}`}
                    </Named>
                  ),
                },
                {
                  title: 'Wallet',
                  cell: (hit) => hit.user_id && <WalletLink userId={hit.user_id} />,
                },
                { title: 'Matched by', cell: (hit) => MATCH_NAMES[hit.matched] },
                {
                  title: 'When',
                  cell: (hit) => hit.transaction && <Time value={hit.transaction.created_at} />,
                },
                {
                  title: 'Credits',
                  kind: 'change',
                  amount: (hit) => hit.transaction?.credits ?? null,
                },
              ]}
            />
          </>
        );
      }}
    </Loaded>
  );
}

function NoMatch({ q, similar }: { q: string; similar: string[] }) {
  return (
    <Notice tone="neutral">
      <strong>Nothing has this id</strong>
      <p>
        Ids must be whole, and are case-sensitive. A refused charge is kept for up to 7 days, and
        only if its user has a wallet.
      </p>
      {/^(cs|pi|ch|evt)_/.test(q) ? (
        <p>
          If Stripe shows this payment as paid, its event has not arrived. Support can{' '}
          <Link to="/payments">recheck it by its id</Link>, and an admin can{' '}
          <Link to="/stripe-events">reconcile with Stripe</Link>.
        </p>
      ) : (
        <>
          <p>
            There is no such wallet.
            {q.includes('@') &&
              ' A wallet goes by the user’s id at your sign-in provider: look this address up there.'}
          </p>
          <SimilarWallets userIds={similar} />
          {similar.length > 0 && (
            <Link to={withQuery('/wallets', { prefix: q })}>
              All wallets whose id starts this way
            </Link>
          )}
        </>
      )}
    </Notice>
  );
}
