import type { Denial, Written } from '../types';
import type { Reply } from './exchange';
import type { Field } from './fields';
import type { WireRequest } from './request';
import { exactly, isRecord, maybe, number, object, type Shape, string, word } from './shapes';

/** The answer in a reply, if it has one. */
type Reader<Answer> = (reply: Reply) => Answer | undefined;

export interface Route<Answer, FailClosed> extends WireRequest {
  fields: Record<string, Field>;
  read: Reader<Answer>;
  /** A new value each time, since a caller may change the lists in it. */
  failClosed: () => FailClosed;
  /**
   * Products pass this result on to browsers, and its published failure value has no `error`. So
   * that can be read, and is left out of JSON and of comparisons.
   */
  hasQuietError?: boolean;
}

export function route<Answer, FailClosed>(
  line: `${WireRequest['method']} /${string}`,
  rest: Omit<Route<Answer, FailClosed>, 'method' | 'path'>,
): Route<Answer, FailClosed> {
  const [method, path] = line.split(' ') as [WireRequest['method'], string];
  return { method, path, ...rest };
}

/** Nothing but a 200 of the route's own shape can allow work. */
export const answer =
  <Answer>(shape: Shape<Answer>): Reader<Answer> =>
  ({ status, body }) =>
    status === 200 && shape(body) ? body : undefined;

export const written =
  <Answer>(shape: Shape<Answer>): Reader<Written<Answer>> =>
  (reply) => {
    const body = answer(shape)(reply);
    const replayed = reply.headers.get('idempotent-replayed') === 'true';
    return body === undefined ? undefined : { ...body, replayed };
  };

/** A denial is an answer and no failure, whether it comes as a 200 or as a 402. */
export const orDenial =
  <Answer>(read: Reader<Answer>): Reader<Answer | Denial> =>
  (reply) =>
    read(reply) ?? readDenial(reply);

const denial = object<Denial>({
  allowed: exactly(false),
  balanceBefore: number,
  required: number,
  reason: word(),
  cap: maybe(object({ name: string, remaining: number, resets_at: string })),
});

function readDenial({ status, body }: Reply): Denial | undefined {
  if (!isRecord(body)) return undefined;
  const { allowed, balanceBefore, required, code, cap } = body;
  const isRefusal = status === 402 && (code === 'insufficient_balance' || code === 'cap_reached');
  const said = isRefusal
    ? { allowed, balanceBefore, required, reason: code, ...(isRecord(cap) && { cap }) }
    : status === 200 && { reason: 'insufficient_balance', ...body };
  return denial(said) ? said : undefined;
}

export const denied = () => ({ allowed: false as const });
export const emptyPage = () => ({ items: [], nextCursor: null });
