import { Controller, Get, HttpCode, Post, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { requiredKey } from '../../api/commands';
import { Access } from '../../auth/access';
import type { StaffRequest } from '../../auth/caller';
import { BulkJobs } from '../../bulk/bulk-jobs.service';
import { BodyInput, PathInput, QueryInput } from '../../http/input/decorators';
import { identifier } from '../../http/input/field-types';
import { MIB } from '../../http/input/read-body';
import { MayFail } from '../../http/openapi/decorators';
import { PageInput } from '../../http/paging';
import { NoteInput } from '../note.input';
import { BulkItemPage, BulkJob, BulkJobPage, toBulkItem, toBulkJob } from './bulk.dto';
import { BulkGrantInput, BulkItemsInput, BulkRefundInput } from './bulk.input';

const JobInPath = () => PathInput('id', identifier);

@ApiTags('Staff: bulk refunds and grants')
@Controller('admin/api/bulk-jobs')
export class BulkController {
  constructor(private readonly jobs: BulkJobs) {}

  /**
   * Preview a refund of a feature's charges in a window
   *
   * @remarks Moves no credits. Read the job until it is `ready`, then start it. Each charge is refunded by what is left of it, so jobs may overlap.
   */
  @Post('refund')
  @HttpCode(200)
  @Access.staff('admin')
  @MayFail('idempotency_mismatch')
  previewBulkRefund(
    @Req() request: StaffRequest,
    @BodyInput(BulkRefundInput) input: BulkRefundInput,
  ): Promise<BulkJob> {
    const { feature, from: fromMs, to: toMs, reason } = input;
    return this.preview(request, {
      idempotencyKey: requiredKey(input),
      terms: { kind: 'refund', feature, fromMs, toMs, reason },
    });
  }

  /**
   * Preview a grant to a list of users
   *
   * @remarks Moves no credits. Read the job until it is `ready`, then start it.
   */
  @Post('grant')
  @HttpCode(200)
  @Access.staff('admin')
  @MayFail('idempotency_mismatch')
  previewBulkGrant(
    @Req() request: StaffRequest,
    @BodyInput(BulkGrantInput, 4 * MIB) input: BulkGrantInput,
  ): Promise<BulkJob> {
    const { name, reason, expires_at: expiresAtMs, create_wallets: createsWallets } = input;
    const amountMicros = Number(input.credits);
    return this.preview(request, {
      idempotencyKey: requiredKey(input),
      userIds: input.user_ids,
      terms: { kind: 'grant', name, amountMicros, expiresAtMs, createsWallets, reason },
    });
  }

  /** List the jobs of the last 30 days, newest first */
  @Get()
  @Access.staff('viewer')
  @MayFail('invalid_cursor')
  async listBulkJobs(@QueryInput(PageInput) input: PageInput): Promise<BulkJobPage> {
    const { items, nextCursor } = await this.jobs.list(input);
    return { items: items.map(toBulkJob), nextCursor };
  }

  /** Read a job's preview and progress */
  @Get(':id')
  @Access.staff('viewer')
  @MayFail('not_found')
  async getBulkJob(@JobInPath() id: string): Promise<BulkJob> {
    return toBulkJob(await this.jobs.read(id));
  }

  /** List a job's refunds or grants */
  @Get(':id/items')
  @Access.staff('viewer')
  @MayFail('not_found', 'invalid_cursor')
  async listBulkItems(
    @JobInPath() id: string,
    @QueryInput(BulkItemsInput) input: BulkItemsInput,
  ): Promise<BulkItemPage> {
    const { items, nextCursor } = await this.jobs.items(id, input);
    return { items: items.map(toBulkItem), nextCursor };
  }

  /**
   * Pay what a job's preview lists
   *
   * @remarks It runs in the background, on any instance, and goes on after a crash. A repeat changes nothing.
   */
  @Post(':id/start')
  @HttpCode(200)
  @Access.staff('admin')
  @MayFail('not_found')
  async startBulkJob(@Req() request: StaffRequest, @JobInPath() id: string): Promise<BulkJob> {
    return toBulkJob(await this.jobs.start(request, id));
  }

  /**
   * Stop a job, or discard its preview
   *
   * @remarks What is paid stays paid. To go on, preview the same again: it skips those.
   */
  @Post(':id/stop')
  @HttpCode(200)
  @Access.staff('admin')
  @MayFail('not_found')
  async stopBulkJob(
    @Req() request: StaffRequest,
    @JobInPath() id: string,
    @BodyInput(NoteInput) { reason }: NoteInput,
  ): Promise<BulkJob> {
    return toBulkJob(await this.jobs.stop(request, id, reason));
  }

  private async preview(request: StaffRequest, order: Parameters<BulkJobs['preview']>[1]) {
    const { job, replayed } = await this.jobs.preview(request, order);
    if (replayed) request.res?.setHeader('Idempotent-Replayed', 'true');
    return toBulkJob(job);
  }
}
