import type { ApiPropertyOptions } from '@nestjs/swagger';
import { byPart, isObject, MAX_PARTS, partNameFault } from '../../api/parts.fields';
import type { Decimal } from '../../common/amounts';
import { PICOS_PER_MICRO, type Tier } from '../../common/prices';
import { faultAt, type FieldType, type StructureType } from '../../http/input/field';
import { credits, integer } from '../../http/input/field-types';
import { MAX_TIERS, parsePrice, priceFault, toPicos } from '../../rates/exact-price';

const amount = credits('not negative');

const price: Required<FieldType<bigint>> = {
  fault(given) {
    const value = parsePrice(given);
    return value ? priceFault(value) : amount.fault(given);
  },
  convert: (given) => toPicos(parsePrice(given) as Decimal),
  schema: amount.schema,
};

/** Also takes what is nearly a millionth, as any amount does. */
export const unitPrice: FieldType<bigint> = {
  ...price,
  fault: (given) => amount.fault(given) && price.fault(given),
  convert: (given) =>
    price.fault(given)
      ? (amount.convert?.(given) as bigint) * PICOS_PER_MICRO
      : price.convert(given),
};

export const partPrices = byPart(price);

const threshold = integer(0, MAX_PARTS * 1_000_000_000);

function countedFault(given: unknown): string | undefined {
  const isList = Array.isArray(given) && given.length > 0 && !given.some(partNameFault);
  if (!isList) return 'must be a list of the parts that are counted';
  return new Set(given).size < given.length ? 'must not name a part twice' : undefined;
}

function tierFault(given: unknown) {
  if (!isObject(given)) return 'must be an object';
  const { above, of, parts, ...others } = given;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) return faultAt(unknown, 'is not a known field');
  return (
    faultAt('above', threshold.fault(above)) ??
    faultAt('of', countedFault(of)) ??
    faultAt('parts', partPrices.fault(parts))
  );
}

type GivenTier = { above: string | number; of: string[]; parts: never };

export const tiers: StructureType<Tier[]> = {
  fault(given) {
    if (!Array.isArray(given) || given.length > MAX_TIERS) {
      return `must be a list of at most ${MAX_TIERS} tiers`;
    }
    const fault = given.map((tier, index) => faultAt(index, tierFault(tier))).find(Boolean);
    if (fault) return fault;
    const thresholds = new Set(given.map(({ above }: GivenTier) => Number(above)));
    return thresholds.size < given.length ? 'must each have their own value of above' : undefined;
  },
  convert: (given: GivenTier[]) =>
    given.map(({ above, of, parts }) => ({
      above: Number(above),
      of,
      parts: partPrices.convert(parts),
    })),
  schema: {
    type: 'array',
    maxItems: MAX_TIERS,
    items: {
      type: 'object',
      required: ['above', 'of', 'parts'],
      properties: {
        above: threshold.schema,
        of: { type: 'array', items: { type: 'string' }, minItems: 1 },
        parts: { ...partPrices.schema, type: 'object' },
      },
    },
  } as ApiPropertyOptions,
};

/** For a field where `null` says something else than absence. */
export function orNull<Value>(type: StructureType<Value>): StructureType<Value | null> {
  return {
    fault: (given) => (given === null ? undefined : type.fault(given)),
    convert: (given) => (given === null || !type.convert ? given : type.convert(given)),
    schema: { ...type.schema, nullable: true },
  };
}
