import type { Decimal } from '../common/amounts';
import { faultAt, type FieldType, isStructure, type StructureType } from '../http/input/field';
import { count } from '../http/input/field-types';

export const MAX_PARTS = 16;

export const partNameFault = (name: unknown) =>
  typeof name === 'string' && /^[\w.:-]{1,64}$/.test(name)
    ? undefined
    : 'is no name for a part, which has 1 to 64 letters, digits or any of _ . : -';

export const isObject = (given: unknown): given is Record<string, unknown> =>
  isStructure(given) && !Array.isArray(given);

/** A value for each part. It becomes a `Map`, in which `__proto__` is a name like any other. */
export function byPart<Value>(
  value: Required<FieldType<Value>>,
): Required<StructureType<ReadonlyMap<string, Value>>> {
  return {
    fault(given) {
      const names = isObject(given) ? Object.keys(given) : [];
      if (!isObject(given) || names.length < 1 || names.length > MAX_PARTS) {
        return `must be an object that names 1 to ${MAX_PARTS} parts`;
      }
      for (const name of names) {
        const fault = partNameFault(name) ?? value.fault(given[name]);
        if (fault) return faultAt(name, fault);
      }
      return undefined;
    },
    convert: (given: Record<string, never>) =>
      new Map(Object.entries(given).map(([name, each]) => [name, value.convert(each)])),
    schema: {
      type: Object,
      additionalProperties: { oneOf: [{ type: 'number' }, { type: 'string' }] },
      minProperties: 1,
      maxProperties: MAX_PARTS,
    },
  };
}

export const usageByPart = byPart(count('zero') as Required<FieldType<Decimal>>);
