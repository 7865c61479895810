import { applyDecorators } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { IsOptional } from 'class-validator';
import { isObject, usageByPart } from '../../api/parts.fields';
import { identifierFault } from '../../common/identifiers';
import type { Usage } from '../../common/prices';
import { faultAt, type StructureType } from '../../http/input/field';
import { Is, IsText, MayBeBlank, MayBeOmitted } from '../../http/input/fields';

const MAX_METADATA_ENTRIES = 20;
const MAX_METADATA_BYTES = 2048;

const usageOfSomething: StructureType<Usage> = {
  ...usageByPart,
  fault: (given) =>
    usageByPart.fault(given) ??
    (Object.values(given as object).some((used) => Number(used) > 0)
      ? undefined
      : 'must have a count above 0'),
};

/** Only finished work may turn out to have used nothing. */
export const IsUsage = (least: 'above zero' | 'zero'): PropertyDecorator =>
  applyDecorators(MayBeOmitted(), Is(least === 'zero' ? usageByPart : usageOfSomething));

export const IsDescription = (): PropertyDecorator =>
  applyDecorators(
    MayBeBlank(),
    IsText(200),
    ApiProperty({ description: "Shown in the wallet's history. No part of a key's meaning." }),
  );

function metadataValueFault(value: unknown): string | undefined {
  if (typeof value !== 'string') return 'must be a string';
  // PostgreSQL can store neither.
  const isStorable = value.isWellFormed() && !value.includes('\0');
  return isStorable ? undefined : 'must not contain NUL or lone surrogates';
}

const metadata: StructureType<Record<string, string>> = {
  fault(given) {
    if (!isObject(given)) return 'must be an object of strings';
    const entries = Object.entries(given);
    if (entries.length > MAX_METADATA_ENTRIES)
      return `must have at most ${MAX_METADATA_ENTRIES} keys`;
    let bytes = 0;
    for (const [key, value] of entries) {
      const keyFault = identifierFault(key);
      if (keyFault) return `has a key that ${keyFault}`;
      const fault = metadataValueFault(value);
      if (fault) return faultAt(key, fault);
      bytes += Buffer.byteLength(key) + Buffer.byteLength(value as string);
    }
    return bytes > MAX_METADATA_BYTES ? 'must have at most 2 KiB of keys and values' : undefined;
  },
  schema: {
    description:
      'Your own notes, 2 KiB at most. Only your product, `WALLET_SERVICE_KEY` and staff see them.',
    type: Object,
    additionalProperties: { type: 'string' },
    maxProperties: MAX_METADATA_ENTRIES,
  },
};

export const IsMetadata = (): PropertyDecorator => applyDecorators(IsOptional(), Is(metadata));
