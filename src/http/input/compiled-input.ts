import type { Type } from '@nestjs/common';
import { TransformationType } from 'class-transformer';
import { getMetadataStorage, ValidationTypes } from 'class-validator';
import { fieldsOf, isStructure, validationsOf, withoutCopying } from './field';

// class-transformer exports no way to read its metadata. `compiled-input.test.ts` fails if this moves.
const { defaultMetadataStorage: transformations } =
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  require('class-transformer/cjs/storage') as typeof import('class-transformer/types/storage');

type Fields = Record<string, unknown>;
type Condition = (input: Fields, value: unknown) => boolean;

const TO_CLASS = TransformationType.PLAIN_TO_CLASS;

/**
 * `plainToInstance` and `validateSync` gather a class's metadata anew for every object, which costs
 * more than the rest of a charge in a batch. This gathers it once. The result only ever accepts:
 * whatever it gives `undefined` for is left to the libraries, and so is every error message.
 */
export function compileInput<Input extends object>(
  inputClass: Type<Input>,
): (given: Fields) => Input | undefined {
  if (!isFlat(inputClass)) return () => undefined;
  const steps = [...fieldsOf(inputClass)].map((name) => stepFor(inputClass, name));
  // Arguments are used again, since the collector's work shows in the rate of batches.
  const passed = { value: undefined as unknown, key: '', obj: {}, type: TO_CLASS, options: {} };
  return (given) => {
    const input = new inputClass() as Fields;
    passed.obj = given;
    for (const { name, takesStructures, transforms } of steps) {
      passed.value = given[name];
      if (passed.value === undefined) continue;
      if (!takesStructures && isStructure(passed.value)) return undefined;
      passed.key = name;
      for (const { transformFn } of transforms) passed.value = transformFn(passed);
      if (passed.value !== undefined) input[name] = passed.value;
    }
    for (const step of steps) if (!passes(step, input)) return undefined;
    return input as Input;
  };
}

function passes({ name, conditions, checks }: ReturnType<typeof stepFor>, input: Fields): boolean {
  const value = input[name];
  for (const applies of conditions) if (!applies(input, value)) return true;
  for (const { constraint, constraints } of checks) {
    const subject = { value, constraints, object: input, property: name, targetName: '' };
    if (constraint.validate(value, subject) !== true) return false;
  }
  return true;
}

/** Whether the class needs nothing but transforms, conditions and constraints on whole values. */
function isFlat(inputClass: Type<object>): boolean {
  const understood = [ValidationTypes.CUSTOM_VALIDATION, ValidationTypes.CONDITIONAL_VALIDATION];
  return (
    transformations.getStrategy(inputClass) === 'none' &&
    transformations.getExposedMetadatas(inputClass).length === 0 &&
    transformations.getExcludedMetadatas(inputClass).length === 0 &&
    validationsOf(inputClass).every(({ type, each, validateIf, propertyName }) => {
      const converter = transformations.findTypeMetadata(inputClass, propertyName);
      const keepsType = !converter || converter.typeFunction === withoutCopying;
      return understood.includes(type) && !each && !validateIf && keepsType;
    })
  );
}

function stepFor(inputClass: Type<object>, name: string) {
  const ofType = (type: string) =>
    validationsOf(inputClass).filter((rule) => rule.propertyName === name && rule.type === type);
  return {
    name,
    takesStructures: Boolean(transformations.findTypeMetadata(inputClass, name)),
    transforms: transformations.findTransformMetadatas(inputClass, name, TO_CLASS),
    conditions: ofType(ValidationTypes.CONDITIONAL_VALIDATION).map(
      ({ constraints }) => constraints[0] as Condition,
    ),
    checks: ofType(ValidationTypes.CUSTOM_VALIDATION).flatMap(({ constraintCls, constraints }) =>
      getMetadataStorage()
        .getTargetValidatorConstraints(constraintCls)
        .map(({ instance }) => ({ constraint: instance, constraints })),
    ),
  };
}
