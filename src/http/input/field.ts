import { applyDecorators } from '@nestjs/common';
import { ApiProperty, type ApiPropertyOptions } from '@nestjs/swagger';
import { Transform, Type, type TypeHelpOptions } from 'class-transformer';
import {
  getMetadataStorage,
  IS_OPTIONAL,
  IsOptional,
  ValidateBy,
  ValidateIf,
} from 'class-validator';

/** What is wrong inside an object or a list, and where: `0.parts.input`. */
export interface InnerFault {
  readonly path: string;
  readonly words: string;
}

/** Says that the fault lies under that key. */
export function faultAt(key: string | number, fault: string | InnerFault | undefined) {
  if (fault === undefined) return undefined;
  const name = String(key).slice(0, 100).toWellFormed();
  return typeof fault === 'string'
    ? { path: name, words: fault }
    : { path: `${name}.${fault.path}`, words: fault.words };
}

/** What an object or a list accepts. */
export type StructureType<Value> = FieldType<Value, string | InnerFault>;

/** What a field accepts. */
export interface FieldType<Value, Wrong = string> {
  /** What is wrong with a given value, as the end of a sentence that starts with the field's name. */
  fault(given: unknown): Wrong | undefined;
  /** Turns a faultless value into what the handler gets. */
  convert?(given: never): Value;
  readonly schema: ApiPropertyOptions;
}

/** class-transformer runs first, so a value that cannot be converted reaches class-validator as this. */
export class Fault {
  constructor(readonly wrong: string | InnerFault) {}
}

export const isStructure = (value: unknown): value is object =>
  typeof value === 'object' && value !== null;

/**
 * class-transformer copies a list or an object before any `@Transform` sees it, and drops keys such
 * as `constructor`. Reducing it to a boolean prevents that, and `Is` then reads it as it was sent.
 */
export const withoutCopying = (field?: TypeHelpOptions) =>
  isStructure(field?.object[field.property]) ? Boolean : Object;

/** Makes a property decorator of a type: one `@Transform`, one constraint and one `@ApiProperty`. */
export function Is(type: StructureType<unknown>): PropertyDecorator {
  return (prototype, property) => {
    const read = (given: unknown) => {
      if (given === undefined) return undefined;
      if (given === null && takesNull(prototype.constructor, String(property))) return undefined;
      const fault = type.fault(given);
      if (fault !== undefined) return new Fault(fault);
      return type.convert ? type.convert(given as never) : given;
    };
    // Given a list, class-transformer constructs the property's declared type, and `BigInt` throws.
    Reflect.defineMetadata('design:type', Object, prototype, property);
    applyDecorators(
      Type(withoutCopying),
      Transform(({ value, obj, key }) => {
        const sent = (obj as Record<string, unknown>)[key];
        return read(isStructure(sent) ? sent : value);
      }),
      ValidateBy({
        name: 'is',
        validator: {
          validate: (value) => value !== undefined && !(value instanceof Fault),
          // `parseInput` words the error. Here a `$value` in a caller's key would be substituted.
          defaultMessage: () => '$property is not valid',
        },
      }),
      ApiProperty(type.schema),
    )(prototype, property);
  };
}

/** Like `@IsOptional()`, but `null` is refused: for a field whose absence means an amount. */
export const MayBeOmitted = () => ValidateIf((_, value) => value !== undefined);

/** Like `@IsOptional()`, and `""` counts as absent too, as a form sends a field left blank. */
export const MayBeBlank = (): PropertyDecorator =>
  applyDecorators(
    IsOptional(),
    Transform(({ value, obj, key }) =>
      (obj as Record<string, unknown>)[key] === '' ? undefined : (value as unknown),
    ),
  );

/** What class-validator knows about a class, inherited fields included. */
export function validationsOf(inputClass: object) {
  return getMetadataStorage().getTargetValidationMetadatas(inputClass as never, '', false, false);
}

const nullableFields = new Map<object, Set<string>>();

/** Whether the field has `@IsOptional()`. */
export function takesNull(inputClass: object, field: string): boolean {
  let fields = nullableFields.get(inputClass);
  if (!fields) {
    const optional = validationsOf(inputClass).filter(({ name }) => name === IS_OPTIONAL);
    nullableFields.set(inputClass, (fields = new Set(optional.map((rule) => rule.propertyName))));
  }
  return fields.has(field);
}

/** The fields of an input class in the order of their declaration, inherited ones first. */
export function fieldsOf(inputClass: object): Set<string> {
  const parent = Object.getPrototypeOf(inputClass) as object;
  return new Set([
    ...(parent === Function.prototype ? [] : fieldsOf(parent)),
    ...validationsOf(inputClass).map(({ propertyName }) => propertyName),
  ]);
}
