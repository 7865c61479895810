import { Injectable } from '@nestjs/common';
import { Counter, Gauge } from 'prom-client';
import { AUDIT_ERASURE } from '../audit/erasure';
import { type Author, recordAudit } from '../audit/record-audit';
import { BULK_ERASURE, hasBulkItems } from '../bulk/erasure';
import { BackgroundJob, BackgroundWorker } from '../common/background-job';
import { paced } from '../common/pace';
import { Database } from '../database/database';
import { type Erasure, type ErasureStep, newAlias, type Progress } from '../database/erasure';
import { EVENTS_ERASURE } from '../events/erasure';
import { ApiError } from '../http/api-error';
import { closeWallet, hasWallet, LEDGER_ERASURE, removeClosedWallet } from '../ledger/erasure';
import { LedgerService } from '../ledger/ledger.service';
import { forgetErasedBuyers } from '../payments/erased-buyers';
import { handOverPayments, hasPaymentRecords, PAYMENTS_ERASURE } from '../payments/erasure';

/** A request works this long, and then leaves the rest to the background. */
const REQUEST_MS = 5000;

const finish: ErasureStep = async (session, erasure) => {
  await removeClosedWallet(session, erasure);
  await session.query('DELETE FROM erasures WHERE alias = $1', [erasure.alias]);
  return 'done';
};

/** Each folder erases its own tables. The ledger's outbox feeds the events, so it comes first. */
const STEPS = [
  ...LEDGER_ERASURE,
  ...EVENTS_ERASURE,
  ...BULK_ERASURE,
  ...PAYMENTS_ERASURE,
  ...AUDIT_ERASURE,
  finish,
];

const COLUMNS = 'user_id AS "userId", alias';

const FIND_UNATTENDED = `
  SELECT ${COLUMNS}, attended_at < now() - interval '3 seconds' AS "isUnattended",
         count(*) OVER ()::int AS total
  FROM erasures ORDER BY attended_at LIMIT 1`;

const finished = new Counter({
  name: 'wallet_erasures_total',
  help: 'Erasures that this instance finished.',
});

const unfinished = new Gauge({
  name: 'wallet_erasures_unfinished',
  help: 'Erasures that have begun and not ended, on all instances together.',
});

/** Puts a random id in a user id's place everywhere. Any instance finishes what another began. */
@Injectable()
export class Eraser extends BackgroundWorker {
  protected readonly jobs = [
    new BackgroundJob('finish erasures', 2000, (stopping) => this.resume(stopping)),
    new BackgroundJob('forget erased buyers', 600_000, () =>
      this.database.transaction(forgetErasedBuyers),
    ),
  ];

  constructor(
    private readonly database: Database,
    private readonly ledger: LedgerService,
  ) {
    super();
  }

  /** A repeat joins the erasure that is under way. */
  async erase(author: Author, userId: string, reason: string) {
    const erasure = await this.begin(author, userId, reason);
    const isFinished = await this.carryOut(erasure, AbortSignal.timeout(REQUEST_MS));
    return { alias: erasure.alias, isFinished };
  }

  private begin(author: Author, userId: string, reason: string): Promise<Erasure> {
    return this.ledger.transaction(async (ledger) => {
      const { session } = ledger;
      await session.takeTurn(`erasure ${userId}`);
      const [begun] = await session.query<Erasure>(
        `SELECT ${COLUMNS} FROM erasures WHERE user_id = $1`,
        [userId],
      );
      if (begun) return begun;

      const isKnown =
        (await hasWallet(session, userId)) ||
        (await hasPaymentRecords(session, userId)) ||
        (await hasBulkItems(session, userId));
      // A mistyped id must not look like a user who was erased.
      if (!isKnown)
        throw new ApiError('not_found', { message: 'Nothing is stored about this user' });

      const erasure = { userId, alias: newAlias() };
      await session.query('INSERT INTO erasures (user_id, alias) VALUES ($1, $2)', [
        userId,
        erasure.alias,
      ]);
      await handOverPayments(session, erasure);
      await closeWallet(ledger, erasure, { actor: author.caller.actor, requestId: author.id });
      const isOwn = author.caller.actor === `sso:${userId}`;
      const signer = isOwn ? { ...author, caller: { actor: `sso:${erasure.alias}` } } : author;
      await recordAudit(session, signer, {
        action: 'wallet.erase',
        userId: erasure.alias,
        reason: withoutUserId(reason, userId),
      });
      return erasure;
    });
  }

  private async resume(stopping: AbortSignal): Promise<void> {
    const [oldest] = await this.database.query<Erasure & { isUnattended: boolean; total: number }>(
      FIND_UNATTENDED,
    );
    unfinished.set(oldest?.total ?? 0);
    if (oldest?.isUnattended) await this.carryOut(oldest, stopping);
  }

  /** Says whether the erasure is over. Steps that are done find nothing, so it starts at the first. */
  private async carryOut({ userId, alias }: Erasure, stopping: AbortSignal): Promise<boolean> {
    for (const step of STEPS) {
      let progress = 'more' as Progress | 'over';
      while (progress === 'more' && !stopping.aborted) {
        await paced(async () => (progress = await this.take(step, { userId, alias })) === 'more');
      }
      if (progress !== 'done') return progress === 'over';
    }
    finished.inc();
    return true;
  }

  /** The lock keeps a slow instance off a wallet that the user has opened since the end. */
  private take(step: ErasureStep, erasure: Erasure): Promise<Progress | 'over'> {
    return this.database.transaction(async (session) => {
      const locked = await session.query(
        'UPDATE erasures SET attended_at = clock_timestamp() WHERE alias = $1 RETURNING 1',
        [erasure.alias],
      );
      return locked.length > 0 ? step(session, erasure) : 'over';
    });
  }
}

/** Only where it stands by itself, or the id `1` would spoil "Ticket 4812". */
function withoutUserId(reason: string, userId: string): string {
  const literal = userId.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  return reason.replace(new RegExp(`(?<![\\p{L}\\d])${literal}(?![\\p{L}\\d])`, 'giu'), '[erased]');
}
