import { Controller, Delete, Get, Put, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { In } from 'typeorm';
import { Access } from '../../auth/access';
import type { StaffRequest } from '../../auth/caller';
import { Database } from '../../database/database';
import { BodyInput, PathInput, QueryInput } from '../../http/input/decorators';
import { trimmedIdentifier } from '../../http/input/field-types';
import { MayFail } from '../../http/openapi/decorators';
import { PageInput } from '../../http/paging';
import { RateBody, toRateBody } from '../../rates/rate.dto';
import { readAuditPage } from '../audit/audit-page';
import { NoteInput } from '../note.input';
import { RATE_ACTIONS, RateEditor } from '../../rates/rate-editor.service';
import { RateChangePage, RateDeleted, toRateChange } from './rates.dto';
import { RateInput } from './rates.input';

const FeatureInPath = () => PathInput('feature', trimmedIdentifier);

@ApiTags('Staff: rates')
@Controller('admin/api/rates/:feature')
export class StaffRatesController {
  constructor(
    private readonly editor: RateEditor,
    private readonly database: Database,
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
    @BodyInput(RateInput) input: RateInput,
  ): Promise<RateBody> {
    return toRateBody(await this.editor.set(request, feature, input));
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
    const filter = { subject: feature, action: In(RATE_ACTIONS) };
    const { items, nextCursor } = await readAuditPage(this.database, filter, page);
    return { items: items.map(toRateChange), nextCursor };
  }
}
