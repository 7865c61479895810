import { type Failure, guarded, invalidArgument } from './failure';
import type { Field, WireValue } from './fields';
import { isRecord } from './shapes';

/** A request's checked values, under the client's names. Read once, so retries cannot differ. */
export type Values = Record<string, WireValue>;

export function readRequest(fields: Record<string, Field>, given: () => unknown): Values | Failure {
  return guarded(
    () => {
      const request = given() as Record<string, unknown> | null;
      if (typeof request !== 'object' || !request) {
        throw invalidArgument('request', 'must be an object');
      }
      // A misspelt `count` must not turn into a cheaper charge.
      const unknown = Object.keys(request).find((name) => !Object.hasOwn(fields, name));
      if (unknown !== undefined) throw invalidArgument(unknown, 'is not a field of this call');
      return Object.fromEntries(
        Object.entries(fields).map(([name, field]) => [name, field(request[name], name)]),
      );
    },
    () => invalidArgument('request', 'could not be read'),
  );
}

/** The API is snake case, but for the fields of top-ups, which were published otherwise. */
function wireName(name: string): string {
  if (/(Dollars|Url)$/.test(name)) return name;
  return name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
}

export function toWire(values: Values): Values {
  return Object.fromEntries(
    Object.entries(values).flatMap(([name, value]) =>
      value === undefined ? [] : [[wireName(name), value]],
    ),
  );
}

export interface WireRequest {
  method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  /** With its query. */
  path: string;
  body?: object;
  isPublic?: boolean;
}

/** A value goes in the path if that has its `{name}`, and otherwise in the body or the query. */
export function toWireRequest(
  { method, path, isPublic }: WireRequest,
  values: Values,
): WireRequest {
  const encode = (value: WireValue) => encodeURIComponent(value as string | number);
  const rest = { ...values };
  path = path.replace(/{(\w+)}/g, (_, name: string) => {
    rest[name] = undefined;
    return encode(values[name]);
  });
  if (method === 'POST' || method === 'PUT') return { method, path, body: toWire(rest) };
  const query = Object.entries(toWire(rest))
    .map(([name, value]) => `${name}=${encode(value)}`)
    .join('&');
  return { method, path: query ? `${path}?${query}` : path, isPublic };
}

/** Reads `(request)` and `(userId, rest)` alike. A mix is refused, or a count could be dropped. */
export function eitherForm(user: unknown, rest?: object): () => unknown {
  return () => {
    if (!isRecord(user)) return { ...rest, userId: user };
    const [extra] = Object.keys(rest ?? {});
    if (extra !== undefined) throw invalidArgument(extra, 'must go inside the request object');
    return user;
  };
}
