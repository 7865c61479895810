import { IsOptional } from 'class-validator';
import type { PartPrices, Tier } from '../../common/prices';
import { identifier } from '../../http/input/field-types';
import {
  Is,
  IsIdentifier,
  IsOneOf,
  IsText,
  IsTime,
  MayBeBlank,
  MayBeOmitted,
} from '../../http/input/fields';
import { PageInput } from '../../http/paging';
import { NoteInput } from '../note.input';
import { orNull, partPrices, tiers, unitPrice } from './price.fields';

export class RateTargetInput extends NoteInput {
  /**
   * The `version` that you read, or null if there was no rate. If the rate has changed since, the
   * answer is 409. Without it, the edit applies to whatever is there.
   */
  @MayBeOmitted()
  @Is(orNull(identifier))
  version?: string | null;
}

export class RateInput extends RateTargetInput {
  /**
   * What one unit costs, to 12 decimals. Required, except that with `parts` it is 0 by default.
   * @example 0.25
   */
  @MayBeOmitted()
  @Is(unitPrice)
  credits?: bigint;

  /**
   * What one unit of each part costs, such as `{"input": 0.0000025, "output": 0.00001}`. Left out,
   * the rate keeps the parts it has. Null makes it flat.
   */
  @MayBeOmitted()
  @Is(orNull(partPrices))
  parts?: PartPrices | null;

  /**
   * The highest tier whose `of` counts add up to more than `above` prices the whole charge. Each
   * names every part. Left out, the tiers stay only if `parts` is left out too.
   */
  @MayBeOmitted()
  @Is(orNull(tiers))
  tiers?: Tier[] | null;

  /**
   * By default the label it has, or else the feature.
   * @example 'Generate an image'
   */
  @MayBeOmitted()
  @IsText(255)
  label?: string;

  /**
   * By default the unit it has, or else "unit".
   * @example 'image'
   */
  @MayBeOmitted()
  @IsText(255)
  unit?: string;

  /** Schedules the rate for a time in the future. By default it is in force at once. */
  @IsOptional()
  @IsTime()
  effective_at?: number;
}

export class CancellationInput {
  /** The time of the change to cancel. By default, all are cancelled. */
  @MayBeOmitted()
  @IsTime()
  effective_at?: number;
}

export const RATE_KINDS = ['scheduled', 'imported', 'edited'] as const;

export class RateSearchInput extends PageInput {
  /** Words that the feature or the label has, in any case. */
  @MayBeBlank()
  @IsIdentifier()
  q?: string;

  /** Only this feature. */
  @MayBeBlank()
  @IsIdentifier()
  feature?: string;

  /** Only rates with a scheduled change, those that an import set, or those that a person did. */
  @MayBeBlank()
  @IsOneOf(RATE_KINDS)
  only?: (typeof RATE_KINDS)[number];
}
