import { Controller, Get, HttpCode, Post, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { NoteInput } from '../note.input';
import { Access } from '../../auth/access';
import type { StaffRequest } from '../../auth/caller';
import { BodyInput, PathInput, QueryInput } from '../../http/input/decorators';
import { identifier } from '../../http/input/field-types';
import { MayFail } from '../../http/openapi/decorators';
import { StripeEventBody, StripeEventPage } from '../../payments/inbox/stripe-event.dto';
import { EventReview } from '../../payments/inbox/event-review.service';
import { DismissalInput, StripeEventsInput } from './stripe-events.input';

@ApiTags('Staff: Stripe')
@Controller('admin/api/stripe-events')
export class StripeEventsController {
  constructor(private readonly review: EventReview) {}

  /** List Stripe events, newest first */
  @Get()
  @Access.staff('viewer')
  @MayFail('invalid_cursor')
  listStripeEvents(
    @QueryInput(StripeEventsInput) input: StripeEventsInput,
  ): Promise<StripeEventPage> {
    return this.review.list(input);
  }

  /**
   * Try a Stripe event again
   *
   * @remarks Always safe: only the difference to what the payment is worth is posted. The answer's
   * `status` and `reason` say how it went.
   */
  @Post(':id/replay')
  @HttpCode(200)
  @Access.staff('support')
  @MayFail('not_found', 'not_enabled')
  replayStripeEvent(
    @Req() request: StaffRequest,
    @PathInput('id', identifier) id: string,
    @BodyInput(NoteInput) { reason }: NoteInput,
  ): Promise<StripeEventBody> {
    return this.review.replay(request, id, reason);
  }

  /**
   * Close the review of a Stripe event
   *
   * @remarks For what was put right by hand. The event becomes `ignored`, and no credits move.
   */
  @Post(':id/dismiss')
  @HttpCode(200)
  @Access.staff('support')
  @MayFail('not_found')
  dismissStripeEvent(
    @Req() request: StaffRequest,
    @PathInput('id', identifier) id: string,
    @BodyInput(DismissalInput) { reason }: DismissalInput,
  ): Promise<StripeEventBody> {
    return this.review.dismiss(request, id, reason);
  }
}
