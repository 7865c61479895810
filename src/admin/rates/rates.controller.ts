import { Controller, Delete, Get, Put, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { AuditLog } from '../../audit/audit-log.service';
import { Access } from '../../auth/access';
import type { StaffRequest } from '../../auth/caller';
import { BodyInput, PathInput, QueryInput } from '../../http/input/decorators';
import { trimmedIdentifier } from '../../http/input/field-types';
import { MayFail } from '../../http/openapi/decorators';
import { PageInput, toPage } from '../../http/paging';
import { PriceList } from '../../rates/price-list.service';
import { noSuchRate, RATE_ACTIONS, RateEditor, type Target } from '../../rates/rate-editor.service';
import { RateBody } from '../../rates/rate.dto';
import type { Timeline } from '../../rates/timeline';
import { decodeCursor, encodeCursor } from '../../http/cursors';
import {
  RateChangePage,
  RateChangesCancelled,
  RateDeleted,
  RateDetail,
  RateDetailPage,
  toRateChange,
  toRateDetail,
} from './rates.dto';
import { CancellationInput, RateInput, RateSearchInput, RateTargetInput } from './rates.input';

const FeatureInPath = () =>
  PathInput('feature', {
    ...trimmedIdentifier,
    schema: { ...trimmedIdentifier.schema, example: 'image.generate' },
  });

@ApiTags('Staff: rates')
@Controller('admin/api/rates')
export class StaffRatesController {
  constructor(
    private readonly editor: RateEditor,
    private readonly priceList: PriceList,
    private readonly audit: AuditLog,
  ) {}

  /** List rates, with their scheduled changes */
  @Get()
  @Access.staff('viewer')
  @MayFail('invalid_cursor')
  async searchRates(@QueryInput(RateSearchInput) input: RateSearchInput): Promise<RateDetailPage> {
    const { timelines } = await this.priceList.current();
    const found = [...timelines.values()].filter(matching(input));
    const [last = ''] = input.cursor === undefined ? [] : decodeCursor(input.cursor, 1);
    // By bytes, as the database sorted them.
    const rest = found.filter(({ feature }) => Buffer.from(feature).compare(Buffer.from(last)) > 0);
    const { items, nextCursor } = toPage(rest, input.limit, ({ feature }) => encodeCursor(feature));
    return { items: items.map(toRateDetail), total: found.length, nextCursor };
  }

  /**
   * Set or schedule a feature's rate
   *
   * @remarks In force on every instance within a second. Open holds keep the rate they were made
   * at. Write a `/` in the feature as `%2F`.
   */
  @Put(':feature')
  @Access.staff('admin')
  @MayFail('rate_changed')
  setRate(
    @Req() request: StaffRequest,
    @FeatureInPath() feature: string,
    @BodyInput(RateInput) input: RateInput,
  ): Promise<RateBody> {
    const { credits: unitPicos, parts, tiers, label, unit, effective_at: effectiveAtMs } = input;
    const edit = { unitPicos, parts, tiers, label, unit, effectiveAtMs };
    return this.editor.set(request, targetOf(feature, input), edit);
  }

  /** Read a rate, with its scheduled changes */
  @Get(':feature')
  @Access.staff('viewer')
  @MayFail('not_found')
  async getRate(@FeatureInPath() feature: string): Promise<RateDetail> {
    const timeline = (await this.priceList.current()).timelines.get(feature);
    if (!timeline) throw noSuchRate();
    return toRateDetail(timeline);
  }

  /** Cancel a rate's scheduled changes */
  @Delete(':feature/scheduled')
  @Access.staff('admin')
  @MayFail('not_found', 'rate_changed')
  async cancelRateChanges(
    @Req() request: StaffRequest,
    @FeatureInPath() feature: string,
    @QueryInput(CancellationInput) { effective_at }: CancellationInput,
    @BodyInput(RateTargetInput) input: RateTargetInput,
  ): Promise<RateChangesCancelled> {
    const cancelled = await this.editor.cancel(request, targetOf(feature, input), effective_at);
    return { feature, cancelled };
  }

  /**
   * Stop selling a feature
   *
   * @remarks Its scheduled changes are cancelled too.
   */
  @Delete(':feature')
  @Access.staff('admin')
  @MayFail('not_found', 'rate_changed')
  async deleteRate(
    @Req() request: StaffRequest,
    @FeatureInPath() feature: string,
    @BodyInput(RateTargetInput) input: RateTargetInput,
  ): Promise<RateDeleted> {
    await this.editor.delete(request, targetOf(feature, input));
    return { feature, deleted: true };
  }

  /** List the changes to a feature's rate, newest first */
  @Get(':feature/history')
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

function targetOf(feature: string, { reason, version }: RateTargetInput): Target {
  return { feature, reason, seenVersion: version };
}

function matching({ q = '', feature: wanted, only }: RateSearchInput) {
  const words = q.toLowerCase().split(/\s+/);
  return ({ feature, current, scheduled }: Timeline) => {
    if (wanted !== undefined && feature !== wanted) return false;
    const isImported = Boolean(current?.isImported);
    const kinds = { scheduled: scheduled.length > 0, imported: isImported, edited: !isImported };
    const text = `${feature} ${current?.label ?? ''}`.toLowerCase();
    return (!only || kinds[only]) && words.every((word) => text.includes(word));
  };
}
