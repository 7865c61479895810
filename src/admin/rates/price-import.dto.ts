import type { ImportPlan } from '../../rates/imports/price-import.service';
import { RateBody, toRateBody } from '../../rates/rate.dto';

export class SkippedModel {
  model!: string;

  reason!: string;
}

export class ImportedRate {
  /** Null for a new rate. */
  before!: RateBody | null;

  after!: RateBody;
}

export class PriceImportReport {
  created!: number;

  changed!: number;

  unchanged!: number;

  skipped!: SkippedModel[];

  /** Each rate that is created or changed. Only with `details=true`. */
  changes?: ImportedRate[];
}

export function toImportReport(
  { changes, unchanged, skipped }: ImportPlan,
  withDetails: boolean,
): PriceImportReport {
  const changed = changes.filter(({ before }) => before).length;
  return {
    created: changes.length - changed,
    changed,
    unchanged,
    skipped,
    changes: withDetails
      ? changes.map(({ before, after }) => ({
          before: before ? toRateBody(before) : null,
          after: toRateBody(after),
        }))
      : undefined,
  };
}
