import type { UserRequest, WriteRequest } from '../types';
import { invalidArgument } from './failure';

export type WireValue = string | number | boolean | object | null | undefined;

/**
 * Turns an argument into what is sent. The wallet judges values; these refuse only what would
 * change its meaning on the way there, as `NaN` does when JSON makes it `null`.
 */
export type Field = (value: unknown, name: string) => WireValue;

const LONE_SURROGATE = /\p{Surrogate}/u;

export const text: Field = (value, name) => {
  if (typeof value !== 'string' || !value)
    throw invalidArgument(name, 'must be a non-empty string');
  // A URL would carry U+FFFD in its place, and so name another wallet.
  if (LONE_SURROGATE.test(value)) throw invalidArgument(name, 'must not contain lone surrogates');
  return value;
};

export const amount: Field = (value, name) => {
  if (Number.isFinite(value) || (typeof value === 'string' && value)) return value as WireValue;
  throw invalidArgument(name, 'must be a finite number or a decimal string');
};

export const time: Field = (value, name) => {
  if (typeof value === 'string') return text(value, name);
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  throw invalidArgument(name, 'must be a valid Date or an RFC 3339 string');
};

export const pathSegment: Field = (value, name) => {
  // No escaping keeps a URL from reading these as steps along its path.
  if (value === '.' || value === '..') throw invalidArgument(name, 'is not an id');
  return text(value, name);
};

export const flag: Field = (value, name) => {
  if (typeof value === 'boolean') return value;
  throw invalidArgument(name, 'must be true or false');
};

export const listOf =
  (item: Field): Field =>
  (value, name) => {
    if (!Array.isArray(value)) throw invalidArgument(name, 'must be an array');
    return Array.from(value, (each) => item(each, name));
  };

/** JSON would drop an entry that is `undefined`, and a forgotten part must not cost less. */
export const recordOf =
  (entry: Field): Field =>
  (value, name) => {
    if (Object.prototype.toString.call(value) !== '[object Object]') {
      throw invalidArgument(name, 'must be a plain object');
    }
    const entries = Object.entries(value as object);
    return Object.fromEntries(entries.map(([key, each]) => [key, entry(each, `${name}.${key}`)]));
  };

export const anyText: Field = (value, name) => (value === '' ? value : text(value, name));

export const commaList: Field = (value, name) =>
  text(Array.isArray(value) ? value.map((item) => text(item, name) as string).join() : value, name);

/** Only `undefined` is absent: a `null` count must not become a charge for 1. */
export const optional =
  (field: Field): Field =>
  (value, name) =>
    value === undefined ? undefined : field(value, name);

export const nullable =
  (field: Field): Field =>
  (value, name) =>
    value === null ? null : field(value, name);

const isBlank = (value: unknown) => value === undefined || value === null || value === '';

const cursor: Field = (value, name) => (isBlank(value) ? undefined : text(value, name));

const idempotencyKey: Field = (value, name) =>
  isBlank(value) ? crypto.randomUUID() : text(value, name);

/** Makes the compiler hold a route's fields to its request type, name for name. */
export const of = <Request>(fields: Record<keyof Request, Field>) => fields;

export const optionalAmount = optional(amount);
export const optionalText = optional(text);
export const optionalUsage = optional(recordOf(amount));
export const optionalTime = optional(time);

/** A database's numeric id means its digits, as it does to the wallet. */
const userId: Field = (value, name) =>
  Number.isSafeInteger(value) ? String(value) : text(value, name);

export const user = of<UserRequest>({ userId });
export const write = of<WriteRequest>({ userId, idempotencyKey });
export const page = { limit: optionalAmount, cursor };
