import { Field } from '../../http/input/field';
import { oneOf, reason } from '../../http/input/field-types';
import { PageInput } from '../../http/paging';
import { EVENT_STATUSES, type EventStatus } from '../../payments/inbox/stripe-event.dto';

export class StripeEventsInput extends PageInput {
  @Field({ ...oneOf(EVENT_STATUSES), absent: [''] }, { optional: true })
  status?: EventStatus;
}

export class DismissalInput {
  @Field(reason, { description: 'What was done instead. Kept in the audit record.' })
  reason!: string;
}
