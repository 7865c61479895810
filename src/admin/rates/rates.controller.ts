import { Controller, Delete, Get, Put, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { AuditLog } from '../../audit/audit-log.service';
import { Access } from '../../auth/access';
import type { StaffRequest } from '../../auth/caller';
import { BodyInput, PathInput, QueryInput } from '../../http/input/decorators';
import { trimmedIdentifier } from '../../http/input/field-types';
import { MayFail } from '../../http/openapi/decorators';
import { PageInput } from '../../http/paging';
import { RATE_ACTIONS, RateEditor } from '../../rates/rate-editor.service';
import { RateBody, toRateBody } from '../../rates/rate.dto';
import { NoteInput } from '../note.input';
import { RateChangePage, RateDeleted, toRateChange } from './rates.dto';
import { RateInput } from './rates.input';

const FeatureInPath = () => PathInput('feature', trimmedIdentifier);

@ApiTags('Staff: rates')
@Controller('admin/api/rates/:feature')
export class StaffRatesController {
  constructor(
    private readonly editor: RateEditor,
    private readonly audit: AuditLog,
  ) {}

  /**
   * Set a feature's rate
   *
   * @remarks In force on every instance within a second. Open holds keep the rate they were made at.
   */
  @Put()
  @Access.staff('admin')
  async setRate(
    @Req() request: StaffRequest,
    @FeatureInPath() feature: string,
    @BodyInput(RateInput) { credits, label, unit, reason }: RateInput,
  ): Promise<RateBody> {
    const change = { feature, rateMicros: credits, label, unit };
    return toRateBody(await this.editor.set(request, change, reason));
  }

  /** Stop selling a feature */
  @Delete()
  @Access.staff('admin')
  @MayFail('not_found')
  async deleteRate(
    @Req() request: StaffRequest,
    @FeatureInPath() feature: string,
    @BodyInput(NoteInput) { reason }: NoteInput,
  ): Promise<RateDeleted> {
    await this.editor.delete(request, feature, reason);
    return { feature, deleted: true };
  }

  /** List the changes to a feature's rate, newest first */
  @Get('history')
  @Access.staff('viewer')
  @MayFail('invalid_cursor')
  async listRateChanges(
    @FeatureInPath() feature: string,
    @QueryInput(PageInput) page: PageInput,
  ): Promise<RateChangePage> {
    const filter = { subject: feature, action: RATE_ACTIONS };
    const { items, nextCursor } = await this.audit.page(filter, page);
    return { items: items.map(toRateChange), nextCursor };
  }
}
