import { IsOneOf, IsReason, MayBeBlank } from '../../http/input/fields';
import { PageInput } from '../../http/paging';
import { EVENT_STATUSES, type EventStatus } from '../../payments/inbox/stripe-event.dto';

export class StripeEventsInput extends PageInput {
  @MayBeBlank()
  @IsOneOf(EVENT_STATUSES)
  status?: EventStatus;
}

export class DismissalInput {
  /**
   * What was done instead. Kept in the audit record.
   * @example 'Refunded at Stripe'
   */
  @IsReason()
  reason!: string;
}
