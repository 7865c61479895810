import type { Type } from '@nestjs/common';
import { plainToInstance } from 'class-transformer';
import { validateSync, type ValidationError, ValidationTypes } from 'class-validator';
import { ApiError, invalidField } from '../api-error';
import { compileInput } from './compiled-input';
import { Fault, fieldsOf, isStructure } from './field';

type Fields = Record<string, unknown>;

interface Plan {
  readonly fields: ReadonlySet<string>;
  readonly accept: (given: Fields) => object | undefined;
}

const plans = new Map<Type<object>, Plan>();

export const unknownField = (name: string, hint = '') =>
  invalidField(name.slice(0, 100), `is not a known field${hint}`);

/** Checks what a caller sent against an input class, and gives it back converted. */
export function parseInput<Input extends object>(
  inputClass: Type<Input>,
  given: unknown,
  unknownFields: 'refuse' | 'ignore' = 'refuse',
): Input {
  if (!isStructure(given) || Array.isArray(given)) {
    throw new ApiError('invalid_request', { message: 'Expected a JSON object' });
  }
  let plan = plans.get(inputClass);
  if (!plan) {
    plan = { fields: fieldsOf(inputClass), accept: compileInput(inputClass) };
    plans.set(inputClass, plan);
  }
  if (unknownFields === 'refuse') {
    // A misspelt `count` must not turn into a cheaper charge.
    for (const name in given) if (!plan.fields.has(name)) throw unknownField(name);
  }
  const accepted = plan.accept(given as Fields) as Input | undefined;
  return accepted ?? validateInput(inputClass, given as Fields);
}

/** class-transformer and class-validator as they come. The first field at fault is the error. */
export function validateInput<Input extends object>(inputClass: Type<Input>, given: Fields): Input {
  const fields = [...fieldsOf(inputClass)];
  const known = Object.fromEntries(
    fields.filter((name) => given[name] !== undefined).map((name) => [name, given[name]]),
  );
  const input = toInstance(inputClass, known);
  const [first] = validateSync(input, {
    whitelist: true,
    forbidNonWhitelisted: true,
    forbidUnknownValues: false,
    stopAtFirstError: true,
  }).sort((one, other) => fields.indexOf(one.property) - fields.indexOf(other.property));
  if (first) throw toApiError(first);
  return input;
}

function toInstance<Input>(inputClass: Type<Input>, known: Fields): Input {
  try {
    return plainToInstance(inputClass, known, { exposeUnsetFields: false });
  } catch (error) {
    // class-transformer takes a nested key of this name for a class, and tries to construct it.
    const field = Object.keys(known).find((name) => holdsKey(known[name], 'constructor'));
    throw field === undefined ? error : unknownField(`${field}.constructor`);
  }
}

function holdsKey(value: unknown, key: string): boolean {
  if (!isStructure(value)) return false;
  return Object.hasOwn(value, key) || Object.values(value).some((part) => holdsKey(part, key));
}

/** A nested field is named by its path, such as `limits.0.credits`. */
function toApiError(error: ValidationError, parentPath = ''): ApiError {
  const { property, constraints = {}, children: [child] = [] } = error;
  const param = parentPath + property;
  const [message] = Object.values(constraints);
  if (message === undefined && child) return toApiError(child, `${param}.`);
  if (ValidationTypes.WHITELIST in constraints) return unknownField(param);
  if (error.value === undefined) return invalidField(param, 'is required');
  if (error.value instanceof Fault) {
    const { wrong } = error.value;
    return typeof wrong === 'string'
      ? invalidField(param, wrong)
      : invalidField(`${param}.${wrong.path}`, wrong.words);
  }
  if (ValidationTypes.NESTED_VALIDATION in constraints) {
    return invalidField(param, 'must be an object');
  }
  return new ApiError('invalid_request', {
    param,
    message: message?.startsWith(property) ? parentPath + message : message,
  });
}
