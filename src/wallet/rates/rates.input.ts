import { IsOptional } from 'class-validator';
import { identifier } from '../../http/input/field-types';
import { Is } from '../../http/input/fields';

export class RatesInput {
  /**
   * Only features that start with this, which may be empty. Rates with parts are listed only when
   * it is given, so that a program that knows nothing of parts cannot take them for free.
   */
  @IsOptional()
  @Is({
    fault: (given) => (given === '' ? undefined : identifier.fault(given)),
    schema: { type: 'string' },
  })
  prefix?: string;
}
