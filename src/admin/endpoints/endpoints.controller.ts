import { Controller, Delete, Get, HttpCode, Post, Put, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../auth/access';
import type { StaffRequest } from '../../auth/caller';
import { Deliveries } from '../../events/endpoints/deliveries.service';
import { Endpoints } from '../../events/endpoints/endpoints.service';
import { BodyInput, PathInput, QueryInput } from '../../http/input/decorators';
import { identifier } from '../../http/input/field-types';
import { MayFail } from '../../http/openapi/decorators';
import { invalidCursor, toPage } from '../../http/paging';
import { NoteInput } from '../note.input';
import { SendsEvents } from './delivery.callback';
import {
  DeliveriesReplayed,
  DeliveryPage,
  EndpointBody,
  EndpointDeleted,
  EndpointPage,
  EndpointTested,
  EndpointWithSecret,
  toDeliveryItem,
  toEndpointBody,
} from './endpoints.dto';
import {
  DeliveriesInput,
  EndpointInput,
  EndpointReplayInput,
  RotationInput,
} from './endpoints.input';

const IdInPath = () => PathInput('id', identifier);

const termsOf = ({ url, types }: EndpointInput) => ({
  url,
  types: types ? [...new Set(types)] : null,
});

@ApiTags('Staff: endpoints')
@Controller('admin/api/endpoints')
export class EndpointsController {
  constructor(
    private readonly endpoints: Endpoints,
    private readonly deliveries: Deliveries,
  ) {}

  /**
   * Have events sent to a URL
   *
   * @remarks It gets the events that happen from now on. There can be 20 endpoints.
   */
  @Post()
  @HttpCode(200)
  @Access.staff('admin')
  @SendsEvents()
  async createEndpoint(
    @Req() author: StaffRequest,
    @BodyInput(EndpointInput) input: EndpointInput,
  ): Promise<EndpointWithSecret> {
    const made = await this.endpoints.create({ author, reason: input.reason }, termsOf(input));
    return { ...toEndpointBody(made.endpoint), secret: made.secret };
  }

  /** List endpoints, newest first */
  @Get()
  @Access.staff('viewer')
  async listEndpoints(): Promise<EndpointPage> {
    return { items: (await this.endpoints.list()).map(toEndpointBody), nextCursor: null };
  }

  /** List an endpoint's deliveries, newest first */
  @Get(':id/deliveries')
  @Access.staff('viewer')
  @MayFail('not_found', 'invalid_cursor')
  async listDeliveries(
    @IdInPath() id: string,
    @QueryInput(DeliveriesInput) { limit, cursor, status }: DeliveriesInput,
  ): Promise<DeliveryPage> {
    if (cursor !== undefined && !/^\d{1,18}$/.test(cursor)) throw invalidCursor();
    const rows = await this.deliveries.list(id, {
      limit: limit + 1,
      beforePosition: cursor,
      status,
    });
    const { items, nextCursor } = toPage(rows, limit, ({ position }) => position);
    return { items: items.map(toDeliveryItem), nextCursor };
  }

  /**
   * Send a test event
   *
   * @remarks Makes one attempt with an `endpoint.test` event, also to a disabled endpoint, and answers with what came of it.
   */
  @Post(':id/test')
  @HttpCode(200)
  @Access.staff('admin')
  @MayFail('not_found')
  async testEndpoint(
    @Req() author: StaffRequest,
    @IdInPath() id: string,
    @BodyInput(NoteInput) { reason }: NoteInput,
  ): Promise<EndpointTested> {
    const { eventId, reply } = await this.deliveries.test({ author, reason }, id);
    const { status, error } = reply;
    return { event_id: eventId, delivered: error === null, response_status: status, error };
  }

  /**
   * Send an event again, or all that failed
   *
   * @remarks Each keeps its id, and gets ten new attempts.
   */
  @Post(':id/replay')
  @HttpCode(200)
  @Access.staff('support')
  @MayFail('not_found')
  async replayDeliveries(
    @Req() author: StaffRequest,
    @IdInPath() id: string,
    @BodyInput(EndpointReplayInput) { event_id: eventId, reason }: EndpointReplayInput,
  ): Promise<DeliveriesReplayed> {
    const replaying = eventId
      ? this.deliveries.replayEvent({ author, reason }, id, eventId)
      : this.deliveries.replayFailures({ author, reason }, id);
    return { replayed: await replaying };
  }

  /**
   * Give an endpoint a new secret
   *
   * @remarks Deliveries carry a signature for each secret in use, so the receiver can change over at any time.
   */
  @Post(':id/rotate')
  @HttpCode(200)
  @Access.staff('admin')
  @MayFail('not_found')
  async rotateEndpointSecret(
    @Req() author: StaffRequest,
    @IdInPath() id: string,
    @BodyInput(RotationInput) { overlap_seconds, reason }: RotationInput,
  ): Promise<EndpointWithSecret> {
    const made = await this.endpoints.rotate({ author, reason }, id, overlap_seconds);
    return { ...toEndpointBody(made.endpoint), secret: made.secret };
  }

  /** Stop sending to an endpoint; its deliveries wait */
  @Post(':id/disable')
  @HttpCode(200)
  @Access.staff('admin')
  @MayFail('not_found')
  async disableEndpoint(
    @Req() author: StaffRequest,
    @IdInPath() id: string,
    @BodyInput(NoteInput) { reason }: NoteInput,
  ): Promise<EndpointBody> {
    return toEndpointBody(await this.endpoints.setStatus({ author, reason }, id, 'disabled'));
  }

  /** Send to a disabled endpoint again, beginning with what has waited */
  @Post(':id/enable')
  @HttpCode(200)
  @Access.staff('admin')
  @MayFail('not_found')
  async enableEndpoint(
    @Req() author: StaffRequest,
    @IdInPath() id: string,
    @BodyInput(NoteInput) { reason }: NoteInput,
  ): Promise<EndpointBody> {
    return toEndpointBody(await this.endpoints.setStatus({ author, reason }, id, 'enabled'));
  }

  /** Read an endpoint */
  @Get(':id')
  @Access.staff('viewer')
  @MayFail('not_found')
  async getEndpoint(@IdInPath() id: string): Promise<EndpointBody> {
    return toEndpointBody(await this.endpoints.read(id));
  }

  /**
   * Replace an endpoint's URL and types
   *
   * @remarks Its secret stays, and pending deliveries go to the new URL.
   */
  @Put(':id')
  @Access.staff('admin')
  @MayFail('not_found')
  async changeEndpoint(
    @Req() author: StaffRequest,
    @IdInPath() id: string,
    @BodyInput(EndpointInput) input: EndpointInput,
  ): Promise<EndpointBody> {
    const by = { author, reason: input.reason };
    return toEndpointBody(await this.endpoints.change(by, id, termsOf(input)));
  }

  /** Delete an endpoint, with its secrets and its deliveries */
  @Delete(':id')
  @Access.staff('admin')
  @MayFail('not_found')
  async deleteEndpoint(
    @Req() author: StaffRequest,
    @IdInPath() id: string,
    @BodyInput(NoteInput) { reason }: NoteInput,
  ): Promise<EndpointDeleted> {
    await this.endpoints.delete({ author, reason }, id);
    return { id, deleted: true };
  }
}
