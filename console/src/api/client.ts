import { ROOT_PATH } from '../session/root-path';
import { currentSession, setSession } from '../session/session.store';
import { ApiFailure } from './failure';
import type { ErrorBody } from './types';

const TIMEOUT_MS = 30_000;

type Query = Record<string, string | number | boolean | null | undefined>;

/** A path with a query, from which empty values are left out. */
export function withQuery(path: string, query: Query): string {
  const given = Object.entries(query).filter(([, value]) => (value ?? '') !== '');
  if (given.length === 0) return path;
  const text = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return `${path}${path.includes('?') ? '&' : '?'}${text}`;
}

/** A browser resolves these away, even percent-encoded, and would so call another route. */
export const isDotSegment = (id: string) => id === '.' || id === '..';

/** Paths start at `/admin/api`, apart from those of the public API. */
const addressOf = (path: string) => (path.startsWith('/io/') ? path : `/admin/api${path}`);

const noAnswer = () => new ApiFailure('The wallet did not answer');

function failureOf(status: number, text: string): ApiFailure {
  let body: Partial<ErrorBody> = {};
  try {
    body = { ...(JSON.parse(text) as object) };
  } catch {
    // A proxy's error page: the status is all there is to tell.
  }
  const { message = `The wallet answered with status ${status}`, code } = body;
  if (status === 401 && currentSession().token !== null) {
    const problem = code === 'token_expired' ? 'Your session has expired. Sign in again' : message;
    setSession({ token: null, problem: `${problem}.` });
  }
  return new ApiFailure(message, { status, code, requestId: body.request_id, body });
}

/** A successful response, whose body is still to be read. */
export async function request(path: string, init: RequestInit = {}): Promise<Response> {
  const headers = { ...init.headers, authorization: `Bearer ${currentSession().token}` };
  const response = await fetch(ROOT_PATH + addressOf(path), { ...init, headers }).catch(() => {
    throw noAnswer();
  });
  if (response.ok) return response;
  throw failureOf(response.status, await response.text().catch(() => ''));
}

/** The only file that the API takes is CSV. */
function encode(body: object): RequestInit {
  return body instanceof Blob
    ? { body, headers: { 'content-type': 'text/csv' } }
    : { body: JSON.stringify(body), headers: { 'content-type': 'application/json' } };
}

export async function call<Answer>(
  method: 'GET' | 'POST' | 'PUT' | 'DELETE',
  path: string,
  body?: object,
  timeoutMs = TIMEOUT_MS,
): Promise<Answer> {
  const response = await request(path, {
    method,
    signal: AbortSignal.timeout(timeoutMs),
    ...(body && encode(body)),
  });
  return (await response.json().catch(() => {
    throw noAnswer();
  })) as Answer;
}
