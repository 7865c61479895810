import { IntersectionType } from '@nestjs/swagger';
import { IsName, IsOneOf, IsUserId, MayBeBlank } from '../../http/input/fields';
import { PageInput } from '../../http/paging';
import { PAYMENT_STATUSES, type PaymentStatus } from '../../payments/settlement/payment';
import { NoteInput } from '../note.input';
import { PeriodInput } from '../period.input';

export class PaymentsInput extends IntersectionType(PageInput, PeriodInput) {
  @MayBeBlank()
  @IsUserId()
  user_id?: string;

  @MayBeBlank()
  @IsOneOf(PAYMENT_STATUSES)
  status?: PaymentStatus;
}

export class RecheckInput extends NoteInput {
  /**
   * The id of its Checkout Session or payment intent, or of a charge, refund or dispute of it.
   * @example 'cs_test_a1B2c3'
   */
  @IsName()
  stripe_id!: string;
}
