import { createHash } from 'node:crypto';
import { type Erasure, isAlias } from '../database/erasure';
import { readInstallation } from '../database/schema/installation';
import type { Session } from '../database/session';
import type { EventNews } from './inbox/event.reader';
import type { Checkout } from './settlement/payment';

// Stripe's metadata keeps the user id, so every piece of news names it again.

/** Stripe resends an event for 30 days, and a Checkout page stays open for one. */
const KEPT_DAYS = 35;

/** News shares this turn until it commits. An erasure has it alone, and so misses no row. */
const TURN = 'erased buyers';

export const waitForNews = (session: Session) => session.takeTurn(TURN);

async function digestsOf(session: Session, userIds: readonly string[]): Promise<string[]> {
  const { id: salt } = await readInstallation(session);
  return userIds.map((userId) => createHash('sha256').update(`${salt}\0${userId}`).digest('hex'));
}

export async function rememberErased(session: Session, { userId, alias }: Erasure) {
  const [digest] = await digestsOf(session, [userId]);
  await session.query('INSERT INTO erased_buyers (digest, alias) VALUES ($1, $2)', [digest, alias]);
}

export async function forgetErasedBuyers(session: Session): Promise<void> {
  await session.query(
    `DELETE FROM erased_buyers WHERE erased_at < now() - interval '${KEPT_DAYS} days'`,
  );
}

const FIND_OWNERS = `
  SELECT (SELECT user_id FROM payments WHERE session_id = given.session_id) AS known,
         (SELECT alias FROM erased_buyers WHERE digest = given.digest AND erased_at >= begun_at
          ORDER BY erased_at LIMIT 1) AS alias
  FROM unnest($1::text[], $2::text[], $3::timestamptz[])
    WITH ORDINALITY given (session_id, digest, begun_at) ORDER BY ordinality`;

type Purchase = Pick<Checkout, 'userId' | 'sessionId' | 'createdAtMs'>;

/** A purchase that was begun before its user was erased is the alias's. A later one is their own. */
async function ownersOf(session: Session, purchases: readonly Purchase[]) {
  const [, digests] = await session.pipeline(() => [
    session.query('SELECT pg_advisory_xact_lock_shared(hashtextextended($1, 0))', [TURN]),
    digestsOf(
      session,
      purchases.map(({ userId }) => userId),
    ),
  ]);
  const rows = await session.query<{ known: string | null; alias: string | null }>(FIND_OWNERS, [
    purchases.map(({ sessionId }) => sessionId),
    digests,
    purchases.map(({ createdAtMs }) => new Date(createdAtMs)),
  ]);
  return purchases.map(({ userId }, index) => {
    const { known, alias } = rows[index] ?? {};
    if (!known) return alias ?? userId;
    return isAlias(known) ? known : userId;
  });
}

export async function withOwners<News extends { checkout: Checkout }>(
  session: Session,
  allNews: readonly News[],
): Promise<News[]> {
  const checkouts = allNews.map(({ checkout }) => checkout);
  const owners = await ownersOf(session, checkouts);
  return allNews.map((news, index) => ({
    ...news,
    checkout: { ...news.checkout, userId: owners[index] },
  }));
}

/** News of automatic top-up has no time. A user who has come back to it has new terms. */
async function ownerOfAutoTopup(session: Session, userId: string): Promise<string> {
  const [owner = userId] = await ownersOf(session, [{ userId, sessionId: '', createdAtMs: 0 }]);
  const sql = 'SELECT 1 FROM auto_topup_terms WHERE user_id = $1 LIMIT 1';
  return owner === userId || (await session.query(sql, [userId])).length > 0 ? userId : owner;
}

/** An event's news as it may be stored, and whom it is about. */
export async function withOwner(session: Session, news: EventNews) {
  if (news.kind === 'checkout') {
    const [owned = news] = await withOwners(session, [news]);
    return { userId: owned.checkout.userId, news: owned };
  }
  if (news.kind === 'setup') {
    const userId = await ownerOfAutoTopup(session, news.setup.userId);
    return { userId, news: { ...news, setup: { ...news.setup, userId } } };
  }
  if (news.kind !== 'attempt') return { news };
  const userId = await ownerOfAutoTopup(session, news.userId);
  return { userId, news: { ...news, userId } };
}
