import { Field } from '../../http/input/field';
import { credits, identifier, nullable, reason, time } from '../../http/input/field-types';
import { KeyField, UserIdField } from '../common.input';

/** A refund, apart from whose wallet it is for: staff routes have that in their path. */
export class RefundFields {
  @Field(nullable(identifier), { optional: true, description: 'The charge, by its id.' })
  transaction_id?: string;

  @Field(nullable(identifier), {
    optional: true,
    description: 'The charge, by the key that was given to `/deduct`.',
    example: 'article:my-post-slug',
  })
  charge_idempotency_key?: string;

  @Field(credits('positive'), {
    optional: true,
    description: 'By default, all that is left of the charge.',
    example: 1,
  })
  credits?: bigint;

  @Field(nullable(reason), { optional: true, example: 'The job failed' })
  reason?: string;

  @KeyField('refund:my-post-slug', 'required')
  idempotency_key?: string;
}

export class RefundInput extends RefundFields {
  @UserIdField()
  user_id!: string;
}

export class GrantFields {
  @Field(credits('positive'), { example: 5 })
  credits!: bigint;

  @Field(reason, { example: 'Welcome bonus' })
  reason!: string;

  @Field(nullable(time), {
    optional: true,
    description: 'What is unspent by then is lost. By default, never.',
    example: '2040-01-01T00:00:00Z',
  })
  expires_at?: number;

  @KeyField('welcome', 'required')
  idempotency_key?: string;
}

export class GrantInput extends GrantFields {
  @UserIdField()
  user_id!: string;
}
