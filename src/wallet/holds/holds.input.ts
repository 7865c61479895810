import type { Decimal } from '../../common/amounts';
import { Field } from '../../http/input/field';
import { count, integer } from '../../http/input/field-types';
import { DeductInput } from '../charges/charges.input';
import { KeyField, UserIdField } from '../common.input';

export class HoldInput extends DeductInput {
  @Field(integer(1, 604_800), {
    default: 900,
    description: 'After this long the hold expires, and its credits return.',
  })
  ttl_seconds!: number;
}

export class HoldOwnerInput {
  @UserIdField()
  user_id!: string;
}

export class ReleaseInput extends HoldOwnerInput {
  @KeyField('job:81')
  idempotency_key?: string;
}

export class CaptureInput extends ReleaseInput {
  @Field(count('zero'), {
    optional: true,
    example: 1,
    description: "Units really used, at the hold's rate. By default, the hold's count.",
  })
  count?: Decimal;
}
