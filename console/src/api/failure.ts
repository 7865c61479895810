import type { ErrorBody, ErrorCode } from './types';

/** A call that did not succeed. With no `status`, no whole answer came. */
export class ApiFailure extends Error {
  constructor(
    message: string,
    readonly details: {
      status?: number;
      code?: ErrorCode;
      requestId?: string;
      body?: Partial<ErrorBody>;
    } = {},
  ) {
    super(message);
  }
}

export const hasCode = (error: unknown, code: ErrorCode) =>
  error instanceof ApiFailure && error.details.code === code;

/** A refusal changed nothing. After any other failure, a write may or may not have been made. */
export function isRefusal(error: unknown): boolean {
  if (!(error instanceof ApiFailure)) return false;
  const { status = 500, code } = error.details;
  return status < 500 || code === 'not_enabled';
}

export const errorMessage = (error: unknown) =>
  error instanceof Error ? error.message : String(error);
