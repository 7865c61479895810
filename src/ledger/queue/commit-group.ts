import type { Database } from '../../database/database';
import { isContention, isOutage, UnavailableError } from '../../database/failures';
import type { Session } from '../../database/session';
import { DamagedWalletError, diagnose } from '../damage';
import type { Locking } from '../store/lock-wallets';
import { type Policy, Round } from '../store/round';
import type { Answer, Ticket } from './call';
import { groupDuration, groupSize } from './metrics';

const LOCK_TIMEOUT_MS: Record<Locking, number> = {
  // A shared group skips locked rows. It can still meet a wallet that is being created elsewhere.
  skip: 100,
  wait: 250,
};

const SLICE_SIZE = 250;

/** Where groups are committed, and under which settings. */
export interface Books {
  readonly database: Database;
  readonly policy: Policy;
}

/** Why a ticket has no answer yet; `locked` is also a wallet that needs more than a group takes on.
 * Nothing was written for it, so it can run again. */
export type Setback = 'locked' | 'being_created' | 'bystander';

/**
 * Decides the tickets in one transaction, and answers them once it has committed.
 * Returns those that must run again, in order.
 */
export async function commitGroup(
  books: Books,
  tickets: readonly Ticket[],
  locking: Locking,
): Promise<[Ticket, Setback][]> {
  let round: Round | undefined;
  try {
    const stopTimer = groupDuration.startTimer();
    const outcomes = await books.database.urgently(async (session) => {
      const [, opened] = await session.pipeline(() => [
        session.begin({ lockTimeoutMs: LOCK_TIMEOUT_MS[locking], byKeyOnly: true }),
        Round.open(session, tickets, locking, books.policy),
      ]);
      round = opened;
      return decideAndCommit(session, opened, tickets);
    });
    stopTimer();
    groupSize.observe(tickets.length);

    const setbacks: [Ticket, Setback][] = [];
    tickets.forEach((ticket, index) => {
      const outcome = outcomes[index];
      if (outcome) ticket.call.answer(ticket, outcome);
      else setbacks.push([ticket, 'locked']);
    });
    return setbacks;
  } catch (error) {
    if (isContention(error)) {
      return tickets.map((ticket) => {
        if (round?.created.has(ticket.command.userId)) return [ticket, 'being_created'];
        return [ticket, locking === 'wait' ? 'locked' : 'bystander'];
      });
    }
    // After an outage the commit may have gone through, so only the caller's key can retry it.
    const isNarrowed = isOutage(error) || error instanceof DamagedWalletError || tickets.length < 2;
    if (!isNarrowed) return commitHalves(books, tickets, locking);
    const userIds = tickets.map(({ command }) => command.userId);
    return fail(tickets, diagnose(error, userIds));
  }
}

/** Answers the tickets that the failure is about. A damaged wallet is found before any commit. */
function fail(tickets: readonly Ticket[], cause: unknown): [Ticket, Setback][] {
  const failure = cause instanceof Error ? cause : new Error('A command failed', { cause });
  return tickets.flatMap((ticket): [Ticket, Setback][] => {
    if (failure instanceof DamagedWalletError && failure.userId !== ticket.command.userId) {
      return [[ticket, 'bystander']];
    }
    ticket.call.answer(ticket, failure);
    return [];
  });
}

/** A large group goes in slices, so that the database writes one while the next is decided. */
async function decideAndCommit(session: Session, round: Round, tickets: readonly Ticket[]) {
  const answers: (Answer | undefined)[] = [];
  const writes: Promise<unknown>[] = [];
  const nowMs = performance.now();
  try {
    for (const ticket of tickets) {
      if (answers.length > 0 && answers.length % SLICE_SIZE === 0) {
        writes.push(session.pipeline(() => round.save()));
      }
      // A caller who has been told "no" must not be charged for it afterwards.
      answers.push(ticket.call.deadlineMs > nowMs ? round.decide(ticket) : lateAnswer());
    }
    if (round.isBulky) await Promise.all([...writes, round.saveInSteps()]);
    // Even with nothing to save: a replay is only answered once the standby has what it read.
    writes.push(session.pipeline(() => [...round.save(), session.commit()]));
  } finally {
    await Promise.all(writes);
  }
  return answers;
}

/** Narrows a failure down to the command that causes it, so that it fails alone. */
async function commitHalves(books: Books, tickets: readonly Ticket[], locking: Locking) {
  const middle = Math.ceil(tickets.length / 2);
  const setbacks = await commitGroup(books, tickets.slice(0, middle), locking);
  // A wallet's commands keep their order, so those behind one that was set back wait too.
  const delayed = new Map(setbacks.map(([{ command }, setback]) => [command.userId, setback]));
  const rest: Ticket[] = [];
  for (const ticket of tickets.slice(middle)) {
    const setback = delayed.get(ticket.command.userId);
    if (setback) setbacks.push([ticket, setback]);
    else rest.push(ticket);
  }
  return rest.length > 0 ? [...setbacks, ...(await commitGroup(books, rest, locking))] : setbacks;
}

export function lateAnswer(): Error {
  return new UnavailableError(new Error('The command was not committed by its deadline'));
}
