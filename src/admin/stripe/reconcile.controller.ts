import { Controller, Get, HttpCode, Post, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../auth/access';
import type { StaffRequest } from '../../auth/caller';
import { BodyInput } from '../../http/input/decorators';
import { MayFail } from '../../http/openapi/decorators';
import { StripeGateway } from '../../payments/stripe/stripe.gateway';
import { ReconcileInput } from './reconcile.input';
import { Reconciler } from '../../payments/reconciliation/reconciler.service';
import { ReconciliationRun, ReconciliationState } from '../../payments/reconciliation/run.dto';
import { RunStore } from '../../payments/reconciliation/run.store';

const MAX_WAIT_MS = 15_000;

@ApiTags('Staff: Stripe')
@Controller('admin/api/reconcile')
export class ReconcileController {
  constructor(
    private readonly reconciler: Reconciler,
    private readonly runs: RunStore,
    private readonly stripe: StripeGateway,
  ) {}

  /** Read the current or last reconciliation */
  @Get()
  @Access.staff('viewer')
  async getReconciliation(): Promise<ReconciliationState> {
    return { enabled: this.stripe.isEnabled, run: (await this.runs.read()).run };
  }

  /**
   * Find payments, refunds and disputes whose events never came
   *
   * @remarks Answers when the run ends, which goes on if the caller leaves. If another run is
   * under way, it waits up to 15 seconds for its turn, and then answers 503 `overloaded`.
   */
  @Post()
  @HttpCode(200)
  @Access.staff('admin')
  @MayFail('not_enabled', 'upstream_error')
  reconcile(
    @Req() request: StaffRequest,
    @BodyInput(ReconcileInput) { since, reason }: ReconcileInput,
  ): Promise<ReconciliationRun> {
    return this.reconciler.run({ author: request, sinceMs: since, reason }, MAX_WAIT_MS);
  }
}
