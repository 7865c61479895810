import type { WalletError } from '../types';

/** How a failure travels inside the client. Callers only ever see its details, as a value. */
export class Failure extends Error {
  constructor(
    readonly details: WalletError,
    /** Whether the same request may well succeed a moment later. */
    readonly isPassing = false,
    /** All that the wallet said, for code that can cure this failure. */
    readonly body?: Record<string, unknown>,
  ) {
    super(details.message);
  }
}

const local = (type: string, code: string, message: string): WalletError => ({
  type,
  code,
  message,
  requestId: null,
});

export const notConfigured = (message: string) =>
  new Failure(local('configuration_error', 'not_configured', message));

export const invalidArgument = (param: string, fault: string) =>
  new Failure({ ...local('invalid_request', 'invalid_request', `${param} ${fault}`), param });

export function timedOut(timeoutMs: number): Failure {
  const message = `The wallet did not answer within ${timeoutMs} ms`;
  return new Failure(local('connection_error', 'timeout', message), true);
}

export function connectionFailed(thrown: unknown): Failure {
  // Only the system's code is kept: a message from fetch can quote the request's headers.
  const code = (thrown as { cause?: { code?: unknown } } | undefined)?.cause?.code;
  const reason = typeof code === 'string' ? ` (${code})` : '';
  const message = `The connection to the wallet failed${reason}`;
  return new Failure(local('connection_error', 'connection_failed', message), true);
}

export const invalidResponse = (message: string, known?: Partial<WalletError>, isPassing = false) =>
  new Failure({ ...local('server_error', 'invalid_response', message), ...known }, isPassing);

/** Runs code that reads the caller's objects, whose getters can throw anything at all. */
export function guarded<Value>(read: () => Value, unreadable: () => Failure): Value | Failure {
  try {
    return read();
  } catch (thrown) {
    return isFailure(thrown) ? thrown : unreadable();
  }
}

export function asFailure(thrown: unknown): Failure {
  if (isFailure(thrown)) return thrown;
  return new Failure(local('client_error', 'unexpected_error', 'The client failed unexpectedly'));
}

export const isFailure = (value: unknown): value is Failure => value instanceof Failure;

export const failedWith = (value: unknown, code: string): boolean =>
  isFailure(value) && value.details.code === code;
