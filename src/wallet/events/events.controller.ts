import { Controller, Get, Put, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Alerts, toAlerts } from '../../api/alerts.dto';
import { originOf } from '../../api/commands';
import { expectAccepted } from '../../api/outcomes';
import { Access } from '../../auth/access';
import type { ServiceRequest } from '../../auth/caller';
import { permit } from '../../auth/permit';
import { Settings } from '../../config/settings';
import { EventFeed } from '../../events/feed/event-feed.service';
import { EventPage } from '../../events/feed/event.dto';
import { BodyInput, QueryInput } from '../../http/input/decorators';
import { ClientCall, MayFail } from '../../http/openapi/decorators';
import { FailsClosed } from '../../http/route-policy';
import { LedgerService } from '../../ledger/ledger.service';
import { AlertsInput, FeedInput } from './events.input';

@ApiTags('Events')
@Controller('io/wallet')
export class EventsController {
  constructor(
    private readonly feed: EventFeed,
    private readonly ledger: LedgerService,
    private readonly settings: Settings,
  ) {}

  /**
   * Set a wallet's low-balance threshold
   *
   * @remarks One threshold serves all products. Setting it sends nothing: only a balance that moves
   * across it does.
   */
  @Put('alerts')
  @Access.service('manage')
  @ClientCall('setAlerts')
  async setAlerts(
    @Req() request: ServiceRequest,
    @BodyInput(AlertsInput) { user_id: userId, low_balance }: AlertsInput,
  ): Promise<Alerts> {
    const lowBalanceMicros = low_balance ?? undefined;
    const origin = originOf(request);
    expectAccepted(
      await this.ledger.submit({ kind: 'setAlerts', userId, origin, lowBalanceMicros }),
    );
    return toAlerts(lowBalanceMicros, this.settings);
  }

  /**
   * Follow the events of all wallets, oldest first
   *
   * @remarks Needs the scopes `events` and `read`. Following `nextCursor` never misses an event.
   * Events are kept for 30 days. A cursor that has fallen further behind, or that a restored backup
   * does not know, is refused.
   */
  @Get('events')
  @Access.service('events')
  @FailsClosed({ items: [] })
  @MayFail('invalid_cursor')
  @ClientCall('listEvents')
  listEvents(
    @Req() { caller }: ServiceRequest,
    @QueryInput(FeedInput) { limit, cursor, type }: FeedInput,
  ): Promise<EventPage> {
    // Events tell balances.
    permit({ kind: 'service', scopes: ['read'] }, caller);
    return this.feed.read(limit, cursor, type);
  }
}
