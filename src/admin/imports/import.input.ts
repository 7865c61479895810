import { IsOptional } from 'class-validator';
import type { FieldType } from '../../http/input/field';
import { oneOf } from '../../http/input/field-types';
import { Is, IsFlag, IsIdentifier, IsOneOf, IsText, MayBeBlank } from '../../http/input/fields';
import type { DecimalMark } from './cells/amount.cell';
import type { DateOrder } from './cells/expiry.cell';
import { isKnownEncoding } from './file/encoding';

const encoding: FieldType<string> = {
  fault: (given) => (isKnownEncoding(given) ? undefined : 'must be a name such as windows-1250'),
  schema: { type: 'string' },
};

const decimalMark: FieldType<DecimalMark> = {
  ...oneOf(['.', ',']),
  fault: (given) => (given === '.' || given === ',' ? undefined : 'must be a point or a comma'),
};

const utcOffset: FieldType<string> = {
  // A query turns an unescaped plus into a space.
  fault: (given) =>
    typeof given === 'string' && /^[-+ ]?([01]\d|2[0-3]):[0-5]\d$/.test(given)
      ? undefined
      : 'must be like -05:00',
  convert: (given: string) => given.trim().padStart(6, '+'),
  schema: { type: 'string' },
};

export class ImportInput {
  /** Check the file and report, but apply nothing. */
  @IsOptional()
  @IsFlag()
  dry_run?: boolean;

  /** The users paid for these credits, so reports count them as paid. By default, promotional. */
  @MayBeBlank()
  @IsFlag()
  paid?: boolean;

  /** For a file without a byte-order mark. By default UTF-8, UTF-16 or Windows-1252. */
  @MayBeBlank()
  @Is(encoding)
  encoding?: string;

  /** Settles amounts such as 1,200 where the file does not. */
  @MayBeBlank()
  @Is(decimalMark)
  decimal_mark?: DecimalMark;

  /** Settles dates such as 03/04/2027 where the file does not. */
  @MayBeBlank()
  @IsOneOf(['day_first', 'month_first'])
  date_order?: DateOrder;

  /** For expiries that have no offset, such as 00:00 or -05:00. */
  @MayBeBlank()
  @Is(utcOffset)
  utc_offset?: string;

  /** What an expiry without a time, such as 2040-01-31, means. By default the start of that day. */
  @MayBeBlank()
  @IsOneOf(['start_of_day', 'end_of_day'])
  bare_date?: 'start_of_day' | 'end_of_day';

  /** For a file without `expires_at`: the column that holds the expiries, or `none`. */
  @MayBeBlank()
  @IsText(255)
  expiry_column?: string;

  /** `exact` insists on long ids that end in zeros, as if a spreadsheet had rounded them. */
  @MayBeBlank()
  @IsOneOf(['exact'])
  long_ids?: 'exact';
}

export class ProgressInput {
  /** From the file's dry run. By default, the latest import. */
  @MayBeBlank()
  @IsIdentifier()
  file_id?: string;
}
