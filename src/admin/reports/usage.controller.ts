import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../auth/access';
import { QueryInput } from '../../http/input/decorators';
import { MayFail } from '../../http/openapi/decorators';
import { UsagePage } from './usage.dto';
import { UsageInput } from './usage.input';
import { UsageReport } from './usage.service';

@ApiTags('Staff: reports')
@Controller('admin/api/reports/usage')
export class UsageController {
  constructor(private readonly report: UsageReport) {}

  /**
   * Report usage by day, product and feature, oldest first
   *
   * @remarks With `time_zone`, `from` and `to` fall back to a quarter hour, so periods that meet never share a charge; those figures start at the upgrade from 1.0.0. Without it, each UTC day that the period touches counts whole. A refund counts at its charge's time.
   */
  @Get()
  @Access.staff('viewer')
  @MayFail('invalid_cursor')
  reportUsage(@QueryInput(UsageInput) input: UsageInput): Promise<UsagePage> {
    return this.report.page(input);
  }
}
