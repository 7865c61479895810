import { Controller, Get, HttpCode, Post, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiTags } from '@nestjs/swagger';
import { Access } from '../../auth/access';
import type { StaffRequest } from '../../auth/caller';
import { QueryInput } from '../../http/input/decorators';
import { parseInput } from '../../http/input/parse-input';
import { MIB, readBody } from '../../http/input/read-body';
import { MayFail } from '../../http/openapi/decorators';
import { explainDamage } from '../explain-damage';
import { fileError } from './faults';
import { ImportTracker } from './import-progress.service';
import { ImportProgress, ImportReport } from './import.dto';
import { ImportInput, ProgressInput } from './import.input';
import { BalanceImport } from './import.service';

@ApiTags('Staff: imports')
@Controller('admin/api/imports')
export class ImportController {
  constructor(
    private readonly balances: BalanceImport,
    private readonly tracker: ImportTracker,
  ) {}

  /**
   * Import opening balances from CSV
   *
   * @remarks The whole file is checked before any row is applied. A user gets one opening balance, ever, so after a failure send the same file again. At most 20 MiB and 200,000 rows.
   */
  @Post('balances')
  @HttpCode(200)
  @Access.staff('admin')
  @ApiConsumes('text/csv')
  @ApiBody({
    description: 'The columns `user_id` and `credits`, and optionally `reason` and `expires_at`.',
    schema: { type: 'string', example: 'user_id,credits\nusr_456,25\n' },
  })
  @MayFail('already_imported', 'balance_limit_exceeded')
  importBalances(
    @Req() request: StaffRequest,
    @QueryInput(ImportInput) input: ImportInput,
  ): Promise<ImportReport> {
    // Other routes ignore an unknown parameter. Here a misspelt `dry_run` would apply the file.
    parseInput(ImportInput, request.query, 'refuse');
    if (request.is('multipart')) throw fileError('Send the CSV as the request body, not in a form');
    return this.balances
      .submit(request, input, () => readBody(request, 20 * MIB))
      .catch(explainDamage);
  }

  /** Read how far an import has come, on whichever instance it runs */
  @Get('progress')
  @Access.staff('viewer')
  getImportProgress(
    @QueryInput(ProgressInput) { file_id }: ProgressInput,
  ): Promise<ImportProgress> {
    return this.tracker.progress(file_id);
  }
}
