import { DatabaseError } from 'pg';
import { QueryFailedError } from 'typeorm';

/** The database could not be reached or did not answer in time. A write may or may not be made. */
export class UnavailableError extends Error {
  constructor(cause?: unknown) {
    super('The database is unavailable', { cause });
  }
}

/** A `COMMIT` failed. Whatever the error says, it may have gone through: never run it again. */
export class UnknownOutcomeError extends UnavailableError {}

/** A queue is full. Nothing was attempted. */
export class OverloadedError extends Error {
  constructor() {
    super('Too much work is waiting for the database');
  }
}

/** Whether the work failed for want of a database, and not through a fault of its own. */
export function isOutage(error: unknown): boolean {
  return error instanceof UnavailableError || error instanceof OverloadedError;
}

/** PostgreSQL's own report, from inside whatever wraps it. */
export function serverError(error: unknown): DatabaseError | undefined {
  if (error instanceof DatabaseError) return error;
  if (error instanceof QueryFailedError) return serverError(error.driverError);
  return error instanceof UnavailableError ? serverError(error.cause) : undefined;
}

// Lost connection; read-only server or transaction time-out; rollback; lack of resources;
// lock time-out; shutdown or statement time-out; system error.
const PASSING_STATES = /^(08|25006|25P03|25P04|40|53|55P03|57|58)/;

/** Whether the server failed the statement for a reason of its own, not of the statement's. */
export function isPassingFailure(error: unknown): boolean {
  return PASSING_STATES.test(serverError(error)?.code ?? '');
}

const lostRaces = new WeakSet<DatabaseError>();

/** For a statement whose failure means that another transaction came first. */
export function markAsContention(error: unknown): void {
  const report = serverError(error);
  if (report) lostRaces.add(report);
}

/** Whether the transaction lost to another one and was rolled back, so that it can run again. */
export function isContention(error: unknown): boolean {
  if (error instanceof UnknownOutcomeError) return false;
  const report = serverError(error);
  return (
    report !== undefined && (/^(55P03|40P01)$/.test(report.code ?? '') || lostRaces.has(report))
  );
}
