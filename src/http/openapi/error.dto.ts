import { ApiProperty } from '@nestjs/swagger';
import { ERRORS } from '../error-catalogue';

export class BadRow {
  /** As a spreadsheet numbers it. */
  row!: number;

  column!: string | null;

  message!: string;
}

/** The cap that refused. Of several, it is the one that resets last. */
export class CapReached {
  /** @example 'monthly' */
  name!: string;

  /** @example 0.5 */
  remaining!: number;

  /** @example '2030-02-01T00:00:00.000Z' */
  resets_at!: string;
}

export class ErrorBody {
  /** The same as `message`. */
  error!: string;

  @ApiProperty({ enum: [...new Set(Object.values(ERRORS).map(({ type }) => type))] })
  type!: string;

  @ApiProperty({ enum: Object.keys(ERRORS), description: 'The field to branch on.' })
  code!: string;

  /** For people. Its wording may change. */
  message!: string;

  /** The field at fault, if one is. */
  param!: string | null;

  request_id!: string;

  doc_url!: string | null;

  statusCode!: number;

  @ApiProperty({ enum: [false], required: false, description: 'On deduct, holds and capture.' })
  allowed?: boolean;

  @ApiProperty({ enum: [0], required: false, description: 'On balance.' })
  credits?: number;

  @ApiProperty({ type: [Object], maxItems: 0, required: false, description: 'On transactions.' })
  items?: object[];

  /** On transactions; always null. */
  nextCursor?: string | null;

  /** On topup-session; always null. */
  url?: string | null;

  /** With `insufficient_balance` and `cap_reached`. */
  balanceBefore?: number;

  /** With `insufficient_balance`: what the balance would have to be. With `cap_reached`: the cost. */
  required?: number;

  /** With `cap_reached`. */
  cap?: CapReached;

  /** With a capture that is refused because one was already made: the answer to that one. */
  capture?: Record<string, unknown>;

  /** On an import: the file's first 100 faults. */
  bad_rows?: BadRow[];

  /** On an import: the columns that may hold expiries, for `expiry_column`. */
  expiry_columns?: string[];

  /** On a report whose period starts before the upgrade from 1.0.0: the first time that it takes. */
  earliest?: string;
}
