export type Shape<Value> = (value: unknown) => value is Value;

export const number = (value: unknown): value is number => Number.isFinite(value);
export const string = (value: unknown): value is string => typeof value === 'string';
export const boolean = (value: unknown): value is boolean => typeof value === 'boolean';
export const anything = (value: unknown): value is unknown => value !== undefined;

export const exactly =
  <const Value>(expected: Value): Shape<Value> =>
  (value): value is Value =>
    value === expected;

export const either =
  <Left, Right>(left: Shape<Left>, right: Shape<Right>): Shape<Left | Right> =>
  (value) =>
    left(value) || right(value);

export const list =
  <Item>(item: Shape<Item>): Shape<Item[]> =>
  (value) =>
    Array.isArray(value) && value.every(item);

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** Further fields pass, since a newer wallet may add them; but `error` marks a failure alone. */
export const object =
  <Value>(shapes: { [Name in keyof Value]: Shape<Value[Name]> }): Shape<Value> =>
  (value): value is Value =>
    isRecord(value) &&
    !('error' in value) &&
    Object.entries<Shape<unknown>>(shapes).every(([name, shape]) => shape(value[name]));

/** Any string passes, so that a newer wallet's new kind of entry does not hide a whole history. */
export const word = <Word extends string>() => string as Shape<Word>;
export const allowed = exactly(true);
export const webAddress = (value: unknown): value is string =>
  string(value) && /^https?:\/\//.test(value);
export const posted = { balanceAfter: number, transactionId: string };

export const orNull = <Value>(shape: Shape<Value>) => either(shape, exactly(null));

/** For a field that a wallet sends only where it applies. */
export const maybe = <Value>(shape: Shape<Value>) => either(shape, exactly(undefined));

/** For a field that an instance of 1.0.0, still serving during an upgrade, does not send. */
export const newer = <Value>(shape: Shape<Value>) => maybe(shape) as Shape<Value>;

export const recordOf =
  <Value>(shape: Shape<Value>): Shape<Record<string, Value>> =>
  (value): value is Record<string, Value> =>
    isRecord(value) && Object.values(value).every(shape);

export const stringOrNull = orNull(string);
